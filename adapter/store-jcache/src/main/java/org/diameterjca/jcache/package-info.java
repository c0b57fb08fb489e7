/** A cluster's grid through JCache. */
@NullMarked
package org.diameterjca.jcache;

import org.jspecify.annotations.NullMarked;

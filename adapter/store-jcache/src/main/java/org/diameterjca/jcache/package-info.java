/** A cluster's grid through JCache. Internal: it may change in any release. */
@NullMarked
package org.diameterjca.jcache;

import org.jspecify.annotations.NullMarked;

/** A Diameter node that needs no container. Internal: it may change in any release. */
@NullMarked
package org.diameterjca.core;

import org.jspecify.annotations.NullMarked;

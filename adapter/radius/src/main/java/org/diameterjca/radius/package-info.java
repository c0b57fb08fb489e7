/** The RADIUS gateway. Internal: it may change in any release. */
@NullMarked
package org.diameterjca.radius;

import org.jspecify.annotations.NullMarked;

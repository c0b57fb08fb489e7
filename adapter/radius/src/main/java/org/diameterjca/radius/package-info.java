/** The RADIUS gateway. */
@NullMarked
package org.diameterjca.radius;

import org.jspecify.annotations.NullMarked;

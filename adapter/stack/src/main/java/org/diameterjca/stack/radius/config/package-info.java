/** The settings of the RADIUS gateway. */
@NullMarked
package org.diameterjca.stack.radius.config;

import org.jspecify.annotations.NullMarked;

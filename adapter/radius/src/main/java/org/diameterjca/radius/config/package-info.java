/** The settings of the RADIUS gateway. */
@NullMarked
package org.diameterjca.radius.config;

import org.jspecify.annotations.NullMarked;

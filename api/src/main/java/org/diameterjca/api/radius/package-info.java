/**
 * The definitions of RADIUS attributes: their names, numbers, data types and layouts. They are built in, or are read
 * from FreeRADIUS dictionary files.
 */
@NullMarked
package org.diameterjca.api.radius;

import org.jspecify.annotations.NullMarked;

/** RADIUS attributes by name: their numbers, data types and layouts, built in or from FreeRADIUS's dictionaries. */
@NullMarked
package org.diameterjca.api.radius;

import org.jspecify.annotations.NullMarked;

/** A Diameter node that needs no container. */
@NullMarked
package org.diameterjca.core;

import org.jspecify.annotations.NullMarked;

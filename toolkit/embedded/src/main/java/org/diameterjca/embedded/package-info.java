/** A Diameter node in any Java program, with no application server. */
@NullMarked
package org.diameterjca.embedded;

import org.jspecify.annotations.NullMarked;

/**
 * Runs a Diameter node in any Java program, without an application server. See
 * {@link org.diameterjca.embedded.DiameterNode}.
 */
@NullMarked
package org.diameterjca.embedded;

import org.jspecify.annotations.NullMarked;

/**
 * The typed commands of the Diameter EAP application (RFC 4072). A bean handles
 * {@link org.diameterjca.api.eap.DiameterEapRequest}, and can leave the EAP methods to the {@code diameter-auth}
 * library.
 */
@NullMarked
package org.diameterjca.api.eap;

import org.jspecify.annotations.NullMarked;

/** Credit control (RFC 8506), with the AVPs of 3GPP's Gy. A server's bean takes a {@link
 * org.diameterjca.api.creditcontrol.CreditControlRequest}. */
@NullMarked
package org.diameterjca.api.creditcontrol;

import org.jspecify.annotations.NullMarked;

/**
 * The Diameter Credit-Control Application (RFC 8506), including the AVPs of 3GPP's Gy interface.
 *
 * <p>To act as the server (an online charging system), write an {@link org.diameterjca.api.OnRequest} method that takes
 * a {@link org.diameterjca.api.creditcontrol.CreditControlRequest} and a {@link org.diameterjca.api.Session}. Release
 * its reservations in an {@link org.diameterjca.api.OnSessionEnd} method. To act as the client, use
 * {@link org.diameterjca.api.creditcontrol.CreditControlClient}.
 */
@NullMarked
package org.diameterjca.api.creditcontrol;

import org.jspecify.annotations.NullMarked;

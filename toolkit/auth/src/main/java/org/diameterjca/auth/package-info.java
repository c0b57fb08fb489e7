/**
 * Authenticates logins for a bean: PAP, CHAP, MS-CHAPv2, and EAP including PEAP, EAP-TTLS and EAP-TLS.
 *
 * <p>The bean implements {@link org.diameterjca.auth.Accounts} to look up a user's stored credentials, and passes each
 * request to an {@link org.diameterjca.auth.Authenticator}. The resulting {@link org.diameterjca.auth.Outcome} has the
 * answer to return. This works for Diameter clients, and for RADIUS clients through the gateway.
 */
@NullMarked
package org.diameterjca.auth;

import org.jspecify.annotations.NullMarked;

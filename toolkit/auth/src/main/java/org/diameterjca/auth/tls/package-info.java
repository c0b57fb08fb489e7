/** The certificates and the TLS layer for EAP-TLS, EAP-TTLS and PEAP. */
@NullMarked
package org.diameterjca.auth.tls;

import org.jspecify.annotations.NullMarked;

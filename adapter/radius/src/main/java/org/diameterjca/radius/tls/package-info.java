/** RADIUS over TLS (RFC 6614). All of it but the handshake of an accepted connection runs on the gateway's loop. */
@NullMarked
package org.diameterjca.radius.tls;

import org.jspecify.annotations.NullMarked;

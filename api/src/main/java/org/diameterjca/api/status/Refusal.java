package org.diameterjca.api.status;

import java.time.Instant;

/**
 * The rejected attempts of one sender, which never reached a bean. They are either Capabilities-Exchange-Requests
 * (CERs), or RADIUS packets with a wrong shared secret or from an unknown address. The sender is not authenticated, so
 * its host name or address may be forged.
 *
 * @param time when the last attempt arrived
 * @param host the Origin-Host of a CER, or the address of a RADIUS packet
 * @param method {@code CER} or {@code RADIUS}
 * @param result the Result-Code of the answer, or 0 if none was sent
 * @param reason why the last attempt was rejected, as text for the operator
 * @param count the number of attempts from this host with this method and result
 */
public record Refusal(Instant time, String host, String method, int result, String reason, long count) {}

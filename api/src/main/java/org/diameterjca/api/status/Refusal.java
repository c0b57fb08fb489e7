package org.diameterjca.api.status;

import java.time.Instant;

/**
 * The attempts of one sender that the node has turned away before any bean saw them: its CERs, or its RADIUS packets
 * with a wrong secret or from an unknown address. The sender has proved nothing, so its name is only a claim.
 *
 * @param time when the last one came
 * @param host the Origin-Host of a CER, or the address of a RADIUS packet
 * @param method {@code CER} or {@code RADIUS}
 * @param result the Result-Code of the answer, or 0 if none was sent
 * @param reason why the last one was refused, in words for the operator
 * @param count how many have come from this host with this method and result
 */
public record Refusal(Instant time, String host, String method, int result, String reason, long count) {}

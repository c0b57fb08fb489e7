package org.diameterjca.radius.nas;

import java.net.InetAddress;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.core.peer.config.PeerPolicy;
import org.diameterjca.radius.config.RadiusConfig;
import org.diameterjca.radius.gateway.GatewayContext;

/**
 * A RADIUS NAS as Diameter sees it.
 *
 * @param source where its packets come from: itself, or a proxy
 * @param origin its Origin-Host, Origin-Realm and Origin-AAA-Protocol
 * @param path its Route-Record, and the proxy's (RFC 4005 section 9.3.2)
 */
record Nas(
        RadiusConfig.Client client,
        InetAddress source,
        String host,
        List<Avp> origin,
        List<Avp> path,
        String shareKey,
        PeerPolicy policy) {
    /** Within the share and the limits of the address that it sends from. */
    CompletableFuture<Answer> send(GatewayContext context, Request request) {
        return context.inject(request, host, shareKey, policy);
    }

    Request.Builder request(long applicationId, int commandCode, String sessionId, String realm) {
        Request.Builder request = Request.builder(applicationId, commandCode).add(Avps.SESSION_ID, sessionId);
        origin.forEach(request::add);
        path.forEach(request::add);
        return request.add(Avps.DESTINATION_REALM, realm);
    }
}

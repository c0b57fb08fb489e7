package org.diameterjca.radius.nas;

import java.net.InetAddress;
import java.util.List;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.radius.config.RadiusConfig;

/**
 * A RADIUS NAS as Diameter sees it.
 *
 * @param source where its packets come from: itself, or a proxy
 * @param origin its Origin-Host, Origin-Realm and Origin-AAA-Protocol
 * @param path its Route-Record, and the proxy's (RFC 4005 section 9.3.2)
 */
record Nas(RadiusConfig.Client client, InetAddress source, String host, List<Avp> origin, List<Avp> path) {
    Request.Builder request(long applicationId, int commandCode, String sessionId, String realm) {
        Request.Builder request = Request.builder(applicationId, commandCode).add(Avps.SESSION_ID, sessionId);
        origin.forEach(request::add);
        path.forEach(request::add);
        return request.add(Avps.DESTINATION_REALM, realm);
    }
}

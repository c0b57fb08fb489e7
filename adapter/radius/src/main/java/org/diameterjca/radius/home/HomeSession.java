package org.diameterjca.radius.home;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.radius.codec.AttributeType;
import org.diameterjca.radius.codec.Packet;
import org.diameterjca.radius.config.RadiusConfig;
import org.diameterjca.radius.gateway.GatewaySessionTable;
import org.diameterjca.radius.translation.SessionIdentification;

/**
 * A session of a Diameter NAS at a RADIUS server.
 *
 * @param realm the one that the NAS asked
 * @param servers those of its route, which alone may end or change it
 */
public record HomeSession(
        String id,
        long applicationId,
        String nasHost,
        String nasRealm,
        String realm,
        List<RadiusConfig.Server> servers,
        SessionIdentification identification)
        implements GatewaySessionTable.Entry {
    private static final int OWN_SIZE = 200;

    @Override
    public List<String> keys() {
        return Stream.of(AttributeType.ACCT_SESSION_ID, AttributeType.USER_NAME)
                .flatMap(type -> Stream.ofNullable(identification.first(type)))
                .map(SessionIdentification::key)
                .toList();
    }

    boolean belongsTo(Request request) {
        return nasHost.equalsIgnoreCase(request.get(Avps.ORIGIN_HOST));
    }

    HomeSession updatedBy(Packet packet) {
        return new HomeSession(
                id, applicationId, nasHost, nasRealm, realm, servers, identification.updatedBy(packet, Set.of()));
    }

    @Override
    public int size() {
        return OWN_SIZE + id.length() + identification.size();
    }
}

package org.diameterjca.radius.nas;

import java.util.List;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.SessionTerminationRequest;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.radius.codec.Attribute;
import org.diameterjca.radius.codec.AttributeType;
import org.diameterjca.radius.codec.Packet;
import org.diameterjca.radius.gateway.GatewaySessionTable;
import org.diameterjca.radius.translation.AttributesToAvps;
import org.diameterjca.radius.translation.SessionIdentification;
import org.jspecify.annotations.Nullable;

/**
 * A session of a RADIUS NAS at a Diameter server.
 *
 * @param realm where its requests go
 * @param server null if the login came through another gateway
 */
record NasSession(
        String id,
        Nas nas,
        long applicationId,
        String realm,
        @Nullable Server server,
        SessionIdentification identification)
        implements GatewaySessionTable.Entry {
    private static final int OWN_SIZE = 200;
    private static final int NAS_SIZE = 1000;

    /** Who granted the session. */
    record Server(String host, String realm) {}

    @Override
    public List<String> keys() {
        Attribute acctSessionId = identification.first(AttributeType.ACCT_SESSION_ID);
        return acctSessionId == null ? List.of(nas.host()) : List.of(nas.host(), keyOf(nas, acctSessionId));
    }

    /** A record can name a NAS of its own, which is then kept for its session alone. */
    @Override
    public int size() {
        return OWN_SIZE + id.length() + identification.size() + (server == null ? NAS_SIZE : 0);
    }

    static String keyOf(Nas nas, Attribute acctSessionId) {
        return nas.host() + " " + SessionIdentification.key(acctSessionId);
    }

    NasSession updatedBy(Packet packet) {
        return new NasSession(
                id,
                nas,
                applicationId,
                realm,
                server,
                identification.updatedBy(packet, nas.client().identifyBy()));
    }

    Request termination(TerminationCause cause) {
        Request.Builder request = nas.request(applicationId, SessionTerminationRequest.COMMAND.code(), id, realm)
                .add(Avps.TERMINATION_CAUSE, cause);
        if (server != null) {
            request.add(Avps.DESTINATION_HOST, server.host());
        }
        Attribute user = identification.first(AttributeType.USER_NAME);
        if (user != null) {
            request.add(Avps.USER_NAME, AttributesToAvps.textOf(user));
        }
        return request.build();
    }
}

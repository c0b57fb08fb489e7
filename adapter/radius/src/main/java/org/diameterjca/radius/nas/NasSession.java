package org.diameterjca.radius.nas;

import java.util.List;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AccountingRequest;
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
        SessionIdentification identification,
        LoginTimes logins)
        implements GatewaySessionTable.Entry {
    // The positions of the keys
    static final int BY_ACCT_SESSION_ID = 1;
    static final int BY_STATION = 2;
    static final int BY_USER = 3;
    static final int KEYS = 4;

    private static final int OWN_SIZE = 260;
    private static final int NAS_SIZE = 1000;

    /** Who granted the session. */
    record Server(String host, String realm) {}

    /**
     * When the session's first and last login came, in seconds since 1970.
     *
     * @param grantedUser the hash code of the User-Name in the last answer, which the NAS may put in its records
     * @param awaitsRecord whether no record has come since the last one
     */
    record LoginTimes(long first, long last, int grantedUser, boolean awaitsRecord) {
        static final LoginTimes UNKNOWN = new LoginTimes(0, 0, 0, false);
    }

    @Override
    public List<String> keys() {
        return List.of(
                nas.host(),
                keyOf(nas, identification.first(AttributeType.ACCT_SESSION_ID)),
                keyOf(nas, identification.first(AttributeType.CALLING_STATION_ID)),
                keyOf(nas, identification.first(AttributeType.USER_NAME)));
    }

    /** A record can name a NAS of its own, which is then kept for its session alone. */
    @Override
    public int size() {
        return OWN_SIZE + id.length() + identification.size() + (server == null ? NAS_SIZE : 0);
    }

    static String keyOf(Nas nas, @Nullable Attribute attribute) {
        return attribute == null ? "" : nas.host() + " " + SessionIdentification.key(attribute);
    }

    /** For a session whose login this gateway has not seen. */
    static NasSession fromRecord(String id, Nas nas, String realm, Packet record) {
        return new NasSession(
                id,
                nas,
                AccountingRequest.COMMAND.applicationId(),
                realm,
                null,
                SessionIdentification.NONE.updatedBy(record, nas.client().identifyBy()),
                LoginTimes.UNKNOWN);
    }

    NasSession updatedBy(Packet packet) {
        return new NasSession(
                id,
                nas,
                applicationId,
                realm,
                server,
                identification.updatedBy(packet, nas.client().identifyBy()),
                new LoginTimes(logins.first, logins.last, logins.grantedUser, false));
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

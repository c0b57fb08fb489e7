package org.diameterjca.radius.nas;

import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.diameterjca.radius.codec.Attribute;
import org.diameterjca.radius.codec.AttributeType;
import org.diameterjca.radius.codec.Packet;
import org.diameterjca.radius.translation.AttributesToAvps;
import org.diameterjca.radius.translation.RepairedPacket;
import org.jspecify.annotations.Nullable;

/**
 * Finds the session of a packet that has neither the gateway's State nor its Class: by Acct-Session-Id, or else by NAS,
 * user, port and station.
 */
record SessionMatcher(NasSessions sessions) {
    private static final List<Integer> PLACE =
            List.of(AttributeType.NAS_PORT, AttributeType.NAS_PORT_ID, AttributeType.CALLING_STATION_ID);
    /** A record may say that its session began so many seconds before the login came. */
    private static final long START_SLACK = 5;

    /**
     * The session that this Access-Request authenticates again. Many NASes send NAS-Port 0 for every user, so that
     * alone names no place.
     */
    @Nullable
    NasSession ofLogin(Packet login, Nas nas) {
        Attribute id = login.first(AttributeType.ACCT_SESSION_ID);
        Predicate<NasSession> sameUser = session -> isSame(session, login, AttributeType.USER_NAME);
        if (id != null) {
            return sessions.find(
                    nas, NasSession.BY_ACCT_SESSION_ID, id, sameUser.and(session -> agrees(session, login)));
        }
        boolean hasPlace = login.has(AttributeType.CALLING_STATION_ID)
                || login.has(AttributeType.NAS_PORT_ID)
                || (login.has(AttributeType.NAS_PORT)
                        && !login.attributes().contains(Attribute.of(AttributeType.NAS_PORT, 0)));
        return hasPlace
                ? byPlace(
                        login,
                        nas,
                        sameUser.and(session -> PLACE.stream().allMatch(type -> isSame(session, login, type))))
                : null;
    }

    /**
     * A NAS may use an id again after a reboot, so a record that was made before the login is of an earlier session.
     */
    @Nullable
    NasSession byAcctSessionId(RepairedPacket request, Nas nas, long now) {
        Packet record = request.received();
        Attribute id = record.first(AttributeType.ACCT_SESSION_ID);
        long sent = now - request.packet().number(AttributeType.ACCT_DELAY_TIME, 0);
        return id == null
                ? null
                : sessions.find(
                        nas,
                        NasSession.BY_ACCT_SESSION_ID,
                        id,
                        session -> sent + START_SLACK >= session.logins().first()
                                && (isOfUser(session, record) || agrees(session, record)));
    }

    /** Of the sessions that have had a record under another Acct-Session-Id, none is chosen. */
    @Nullable
    NasSession byUserAndPlace(RepairedPacket request, Nas nas, long now) {
        Packet record = request.received();
        return byPlace(
                record,
                nas,
                session -> (session.logins().awaitsRecord() || !record.has(AttributeType.ACCT_SESSION_ID))
                        && fitsTime(session, request.packet(), now)
                        && isOfUser(session, record)
                        && agrees(session, record));
    }

    private @Nullable NasSession byPlace(Packet packet, Nas nas, Predicate<NasSession> condition) {
        Attribute station = packet.first(AttributeType.CALLING_STATION_ID);
        Attribute user = packet.first(AttributeType.USER_NAME);
        NasSession found = station == null ? null : sessions.find(nas, NasSession.BY_STATION, station, condition);
        return found != null || user == null ? found : sessions.find(nas, NasSession.BY_USER, user, condition);
    }

    private static boolean fitsTime(NasSession session, Packet record, long now) {
        return now
                        - record.number(AttributeType.ACCT_DELAY_TIME, 0)
                        - record.number(AttributeType.ACCT_SESSION_TIME, 0)
                        + START_SLACK
                >= session.logins().first();
    }

    private static boolean isOfUser(NasSession session, Packet record) {
        Attribute user = record.first(AttributeType.USER_NAME);
        return user == null
                || isSame(session, record, AttributeType.USER_NAME)
                || AttributesToAvps.textOf(user).hashCode() == session.logins().grantedUser();
    }

    private static boolean isSame(NasSession session, Packet packet, int type) {
        return Objects.equals(session.identification().first(type), packet.first(type));
    }

    /** Whether port and station are the same, as far as both name them. */
    private static boolean agrees(NasSession session, Packet packet) {
        return PLACE.stream()
                .allMatch(type -> !packet.has(type)
                        || session.identification().first(type) == null
                        || isSame(session, packet, type));
    }
}

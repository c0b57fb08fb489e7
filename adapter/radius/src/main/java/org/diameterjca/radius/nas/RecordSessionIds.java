package org.diameterjca.radius.nas;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.diameterjca.core.support.MemoryBudget;
import org.diameterjca.radius.codec.AcctStatus;
import org.diameterjca.radius.codec.AttributeType;
import org.diameterjca.radius.codec.Packet;

/**
 * Session-Ids for the records of a NAS that echoes no Class. The first session with an Acct-Session-Id gets an id from
 * its attributes alone, so every gateway gives the same. If a NAS uses the Acct-Session-Id again, as many do after a
 * reboot, the later session's id gets a suffix. That needs the memory of the earlier one.
 */
public final class RecordSessionIds {
    /** An entry takes about this many octets. */
    private static final int ENTRY_SIZE = 300;

    private static final int SESSIONS_EACH = 3;
    private static final long NO_TIME = -1;

    /** How far the times that two copies of one Start give can be apart, in seconds. */
    private static final long SAME_START = 2;

    /**
     * One session. It started from {@code earliest} to {@code latest}, which differ if its Start was not seen.
     *
     * @param delay its Start's Acct-Delay-Time
     */
    private record Known(String suffix, long earliest, long latest, long delay, long originState) {
        /** Some equipment gives each copy of a record a new Event-Timestamp, and says so in Acct-Delay-Time. */
        boolean hasStart(long time, long copysDelay, long state) {
            if (time == NO_TIME || latest == NO_TIME) {
                return state == originState;
            }
            return (time >= earliest && time <= latest)
                    || (copysDelay != delay && Math.abs(time - copysDelay - (latest - delay)) <= SAME_START);
        }
    }

    /** The newest session comes first. */
    private final Map<String, List<Known>> byPlainId;

    /** The Session-Id of the login that a session's records were matched to, which outlasts that session. */
    private final Map<String, String> logins;

    public RecordSessionIds(int maxSessions) {
        int size = (int) Math.min(maxSessions, MemoryBudget.heap() / 32 / ENTRY_SIZE);
        byPlainId = new LruMap<>(size);
        logins = new LruMap<>(size);
    }

    void noteLogin(String recordsId, String loginId) {
        if (!recordsId.equals(loginId)) {
            logins.put(recordsId, loginId);
        }
    }

    Optional<String> loginOf(String recordsId) {
        return Optional.ofNullable(logins.get(recordsId));
    }

    /** @param plainId what the record's attributes give, whichever session of that name it belongs to */
    String idOf(Packet record, String plainId, long originState) {
        long time = record.number(AttributeType.EVENT_TIMESTAMP, NO_TIME);
        long delay = record.number(AttributeType.ACCT_DELAY_TIME, 0);
        boolean start = record.number(AttributeType.ACCT_STATUS_TYPE, 0) == AcctStatus.START;
        List<Known> sessions = byPlainId.get(plainId);
        if (sessions == null) {
            byPlainId.put(plainId, List.of(new Known("", start ? time : 0, time, delay, originState)));
            return plainId;
        }
        if (!start) {
            return plainId + sessionOf(record, time, sessions).suffix;
        }
        for (Known session : sessions) {
            if (session.hasStart(time, delay, originState)) {
                return plainId + session.suffix;
            }
        }
        Known next = new Known(
                time == NO_TIME ? ";boot=" + originState : ";started=" + time, time, time, delay, originState);
        byPlainId.put(
                plainId,
                Stream.concat(Stream.of(next), sessions.stream())
                        .limit(SESSIONS_EACH)
                        .toList());
        return plainId + next.suffix;
    }

    /** The one whose start is nearest to what the record implies, or else the newest. */
    private static Known sessionOf(Packet record, long time, List<Known> sessions) {
        if (time == NO_TIME || !record.has(AttributeType.ACCT_SESSION_TIME)) {
            return sessions.get(0);
        }
        long start = time - record.number(AttributeType.ACCT_SESSION_TIME, 0);
        return Collections.min(
                sessions,
                Comparator.comparingLong(
                        session -> Math.max(0, Math.max(session.earliest - start, start - session.latest))));
    }
}

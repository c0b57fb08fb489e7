package org.diameterjca.radius.nas;

import java.time.Clock;
import java.util.Map;
import org.diameterjca.core.support.MemoryBudget;
import org.diameterjca.radius.codec.AttributeType;
import org.diameterjca.radius.codec.Packet;

/** The last Accounting-On or -Off of each NAS, by which a resent one is told from a new restart. */
public final class NasRestarts {
    /** An entry takes up to 256 octets, and they may have a thirty-second of the heap. */
    private static final int MAX_REMEMBERED = (int) Math.min(100_000, MemoryBudget.heap() / 32 / 256);

    /** Before any Accounting-On. Every gateway starts with the same, so none seems to report a restart. */
    private static final long FIRST_STATE = 1;

    /** How far the times that two copies of one Accounting-On give can be apart, in seconds. */
    private static final long SAME_RESTART = 2;

    /**
     * A NAS without a clock gives each start the same Event-Timestamp, so that marks a copy for so many seconds only.
     */
    private static final long RESEND_WINDOW = 60;

    /** @param originState when the NAS restarted, in seconds since 1970 */
    private record Restart(long originState, long content, long lastCopy, boolean acknowledged) {}

    private final Clock clock;
    private final NasAliases aliases = new NasAliases();
    private final Map<String, Restart> byHost = new LruMap<>(MAX_REMEMBERED);

    public NasRestarts(Clock clock) {
        this.clock = clock;
    }

    NasAliases aliases() {
        return aliases;
    }

    /** A higher one tells a server that the NAS has lost its sessions (RFC 6733 section 8.16). */
    synchronized long originStateOf(Nas nas) {
        Restart last = byHost.get(nas.host());
        return last == null ? FIRST_STATE : last.originState;
    }

    /**
     * Returns false if the packet repeats the last report, which must not end the sessions that have begun since.
     *
     * @param content the same number for all copies of a record
     */
    synchronized boolean note(Nas nas, Packet packet, long content) {
        long now = clock.instant().getEpochSecond();
        long delay = packet.number(AttributeType.ACCT_DELAY_TIME, 0);
        Restart last = byHost.get(nas.host());
        if (last != null) {
            boolean sameTime = delay > 0 && now - delay <= last.originState + SAME_RESTART;
            boolean stillResent = !last.acknowledged
                    || (packet.has(AttributeType.EVENT_TIMESTAMP) && now - last.lastCopy <= RESEND_WINDOW);
            if (sameTime || (content == last.content && stillResent)) {
                byHost.put(nas.host(), new Restart(last.originState, last.content, now, last.acknowledged));
                return false;
            }
        }
        byHost.put(nas.host(), new Restart(Math.max(now - delay, originStateOf(nas) + 1), content, now, false));
        return true;
    }

    /** The NAS has had a reply to the report with this state, so the same content now means another restart. */
    synchronized void acknowledged(Nas nas, long originState) {
        byHost.computeIfPresent(
                nas.host(),
                (host, last) -> last.originState == originState
                        ? new Restart(originState, last.content, last.lastCopy, true)
                        : last);
    }
}

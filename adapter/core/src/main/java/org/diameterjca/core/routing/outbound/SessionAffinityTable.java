package org.diameterjca.core.routing.outbound;

import java.util.Optional;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.value.AuthSessionState;
import org.diameterjca.core.application.Applications;
import org.diameterjca.core.application.BaseCommands;
import org.diameterjca.core.peer.Peer;
import org.diameterjca.core.support.LenientAvps;

/**
 * Session affinity: the peer that each session was last sent to, so that it stays there after a spill-over or a
 * failover. An entry is one number, made of part of the Session-Id's hash and a mark for the peer. A full bucket evicts
 * a session, which is then routed like a new one.
 */
final class SessionAffinityTable {
    static final int NONE = -1;

    private static final int BUCKET = 8;
    private static final int MARK = 0xffffff;
    private static final int MAX_ENTRIES = 1 << 24;

    private final int size;
    private final Applications rules;

    /** Made for the first session, which a node with one peer never has. */
    private long[] entries = new long[0];

    SessionAffinityTable(int maxSessions, Applications rules) {
        this.rules = rules;
        this.size = Math.max(1024, Integer.highestOneBit((int) Math.min(MAX_ENTRIES, 4L * maxSessions - 1)));
    }

    static int markOf(Peer peer) {
        return (int) StableHashes.mix(peer.host().hashCode()) & MARK;
    }

    /** The mark of the session's peer, or {@link #NONE}. */
    synchronized int find(long session) {
        int index = indexOf(session);
        return index < 0 ? NONE : (int) entries[index] & MARK;
    }

    /** An answer that opens or continues a session binds it to the peer; an STA ends it. */
    void learn(long session, Peer peer, Answer answer, int result) {
        if (answer.commandCode() == BaseCommands.SESSION_TERMINATION) {
            forget(session);
        } else if (result / 1000 == 1 || (result / 1000 == 2 && hasSequel(answer))) {
            remember(session, peer);
        }
    }

    private boolean hasSequel(Answer answer) {
        return !LenientAvps.at(answer, Avps.AUTH_SESSION_STATE)
                        .equals(Optional.of(AuthSessionState.NO_STATE_MAINTAINED))
                && !rules.of(answer.commandCode()).isLastOfSession(answer);
    }

    /** A bucket is in order of last use, so that sessions that never ended give way first. */
    private synchronized void remember(long session, Peer peer) {
        if (entries.length == 0) {
            entries = new long[size];
        }
        int first = bucket(session);
        int index = indexOf(session);
        for (int i = first; index < 0; i++) {
            index = entries[i] == 0 || i == first + BUCKET - 1 ? i : -1;
        }
        System.arraycopy(entries, first, entries, first + 1, index - first);
        entries[first] = (session & ~(long) MARK) | markOf(peer);
    }

    private synchronized void forget(long session) {
        int index = indexOf(session);
        if (index >= 0) {
            entries[index] = 0;
        }
    }

    private int indexOf(long session) {
        for (int i = bucket(session); entries.length > 0 && i < bucket(session) + BUCKET; i++) {
            if (entries[i] != 0 && ((entries[i] ^ session) & ~(long) MARK) == 0) {
                return i;
            }
        }
        return -1;
    }

    private int bucket(long session) {
        return (int) session & (size - BUCKET);
    }
}

package org.diameterjca.applications.accounting;

import java.time.Duration;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.session.SessionContext;
import org.diameterjca.core.session.SessionTable;
import org.diameterjca.core.session.store.SessionSettings;
import org.diameterjca.core.session.store.StoredSession;
import org.diameterjca.core.session.store.Supervision;

/**
 * Ends a session whose interim records have stopped, since its Stop or STR may never come. The timer is the session's
 * {@code due}, where that is before its expiry.
 */
public final class InterimSupervision {
    /** A RADIUS NAS is told no shorter interval (RFC 2869 section 5.16). */
    private static final long LEAST_RADIUS_SECONDS = 60;

    private InterimSupervision() {}

    /** The interval to expect after this login, or 0 if the session is not supervised. */
    public static long secondsFor(NodeConfig config, Request login, Answer answer) {
        if (config.get(SessionSettings.MISSED_INTERIM_RECORDS) == 0) {
            return 0;
        }
        long seconds = answer.find(Avps.ACCT_INTERIM_INTERVAL)
                .or(() -> config.find(SessionSettings.INTERIM_INTERVAL))
                .orElse(Duration.ZERO)
                .toSeconds();
        return seconds > 0 && answer.has(Avps.ACCT_INTERIM_INTERVAL) && NasPort.isFromRadius(login)
                ? Math.max(seconds, LEAST_RADIUS_SECONDS)
                : seconds;
    }

    /** The open session after a sign of life. */
    public static StoredSession restarted(SessionContext context, StoredSession session, Supervision supervision) {
        long due = Math.min(session.expiry().time(), deadlineAfter(context.now(), context, supervision));
        return due == session.due() && supervision.equals(session.supervision())
                ? session
                : session.with(supervision, due);
    }

    private static long deadlineAfter(long time, SessionContext context, Supervision supervision) {
        return supervision.silenceDeadline(time, context.config().get(SessionSettings.MISSED_INTERIM_RECORDS));
    }

    /** Records that came while this node or its store was down were not counted, so the time then begins again. */
    static void onTimer(SessionTable table, StoredSession session) {
        SessionContext context = table.context();
        long since = Math.min(table.availableSince(), context.now());
        if (deadlineAfter(since, context, session.supervision()) > context.now()) {
            table.replace(session, restarted(context, session, session.supervision()));
        } else {
            table.end(session, session::equals, SessionEnd.Cause.ACCOUNTING_FAILED, null);
        }
    }
}

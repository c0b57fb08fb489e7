package org.diameterjca.applications.accounting;

import java.time.Duration;
import java.util.Map;
import java.util.OptionalLong;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.WireAccess;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.pipeline.MutableSession;
import org.diameterjca.core.session.SessionContext;
import org.diameterjca.core.session.SessionTable;
import org.diameterjca.core.session.store.ClientIncarnation;
import org.diameterjca.core.session.store.SessionSettings;
import org.diameterjca.core.session.store.StoredSession;
import org.diameterjca.core.session.store.StoredSession.Expiry;
import org.diameterjca.core.session.store.StoredSession.Phase;
import org.diameterjca.core.session.store.Supervision;
import org.jspecify.annotations.Nullable;

/**
 * Restores from their records the sessions that were in memory when the node restarted. Anyone who may send a record
 * can make one, so it never counts as an authentication.
 */
record SessionRecovery(SessionTable table) {
    /** A NAS may count a session's time from a little after its login. */
    private static final long SLACK_MILLIS = 60_000;
    /** How long after the start a record that doesn't say when its session began is still taken for an old one's. */
    private static final Duration WINDOW = Duration.ofDays(1);

    /** When the record's session began, by this node's clock. */
    static OptionalLong startOf(Request record, long now) {
        long delay = Integer.toUnsignedLong(WireAccess.numberOf(record, Avps.ACCT_DELAY_TIME, 0));
        return record.find(Avps.ACCT_SESSION_TIME)
                .map(time -> OptionalLong.of(now - time.plusSeconds(delay).toMillis()))
                .orElse(OptionalLong.empty());
    }

    /** For an interim or Stop record of an unknown session. Null if that can't be one that the restart has lost. */
    @Nullable
    StoredSession sessionOf(Request record, ClientIncarnation client, boolean isStop) {
        SessionContext context = table.context();
        if (table.isShared()
                || !context.config().get(SessionSettings.RECOVER_SESSIONS)
                || !record.has(Avps.USER_NAME)) {
            return null;
        }
        long now = context.now();
        long restart = table.availableSince();
        OptionalLong start = startOf(record, now);
        boolean isOld = start.isPresent()
                ? start.getAsLong() < restart + (isStop ? 0 : SLACK_MILLIS)
                : !isStop && now - restart < WINDOW.toMillis();
        String id = record.get(Avps.SESSION_ID);
        String user = record.get(Avps.USER_NAME);
        long stateId = Integer.toUnsignedLong(WireAccess.numberOf(record, Avps.ORIGIN_STATE_ID, 0));
        if (!isOld
                || table.hasEndedRecently(id)
                || (stateId != 0 && stateId < client.stateId())
                || Math.max(id.length(), user.length()) > MutableSession.MAX_NAME_CHARACTERS) {
            return null;
        }
        // Its Session-Timeout is lost, so silence must end it.
        Duration interval = context.config()
                .find(SessionSettings.INTERIM_INTERVAL)
                .filter(set -> context.config().get(SessionSettings.MISSED_INTERIM_RECORDS) > 0)
                .orElse(WINDOW);
        long applicationId = record.applicationId() == Application.BASE_ACCOUNTING
                ? AaRequest.COMMAND.applicationId()
                : record.applicationId();
        StoredSession session = new StoredSession(
                id,
                (int) applicationId,
                client,
                user,
                start.orElse(now),
                Phase.OPEN,
                Expiry.NONE,
                StoredSession.NEVER,
                null,
                null,
                Map.of());
        return InterimSupervision.restarted(context, session, new Supervision(true, interval.toSeconds(), 0, ""));
    }
}

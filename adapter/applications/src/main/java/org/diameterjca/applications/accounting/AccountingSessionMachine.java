package org.diameterjca.applications.accounting;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Request;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.api.WireAccess;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.api.nasreq.RadiusAttributes;
import org.diameterjca.api.value.AccountingRecordType;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.pipeline.Objection;
import org.diameterjca.core.session.SessionMachine;
import org.diameterjca.core.session.SessionTable;
import org.diameterjca.core.session.store.ClientIncarnation;
import org.diameterjca.core.session.store.SessionQuery;
import org.diameterjca.core.session.store.SessionSettings;
import org.diameterjca.core.session.store.SessionStore;
import org.diameterjca.core.session.store.SessionSummary;
import org.diameterjca.core.session.store.StoredSession;
import org.diameterjca.core.session.store.StoredSession.Phase;
import org.jspecify.annotations.Nullable;

/**
 * The accounting server of RFC 6733 section 8.2. It keeps no state of its own, but ties each record to the session that
 * a login has opened. A record's Origin-State-Id can also tell that its NAS has restarted (section 8.16).
 */
public record AccountingSessionMachine(SessionTable sessions) implements SessionMachine {
    /** A record may say that its session began so long before the login came. */
    private static final long START_SLACK_MILLIS = 5000;

    private static final int MOST_CANDIDATES = 64;

    /** The record as it came, where the handler gets it under its login's Session-Id. */
    private record Original(Request request) {}

    @Override
    public boolean takes(Request request) {
        return request.commandCode() == AccountingRequest.COMMAND.code()
                && Dictionary.standard()
                        .command(request.applicationId(), request.commandCode())
                        .isPresent();
    }

    private static boolean is(Request record, AccountingRecordType type) {
        return WireAccess.numberOf(record, Avps.ACCOUNTING_RECORD_TYPE, 0) == type.code();
    }

    /** In Diameter, a Stop with a sub-session ends only that (section 9.6). */
    private static boolean endsSession(Request record) {
        return is(record, AccountingRecordType.STOP_RECORD)
                && (!record.has(Avps.ACCOUNTING_SUB_SESSION_ID) || NasPort.isFromRadius(record));
    }

    @Override
    public boolean onRequest(InboundTransaction transaction) {
        ClientIncarnation client = sessions.clients().of(transaction);
        try {
            StoredSession session = find(transaction, client);
            if (session != null) {
                transaction.setSession(new RecordSession(session));
            }
        } catch (SessionStoreException e) {
            // Records go on without the store, unless one would then miss its session or its session's end.
            if (transaction.handlerTakesSession()
                    || (lacksLogin(transaction.request()) && endsSession(transaction.request()))) {
                throw e;
            }
        }
        return true;
    }

    private @Nullable StoredSession find(InboundTransaction transaction, ClientIncarnation client) {
        Request record = transaction.request();
        String id = record.get(Avps.SESSION_ID);
        boolean stop = endsSession(record);
        if (sessions.isShared() && !sessions.mayHave(id) && lacksLogin(record)) {
            return matchLogin(transaction, client);
        }
        boolean supervised = sessions.context().config().get(SessionSettings.MISSED_INTERIM_RECORDS) > 0;
        if (sessions.isShared() && !(sessions.mayHave(id) && (transaction.handlerTakesSession() || supervised))) {
            return null;
        }
        StoredSession session = sessions.get(id);
        if (session != null) {
            return session.isAuthorized() && session.host().equals(client.host()) ? session : null;
        }
        StoredSession lost = stop || is(record, AccountingRecordType.INTERIM_RECORD)
                ? new SessionRecovery(sessions).sessionOf(record, client, stop)
                : null;
        if (lost == null || stop) {
            return lost;
        }
        return sessions.whyUnavailable(true) == null
                        && sessions.reserve(transaction.source(), id)
                        && sessions.save(null, lost) == SessionStore.Outcome.DONE
                ? lost
                : null;
    }

    /** Whether a RADIUS gateway has found no login for the record. */
    private static boolean lacksLogin(Request record) {
        return NasPort.isFromRadius(record)
                && RadiusAttributes.recordSessionId(record)
                        .filter(record.get(Avps.SESSION_ID)::equals)
                        .isPresent();
    }

    private @Nullable StoredSession matchLogin(InboundTransaction transaction, ClientIncarnation client) {
        Request record = transaction.request();
        String user = record.find(Avps.USER_NAME).orElse("");
        String port = NasPort.of(record);
        long now = sessions.context().now();
        long start = SessionRecovery.startOf(record, now).orElse(now);
        List<StoredSession> candidates = user.isEmpty()
                ? List.of()
                : sessions.find(new SessionQuery(
                        user,
                        session ->
                                session.host().equals(client.host()) && session.started() <= start + START_SLACK_MILLIS,
                        SessionSummary.OLDEST_FIRST.reversed(),
                        MOST_CANDIDATES));
        StoredSession login = Stream.concat(
                        candidates.stream()
                                .filter(each -> NasPort.haveSameId(
                                        port, each.supervision().port())),
                        candidates.stream()
                                .filter(each ->
                                        NasPort.agree(port, each.supervision().port())))
                .findFirst()
                .orElse(null);
        if (login != null) {
            transaction.attach(new Original(record));
            transaction.replaceRequest(record.withAvps(record.avps().stream()
                    .map(avp -> avp.is(Avps.SESSION_ID) ? Avps.SESSION_ID.of(login.id()) : avp)
                    .toList()));
        }
        return login;
    }

    @Override
    public Answer onAnswer(InboundTransaction transaction, Answer answer) {
        Answer result = transaction.session() instanceof RecordSession session
                ? conclude(transaction, session, answer)
                : answer;
        Original original = transaction.attachment(Original.class);
        if (original == null) {
            return result;
        }
        // The gateway learns the login's Session-Id as it would from the NAS's Class (RFC 4005 section 9.1).
        Avp loginId = Avps.CLASS.of(("Diameter/" + transaction.request().get(Avps.SESSION_ID)).getBytes(UTF_8));
        transaction.replaceRequest(original.request());
        Avp ownId = Avps.SESSION_ID.of(original.request().get(Avps.SESSION_ID));
        return result.withAvps(result.avps().stream()
                        .map(avp -> avp.is(Avps.SESSION_ID) ? ownId : avp)
                        .toList())
                .plus(loginId);
    }

    private Answer conclude(InboundTransaction transaction, RecordSession session, Answer answer) {
        Objection objection = session.objectionTo(answer);
        if (objection != null || !answer.isSuccess()) {
            session.discardChanges();
        }
        try {
            // A stage's timeout comes on the loop, which must not wait for the store.
            if (sessions.isShared() && transaction.loop().isCurrent() && !answer.isSuccess()) {
                return answer;
            }
            sessions.update(
                    session.stored,
                    current -> session.applyTo(
                            current.phase() == Phase.OPEN
                                    ? InterimSupervision.restarted(sessions.context(), current, current.supervision())
                                    : current));
        } catch (SessionStoreException e) {
            return transaction.handlerTakesSession()
                    ? transaction.refusal(ResultCode.TOO_BUSY, SessionTable.STORE_UNAVAILABLE)
                    : answer;
        }
        if (session.stored.supervision().recovered() && endsSession(transaction.request())) {
            endRecovered(session, transaction.request());
        }
        return objection == null
                ? answer
                : transaction.refusal(objection, transaction.binding().name());
    }

    /** The STR of such a session has had 5002, or may never come. Its end may have preceded the restart. */
    private void endRecovered(RecordSession session, Request stop) {
        TerminationCause cause = stop.find(Avps.TERMINATION_CAUSE).orElse(null);
        if (sessions.get(session.id()) != null) {
            sessions.end(
                    session.id(), current -> current.supervision().recovered(), SessionEnd.Cause.TERMINATED, cause);
        } else if (!sessions.hasEndedRecently(session.id())) {
            sessions.publish(session.applyTo(session.stored), SessionEnd.Cause.TERMINATED, cause, true);
        }
    }

    @Override
    public void onTimer(StoredSession session) {
        if (session.phase() == Phase.OPEN && session.supervision().interimSeconds() > 0) {
            InterimSupervision.onTimer(sessions, session);
        }
    }
}

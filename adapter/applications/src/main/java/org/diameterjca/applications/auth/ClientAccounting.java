package org.diameterjca.applications.auth;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.Avps;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.RecordStatus;
import org.diameterjca.api.Request;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.api.value.AccountingRealtimeRequired;
import org.diameterjca.api.value.AccountingRecordType;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.applications.accounting.AccountingClient;
import org.diameterjca.core.session.SessionContext;
import org.diameterjca.core.support.Futures;
import org.diameterjca.core.transport.EventLoop;

/** The records of one client session (RFC 6733 section 8.2). The session's lock guards it. */
final class ClientAccounting {
    /** What an interim record repeats of the last record of its sequence. */
    private static final List<AvpDefinition<?>> REPEATED = List.of(
            Avps.ACCOUNTING_SUB_SESSION_ID, Avps.ACCT_SESSION_ID, Avps.ACCT_MULTI_SESSION_ID, Avps.DESTINATION_REALM);

    private final ClientSessionStateMachine session;
    private final SessionContext context;
    private final AccountingClient accountingClient;
    private final ClientSessionState grant;

    /** By Accounting-Sub-Session-Id. */
    private final Map<Optional<Long>, EventLoop.Timer> interimTimers = new HashMap<>();

    private CompletableFuture<?> previous = CompletableFuture.completedFuture(true);
    private long nextNumber;

    ClientAccounting(
            ClientSessionStateMachine session,
            SessionContext context,
            AccountingClient accountingClient,
            ClientSessionState grant) {
        this.session = session;
        this.context = context;
        this.accountingClient = accountingClient;
        this.grant = grant;
    }

    /** A session's records go one at a time, so a stop waits for its start. */
    CompletableFuture<RecordStatus> record(Request given) {
        AccountingClient.requireRecord(given);
        Request record = grant.fill(given, session.id(), ClientSessionState.Purpose.RECORD)
                .withDefaults(List.of(Avps.ACCOUNTING_RECORD_NUMBER.of(nextNumber)));
        nextNumber = record.get(Avps.ACCOUNTING_RECORD_NUMBER) + 1;
        AccountingRecordType type = record.find(Avps.ACCOUNTING_RECORD_TYPE).orElse(AccountingRecordType.EVENT_RECORD);
        boolean continues =
                type.equals(AccountingRecordType.START_RECORD) || type.equals(AccountingRecordType.INTERIM_RECORD);
        if (type.equals(AccountingRecordType.STOP_RECORD) && !record.has(Avps.ACCOUNTING_SUB_SESSION_ID)) {
            stopTimers(); // section 9.6
        }
        if (continues) {
            planInterim(record);
        } else if (type.equals(AccountingRecordType.STOP_RECORD)) {
            cancelInterim(record);
        }
        boolean mayStore = !continues || !grant.realtime().equals(AccountingRealtimeRequired.DELIVER_AND_GRANT);
        CompletableFuture<RecordStatus> result = previous.handle((status, failure) -> true)
                .thenComposeAsync(
                        done -> accountingClient.record(record, mayStore, answer -> onAnswer(record, answer)),
                        context.background())
                .whenCompleteAsync(
                        (status, failure) -> {
                            if (failure != null && continues) {
                                onLost(failure);
                            }
                        },
                        context.background());
        previous = result;
        return result;
    }

    private void onAnswer(Request record, Answer answer) {
        synchronized (session) {
            Duration before = grant.interimInterval();
            grant.onRecorded(answer);
            if (!grant.interimInterval().equals(before) && interimTimers.containsKey(subSession(record))) {
                planInterim(record);
            }
        }
    }

    private void onLost(Throwable failure) {
        synchronized (session) {
            if (!grant.realtime().equals(AccountingRealtimeRequired.GRANT_AND_LOSE)
                    && session.isOpen()
                    && !(Futures.cause(failure) instanceof InvalidMessageException)) {
                session.end(SessionEnd.Cause.ACCOUNTING_FAILED, TerminationCause.SERVICE_NOT_PROVIDED);
            }
        }
    }

    /** Up to a tenth early, so that sessions which began together drift apart (section 9.8.2). */
    private void planInterim(Request last) {
        cancelInterim(last);
        long millis = grant.interimInterval().toMillis();
        interimTimers.put(
                subSession(last),
                millis == 0 || !session.isOpen()
                        ? EventLoop.Timer.NONE
                        : context.later(
                                Duration.ofMillis(millis - context.random().nextLong(0, millis / 10)),
                                () -> session.onInterimDue(avps -> sendInterim(last, avps))));
    }

    private void sendInterim(Request last, List<Avp> avps) {
        Request.Builder interim = Request.builder(last.applicationId(), AccountingRequest.COMMAND.code())
                .add(Avps.ACCOUNTING_RECORD_TYPE, AccountingRecordType.INTERIM_RECORD);
        avps.forEach(interim::add);
        synchronized (session) {
            if (interimTimers.containsKey(subSession(last))) {
                record(interim.build()
                        .withDefaults(last.avps().stream()
                                .filter(avp -> REPEATED.stream().anyMatch(avp::is))
                                .toList()));
            }
        }
    }

    private void cancelInterim(Request record) {
        EventLoop.Timer timer = interimTimers.remove(subSession(record));
        if (timer != null) {
            timer.cancel();
        }
    }

    private static Optional<Long> subSession(Request record) {
        return record.find(Avps.ACCOUNTING_SUB_SESSION_ID);
    }

    void stopTimers() {
        interimTimers.values().forEach(EventLoop.Timer::cancel);
        interimTimers.clear();
    }
}

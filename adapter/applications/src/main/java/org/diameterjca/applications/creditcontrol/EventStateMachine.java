package org.diameterjca.applications.creditcontrol;

import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.RequestTimeoutException;
import org.diameterjca.api.creditcontrol.CreditControlAnswer;
import org.diameterjca.api.creditcontrol.CreditControlAvps;
import org.diameterjca.api.creditcontrol.DirectDebitingFailureHandling;
import org.diameterjca.api.creditcontrol.EventResult;
import org.diameterjca.api.creditcontrol.RequestedAction;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.transport.EventLoop;

/** One one-time event at the client: the state PendingE of RFC 8506 table 5. */
final class EventStateMachine {
    private static final Log LOG = new Log("session");

    private final Request request;
    private final RequestedAction action;
    private final Interrogations interrogations;
    private final EventSpool spool;
    private final AtomicReference<DirectDebitingFailureHandling> failureHandling;
    private final CompletableFuture<EventResult> result = new CompletableFuture<>();
    private boolean txExpired;
    private boolean idle;

    /** The failure handling is the node's, and an answer changes it for later events (section 6.5). */
    EventStateMachine(
            Request complete,
            Interrogations interrogations,
            EventSpool spool,
            AtomicReference<DirectDebitingFailureHandling> failureHandling) {
        this.request = complete;
        this.action = complete.get(CreditControlAvps.REQUESTED_ACTION);
        this.interrogations = interrogations;
        this.spool = spool;
        this.failureHandling = failureHandling;
    }

    CompletableFuture<EventResult> start() {
        EventLoop.Timer tx = interrogations.context().later(interrogations.tx(), this::onTxExpired);
        interrogations.send(request, this::isPending).thenAccept(reply -> {
            tx.cancel();
            onReply(reply);
        });
        return result;
    }

    private synchronized boolean isPending() {
        return !idle;
    }

    private synchronized void onTxExpired() {
        if (idle) {
            return;
        }
        txExpired = true;
        Reply late = new Reply(
                Reply.Kind.FAILURE_TO_SEND, null, new RequestTimeoutException("No answer came within creditControlTx"));
        if (action.equals(RequestedAction.DIRECT_DEBITING)) {
            tell(EventResult.Action.GRANT_SERVICE, late);
        } else {
            onReply(late);
        }
    }

    private synchronized void onReply(Reply reply) {
        if (idle) {
            return;
        }
        idle = true;
        EventResult.Action next = actionFor(reply);
        Answer answer = reply.answer();
        if (answer != null) {
            answer.find(CreditControlAvps.DIRECT_DEBITING_FAILURE_HANDLING).ifPresent(failureHandling::set);
        }
        try {
            if (next == EventResult.Action.STORED) {
                spool.add(request.asRetransmitted());
            }
            tell(next, reply);
        } catch (IOException e) {
            LOG.warning("The " + action.name() + " of session " + request.get(Avps.SESSION_ID) + " is lost. "
                    + e.getMessage());
            tell(EventResult.Action.SERVICE_ERROR, new Reply(reply.kind(), null, e));
        }
    }

    private EventResult.Action actionFor(Reply reply) {
        boolean debit = action.equals(RequestedAction.DIRECT_DEBITING);
        if (reply.kind() == Reply.Kind.SUCCESS || (debit && reply.kind() == Reply.Kind.NOT_APPLICABLE)) {
            return EventResult.Action.GRANT_SERVICE;
        }
        if (reply.kind() == Reply.Kind.DENIED) {
            return EventResult.Action.TERMINATE_SERVICE;
        }
        if (!debit || reply.isInvalidRequest()) {
            return action.equals(RequestedAction.REFUND_ACCOUNT) && reply.isUndelivered()
                    ? EventResult.Action.STORED
                    : EventResult.Action.SERVICE_ERROR;
        }
        if (DirectDebitingFailureHandling.CONTINUE.equals(failureHandling.get())) {
            return EventResult.Action.GRANT_SERVICE;
        }
        boolean buffers =
                reply.kind() == Reply.Kind.FAILURE_TO_SEND || (reply.kind() == Reply.Kind.TEMPORARY_ERROR && txExpired);
        return buffers ? EventResult.Action.STORED : EventResult.Action.TERMINATE_SERVICE;
    }

    /** After Tx has granted a debit's service, this changes nothing. */
    private void tell(EventResult.Action next, Reply reply) {
        result.complete(new EventResult(
                next,
                Optional.ofNullable(reply.answer()).map(CreditControlAnswer::from),
                Optional.ofNullable(reply.failure())));
    }
}

package org.diameterjca.core.pipeline;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.function.Consumer;
import org.diameterjca.api.Answer;
import org.diameterjca.api.AnswerDefaults;
import org.diameterjca.api.Avp;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Request;
import org.diameterjca.api.Session;
import org.diameterjca.api.status.NodeStatus.Direction;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.local.ErrorAnswers;
import org.diameterjca.core.local.LocalNode;
import org.diameterjca.core.local.RequestSource;
import org.diameterjca.core.metrics.DropCause;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.transport.EventLoop;
import org.jspecify.annotations.Nullable;

/**
 * An inbound transaction: it carries a request through the {@link Stage}s, and its answer back through them. One stage
 * has it at a time. Any thread may answer it, and only the first answer counts.
 */
public final class InboundTransaction implements Runnable {
    private static final Log LOG = new Log("delivery");

    private static final AtomicIntegerFieldUpdater<InboundTransaction> ANSWERED =
            AtomicIntegerFieldUpdater.newUpdater(InboundTransaction.class, "answered");

    private record Attachment(Object value, @Nullable Attachment next) {}

    private final List<Stage> stages;
    private final RequestSource source;
    private final LocalNode local;
    private final long arrival;
    private volatile int answered;
    private Request request;

    /** How many stages the request has passed, and the answer has yet to. */
    private int position;

    private @Nullable Attachment attachments;
    private boolean forThisNode;
    private @Nullable HandlerBinding binding;
    private @Nullable Session session;
    private @Nullable Consumer<InboundTransaction> handler;
    private @Nullable RequestHeader header;
    private AnswerDefaults defaults;
    private boolean moreFollow;
    private boolean handlerTakesSession;
    private boolean abandoned;

    /** The answer on its way to the loop. */
    private @Nullable Answer returning;

    /** The arrival is by the clock of the source's loop. */
    public InboundTransaction(
            List<Stage> stages, LocalNode local, RequestSource source, Request request, long arrival) {
        this.stages = stages;
        this.local = local;
        this.source = source;
        this.request = request;
        this.arrival = arrival;
        this.defaults = local.answerDefaults();
    }

    public Request request() {
        return request;
    }

    /** For a stage that decrypts or rewrites the request. */
    public void replaceRequest(Request rewritten) {
        request = rewritten;
    }

    public RequestSource source() {
        return source;
    }

    public EventLoop loop() {
        return source.loop();
    }

    public boolean isAnswered() {
        return answered != 0;
    }

    /** By the loops' clock. */
    public long arrival() {
        return arrival;
    }

    /** Only for the stages after validation. */
    public RequestHeader header() {
        return Objects.requireNonNull(header);
    }

    void setHeader(RequestHeader scanned) {
        header = scanned;
    }

    public void attach(Object state) {
        attachments = new Attachment(state, attachments);
    }

    public <T> @Nullable T attachment(Class<T> type) {
        for (Attachment each = attachments; each != null; each = each.next) {
            if (type.isInstance(each.value)) {
                return type.cast(each.value);
            }
        }
        return null;
    }

    /** Whether routing has found that this node is the request's destination, and not an agent on its way. */
    public boolean isForThisNode() {
        return forThisNode;
    }

    public void markForThisNode() {
        forThisNode = true;
    }

    /** Only for the stages after routing. */
    public HandlerBinding binding() {
        return Objects.requireNonNull(binding);
    }

    public void routeTo(HandlerBinding target) {
        binding = target;
    }

    /** Null unless a session machine has found or begun one. */
    public @Nullable Session session() {
        return session;
    }

    public void setSession(Session current) {
        session = current;
    }

    /** Whether the handler has the session as a parameter. If not, a session machine may spare its look-up. */
    public boolean handlerTakesSession() {
        return handlerTakesSession;
    }

    public void setHandlerTakesSession(boolean takes) {
        handlerTakesSession = takes;
    }

    /** What the handler's answer gets in place of the origin alone, so that no stage need copy it to add an AVP. */
    public void completeAnswerWith(AnswerDefaults more) {
        defaults = more;
    }

    /** True if more answers follow at once, so this one's write can wait for them. */
    public void setMoreFollow(boolean follow) {
        moreFollow = follow;
    }

    /** Runs the stages from the current one on, until one keeps the request. Call it first on the source's loop. */
    public void proceed() {
        try {
            while (stages.get(position).onRequest(this)) {
                position++;
            }
        } catch (InvalidMessageException fault) {
            refuse(fault);
        } catch (RuntimeException e) {
            // On the event loop, it would end the connection with every other request on it.
            LOG.warning("A request from " + source.name() + " could not be routed", e);
            refuse(ResultCode.UNABLE_TO_COMPLY, "The request could not be routed");
        }
    }

    /** Passes the request on from the stage that has kept it. */
    public void resume() {
        position++;
        proceed();
    }

    /** Ends the admission stage: runs the remaining stages on this thread, with this handler as the last. */
    public void deliverTo(Consumer<InboundTransaction> last) {
        handler = last;
        resume();
    }

    void callHandler() {
        if (forThisNode) {
            request = request.withAnswerDefaults(defaults);
        }
        Objects.requireNonNull(handler).accept(this);
    }

    /** The node's own refusal, not sent. */
    public Answer refusal(ResultCode result, String text) {
        return local.errorAnswer(request, source, result, text, List.of());
    }

    /** Completes and sends an application's answer. One that would break the protocol is logged and becomes 5012. */
    public void answer(Answer answer, Object author) {
        Answer complete = complete(answer);
        if (session instanceof MutableSession kept) {
            kept.onCommitted(complete);
        }
        String problem = problemOf(complete);
        if (problem == null) {
            send(complete);
        } else {
            refuse(invalidAnswer(problem), author);
        }
    }

    /** Why that answer would not be sent, or null. A host asks this before it commits the handler's transaction. */
    public @Nullable Objection objectionTo(Answer answer) {
        Answer complete = complete(answer);
        String problem = problemOf(complete);
        if (problem != null) {
            return invalidAnswer(problem);
        }
        return session instanceof MutableSession kept ? kept.objectionTo(complete) : null;
    }

    private Answer complete(Answer answer) {
        return local.rules()
                .of(answer.commandCode())
                .complete(answer.withDefaults(answer.isSuccess() ? defaults.ofSuccess() : defaults.ofOthers()));
    }

    private static Objection invalidAnswer(String problem) {
        return new Objection(ResultCode.UNABLE_TO_COMPLY, "The application's answer was invalid", problem);
    }

    public void refuse(Objection objection, Object author) {
        send(refusal(objection, author));
    }

    /** The node's own refusal, not sent. The application's fault, if any, is counted and logged. */
    public Answer refusal(Objection objection, Object author) {
        if (objection.fault() != null) {
            local.monitor().drop(DropCause.OWN_ANSWER_INVALID);
            LOG.warning("The answer of " + author + " was not sent. " + objection.fault());
        }
        return refusal(objection.result(), objection.text());
    }

    /** Sends an answer that another node made, or that was sent before, as it is but for its identifiers. */
    public void pass(Answer answer) {
        send(local.relayed(request, source, answer));
    }

    private @Nullable String problemOf(Answer answer) {
        if (answer.hopByHopId() != request.hopByHopId()
                || answer.endToEndId() != request.endToEndId()
                || answer.commandCode() != request.commandCode()) {
            return "It belongs to another request";
        }
        if (answer.length() > source.maxAnswerLength()) {
            return local.tooLong(answer, source.maxAnswerLength());
        }
        try {
            local.ownMessageValidator().validate(answer);
            return null;
        } catch (InvalidMessageException fault) {
            return fault.getMessage();
        }
    }

    /** The text goes to the peer, in Error-Message. */
    public void refuse(ResultCode result, String text) {
        send(refusal(result, text));
    }

    public void refuse(InvalidMessageException fault) {
        send(local.errorAnswer(request, source, fault));
    }

    /** Refuses with 3004, and counts that. */
    public void shed(DropCause cause, String text) {
        abandoned = cause == DropCause.SENDER_GONE;
        local.monitor().drop(cause);
        refuse(ResultCode.TOO_BUSY, text);
    }

    /** Whether it was refused only because its sender no longer waits, so that a duplicate of it must be served. */
    public boolean isAbandoned() {
        return abandoned;
    }

    /** Answers with a protocol error that has more AVPs, and is no fault. */
    public void redirect(ResultCode result, List<Avp> targets) {
        send(new ErrorAnswers(local, request, result, "", targets).build(List.of(), source.maxAnswerLength()));
    }

    private void send(Answer answer) {
        if (ANSWERED.compareAndSet(this, 0, 1)) {
            resume(answer);
        }
    }

    /** Passes the answer on. The stages before admission get it on the loop, where their tables are. */
    public void resume(Answer answer) {
        Answer current = answer;
        while (position > 0 && stages.get(position - 1).mayBlock()) {
            current = Objects.requireNonNull(stages.get(--position).onAnswer(this, current));
        }
        try {
            if (!loop().isCurrent()) {
                returning = current;
                if (moreFollow) {
                    loop().executeSoon(this);
                } else {
                    loop().execute(this);
                }
                return;
            }
        } catch (RejectedExecutionException stopped) {
            LOG.debug("An answer to " + source.name() + " came after the node had stopped");
        }
        finish(current);
    }

    /** The loop's task for an answer from another thread. */
    @Override
    public void run() {
        finish(Objects.requireNonNull(returning));
    }

    private void finish(Answer answer) {
        Answer current = answer;
        while (position > 0) {
            current = stages.get(--position).onAnswer(this, current);
            if (current == null) {
                return;
            }
        }
        local.monitor().meterOf(loop()).count(Direction.INBOUND, current, arrival, loop().nanoTime());
        source.finish(current);
    }
}

package org.diameterjca.stack.peer;

import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Request;
import org.diameterjca.api.status.NodeStatus.Direction;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.stack.metrics.DropCause;
import org.diameterjca.stack.support.Log;
import org.diameterjca.stack.transport.EventLoop;
import org.jspecify.annotations.Nullable;

/**
 * An inbound transaction: a request that this node has received, until its answer is sent. Any thread may answer it,
 * and only the first answer counts.
 */
public final class InboundTransaction {
    private static final Log LOG = new Log("delivery");
    private static final int DIAMETER_EAP = 268;

    private final Request request;
    private final RequestSource sender;
    private final LocalNode local;
    private final long arrival;
    private final AtomicBoolean answered = new AtomicBoolean();
    private volatile UnaryOperator<Answer> lastStep = UnaryOperator.identity();
    private UnaryOperator<Answer> nodeSteps = UnaryOperator.identity();

    private @Nullable List<Avp> successDefaults;
    private BooleanSupplier moreFollow = () -> false;

    public InboundTransaction(Request request, RequestSource sender, LocalNode local) {
        this(request, sender, local, sender.loop().nanoTime());
    }

    InboundTransaction(Request request, RequestSource sender, LocalNode local, long arrival) {
        this.arrival = arrival;
        this.request = request;
        this.sender = sender;
        this.local = local;
    }

    /**
     * For the router: the same transaction with a rewritten request. The steps that its answer must pass come along,
     * such as the check that no key leaves unencrypted. This object is not used afterwards.
     */
    public InboundTransaction continueWith(Request rewritten) {
        InboundTransaction next = new InboundTransaction(rewritten, sender, local, arrival);
        next.lastStep = lastStep;
        next.nodeSteps = nodeSteps;
        return next;
    }

    public Request request() {
        return request;
    }

    public boolean isAnswered() {
        return answered.get();
    }

    public RequestSource sender() {
        return sender;
    }

    public EventLoop loop() {
        return sender.loop();
    }

    /** Lets the step see, and replace, the one answer that is about to leave, be it a refusal. It must not throw. */
    public void beforeSending(UnaryOperator<Answer> step) {
        lastStep = step;
    }

    /** For the router, before a handler has this: a step after the handler's, and before those added earlier. */
    public void onLeaving(UnaryOperator<Answer> step) {
        UnaryOperator<Answer> later = nodeSteps;
        nodeSteps = answer -> later.apply(step.apply(answer));
    }

    /** Before a worker has this: tells whether its answer may wait a moment for others, to be written with them. */
    public void batchWhile(BooleanSupplier condition) {
        moreFollow = condition;
    }

    /** Before the handler runs: what a success gets in place of the origin alone. It spares a later step a copy. */
    public void completeSuccessWith(List<Avp> defaults) {
        successDefaults = defaults;
    }

    /** The node's own refusal, not sent. */
    public Answer refusal(ResultCode result, String text) {
        return local.errorAnswer(request, sender, result, text, List.of());
    }

    /** Completes and sends an application's answer. One that would break the protocol is logged and becomes 5012. */
    public void answer(Answer answer, Object author) {
        Answer complete =
                answer.withDefaults(successDefaults != null && answer.isSuccess() ? successDefaults : local.origin());
        if (complete.commandCode() == DIAMETER_EAP && complete.has(Avps.EAP_PAYLOAD)) {
            complete = complete.without(Avps.REPLY_MESSAGE); // RFC 4072 section 2.8.3
        }
        String problem = problemOf(complete);
        if (problem == null) {
            send(complete);
        } else {
            local.monitor().drop(DropCause.OWN_ANSWER_INVALID);
            LOG.warning("The answer of " + author + " was not sent. " + problem);
            refuse(ResultCode.UNABLE_TO_COMPLY, "The application's answer was invalid");
        }
    }

    /** Sends an answer that another node made, or that was sent before, as it is but for its identifiers. */
    public void pass(Answer answer) {
        if (answer.length() > sender.maxAnswerLength()) {
            refuse(
                    ResultCode.UNABLE_TO_COMPLY,
                    "The answer is too long. " + local.tooLong(answer, sender.maxAnswerLength()));
        } else {
            send(answer.withIds(request.hopByHopId(), request.endToEndId()));
        }
    }

    private @Nullable String problemOf(Answer answer) {
        if (answer.hopByHopId() != request.hopByHopId()
                || answer.endToEndId() != request.endToEndId()
                || answer.commandCode() != request.commandCode()) {
            return "It belongs to another request";
        }
        if (answer.length() > sender.maxAnswerLength()) {
            return local.tooLong(answer, sender.maxAnswerLength());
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
        send(local.errorAnswer(request, sender, fault));
    }

    /** Refuses with 3004. */
    public void shed() {
        local.monitor().drop(DropCause.QUEUE_FULL);
        refuse(ResultCode.TOO_BUSY, "The application's queue is full");
    }

    /** Answers with a protocol error that has more AVPs, and is no fault. */
    public void redirect(ResultCode result, List<Avp> targets) {
        send(new ErrorAnswers(local, request, result, "", targets).build(List.of(), sender.maxAnswerLength()));
    }

    /** The node's steps run on the loop that began them, so that their tables stay in one core's cache. */
    private void send(Answer answer) {
        if (!answered.compareAndSet(false, true)) {
            return;
        }
        Answer last = lastStep.apply(answer);
        if (loop().isCurrent()) {
            leave(last);
            return;
        }
        try {
            if (moreFollow.getAsBoolean()) {
                loop().executeSoon(() -> leave(last));
            } else {
                loop().execute(() -> leave(last));
            }
        } catch (RejectedExecutionException stopped) {
            leave(last);
        }
    }

    private void leave(Answer answer) {
        Answer last = nodeSteps.apply(answer);
        EventLoop loop = loop();
        if (!sender.standsIn()) {
            local.monitor().meterOf(loop).count(Direction.INBOUND, last, arrival, loop.nanoTime());
        }
        sender.finish(last);
    }
}

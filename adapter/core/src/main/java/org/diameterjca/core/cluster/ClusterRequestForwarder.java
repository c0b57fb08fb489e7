package org.diameterjca.core.cluster;

import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.diameterjca.api.Answer;
import org.diameterjca.api.ConnectionLostException;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.ErrorAnswerException;
import org.diameterjca.api.InvalidAnswerException;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Message;
import org.diameterjca.api.NoRouteException;
import org.diameterjca.api.OverloadException;
import org.diameterjca.api.Request;
import org.diameterjca.api.RequestTimeoutException;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.application.BaseCommands;
import org.diameterjca.core.config.value.ValueParsers;
import org.diameterjca.core.support.Futures;
import org.diameterjca.core.support.Log;
import org.jspecify.annotations.Nullable;

/**
 * Forwards a request through another cluster member, for a peer that only that member is connected to. Each member
 * polls a list of its own, because JCache's listeners would need Java serialization and this adapter's classes on every
 * node of a grid.
 */
public final class ClusterRequestForwarder {
    public static final Duration POLL_INTERVAL = Duration.ofMillis(100);

    private static final Log LOG = new Log("cluster");

    private final SharedLists lists;
    private final FailureDetector members;
    private final Function<Request, CompletableFuture<Answer>> sender;
    private final Executor background;
    private final Duration timeout;
    private final AtomicLong lastNumber = new AtomicLong();
    private final Map<Long, Waiting> waiting = new ConcurrentHashMap<>();
    private Set<String> handled = Set.of();

    private enum Kind {
        REQUEST,
        ANSWER,
        ERROR_ANSWER,
        INVALID_ANSWER,
        NO_ROUTE,
        NO_ANSWER
    }

    /** The content is a message in Base64, or a failure's text. */
    private record Envelope(Kind kind, String from, long number, long deadline, String content) {
        static Envelope read(ValueFormat fields) {
            return new Envelope(
                    Kind.valueOf(fields.text()), fields.text(), fields.number(), fields.number(), fields.text());
        }

        String format() {
            return ValueFormat.write(List.of(kind, from, number, deadline, content));
        }

        Message message() {
            return Message.decode(Base64.getDecoder().decode(content));
        }
    }

    private record Waiting(long deadline, CompletableFuture<Answer> result) {}

    /** The sender takes other members' requests, and gives each at most the timeout. */
    public ClusterRequestForwarder(
            KeyValueStore store,
            FailureDetector members,
            Function<Request, CompletableFuture<Answer>> sender,
            Executor background,
            Duration timeout) {
        this.lists = new SharedLists(store);
        this.members = members;
        this.sender = sender;
        this.background = background;
        this.timeout = timeout;
    }

    public static String inboxOf(String member) {
        return "mail/" + member;
    }

    /** Blocks to post it. The result is what that member's send ended with. */
    public CompletableFuture<Answer> ask(String member, Request request) {
        Envelope envelope = new Envelope(
                Kind.REQUEST,
                members.id(),
                lastNumber.incrementAndGet(),
                members.now() + timeout.toMillis(),
                textOf(request));
        CompletableFuture<Answer> result = new CompletableFuture<>();
        waiting.put(envelope.number(), new Waiting(envelope.deadline(), result));
        result.whenComplete((answer, failure) -> waiting.remove(envelope.number()));
        try {
            post(member, envelope);
        } catch (DiameterException e) {
            result.completeExceptionally(e);
        }
        return result;
    }

    private void post(String member, Envelope envelope) {
        if (!lists.add(inboxOf(member), envelope.format())) {
            throw new OverloadException(SharedLists.MAX_ITEMS + " requests are waiting for another member");
        }
    }

    /** An envelope is handled before it is removed, and only once, so a failed removal neither loses nor repeats it. */
    public synchronized void poll() {
        failWaiting(members.now());
        String inbox = inboxOf(members.id());
        List<String> envelopes = lists.get(inbox);
        Set<String> earlier = handled;
        handled = Set.copyOf(envelopes);
        for (String envelope : envelopes) {
            if (!earlier.contains(envelope)) {
                background.execute(() -> open(ValueFormat.read(inbox, envelope, Envelope::read)));
            }
        }
        if (!envelopes.isEmpty()) {
            lists.remove(inbox, handled);
        }
    }

    /** For a member that is alone, and so has nothing to poll for. */
    public void failOverdue() {
        failWaiting(members.now());
    }

    public void stop() {
        failWaiting(Long.MAX_VALUE);
    }

    private void failWaiting(long now) {
        for (Waiting each : waiting.values()) {
            if (each.deadline() <= now) {
                each.result()
                        .completeExceptionally(new RequestTimeoutException(
                                "No answer came through another member within " + ValueParsers.format(timeout)));
            }
        }
    }

    private void open(Envelope envelope) {
        if (envelope.kind() != Kind.REQUEST) {
            Waiting asked = waiting.get(envelope.number());
            if (asked != null) {
                complete(asked.result(), envelope);
            }
        } else if (!BaseCommands.isForClient(envelope.message())) {
            // Whoever can write to the store must not have just any request sent, and signed, in this node's name.
            LOG.warning("Ignored a request on the store that is neither a RAR nor an ASR");
        } else if (envelope.deadline() > members.now()) {
            sender.apply((Request) envelope.message())
                    .whenCompleteAsync(
                            (answer, failure) -> reply(envelope, answer, Futures.cause(failure)), background);
        }
    }

    private void reply(Envelope asked, @Nullable Answer answer, @Nullable Throwable failure) {
        Kind kind = Kind.NO_ANSWER;
        String content = failure == null ? "" : String.valueOf(failure.getMessage());
        if (answer != null) {
            kind = Kind.ANSWER;
            content = textOf(answer);
        } else if (failure instanceof ErrorAnswerException error) {
            kind = Kind.ERROR_ANSWER;
            content = textOf(error.answer());
        } else if (failure instanceof InvalidAnswerException) {
            kind = Kind.INVALID_ANSWER;
        } else if (failure instanceof NoRouteException) {
            kind = Kind.NO_ROUTE;
        }
        try {
            post(asked.from(), new Envelope(kind, members.id(), asked.number(), asked.deadline(), content));
        } catch (DiameterException e) {
            LOG.warning("The result of a forwarded RAR or ASR could not be returned to the cluster member"
                    + " that asked. " + e.getMessage());
        }
    }

    private static void complete(CompletableFuture<Answer> result, Envelope reply) {
        switch (reply.kind()) {
            case ANSWER -> result.complete((Answer) reply.message());
            case ERROR_ANSWER -> result.completeExceptionally(new ErrorAnswerException((Answer) reply.message()));
            case INVALID_ANSWER ->
                result.completeExceptionally(new InvalidAnswerException(
                        new InvalidMessageException(ResultCode.UNABLE_TO_COMPLY, reply.content())));
            case NO_ROUTE -> result.completeExceptionally(new NoRouteException(reply.content()));
            default ->
                result.completeExceptionally(new ConnectionLostException("At another member: " + reply.content()));
        }
    }

    private static String textOf(Message message) {
        return Base64.getEncoder().encodeToString(message.encode());
    }
}

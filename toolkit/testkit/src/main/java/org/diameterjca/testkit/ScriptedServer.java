package org.diameterjca.testkit;

import java.util.Map;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for the peer of a bean that sends. It connects to the node under test, keeps every request for the test,
 * and answers each by the next step of its script. A request with no step gets 5012, and makes {@link #close} fail the
 * test. The steps run on an event loop, so they must not block.
 */
public final class ScriptedServer implements AutoCloseable {
    private final Queue<Consumer<InboundTransaction>> script = new ConcurrentLinkedQueue<>();
    private final BlockingQueue<TestMessage> requests = new LinkedBlockingQueue<>();
    private final Queue<AssertionError> failures = new ConcurrentLinkedQueue<>();
    private final Transport transport;
    private final TestPeer peer;
    private volatile @Nullable Consumer<InboundTransaction> otherwise;

    private ScriptedServer(Transport transport, String uri, Map<String, String> settings) {
        this.transport = transport;
        this.peer = new TestPeer(transport, uri, settings, this::onRequest);
        transport.closeWithNode(this::close);
    }

    /**
     * Connects in memory.
     *
     * @param host its Origin-Host, like {@code ocs.example.org}; its realm is what follows the first dot
     * @param applications what it advertises, written as in the setting {@code applications}
     */
    public static ScriptedServer connect(TestNode node, String host, String applications) {
        return new ScriptedServer(
                new Transport(node), MemoryNetwork.NODE_URI, Map.of("originHost", host, "applications", applications));
    }

    /** Likewise, to a running server that admits the host, at a URI like {@code aaa://127.0.0.1;transport=tcp}. */
    public static ScriptedServer connect(String uri, String host, String applications) {
        return new ScriptedServer(new Transport(null), uri, Map.of("originHost", host, "applications", applications));
    }

    /** Adds a step that answers with this result and these AVPs. */
    public ScriptedServer thenAnswer(ResultCode result, Avp... avps) {
        return thenAnswer(request -> {
            Answer.Builder answer = request.answer(result);
            Stream.of(avps).forEach(answer::add);
            return answer.build();
        });
    }

    /** Adds a step that answers with what the function makes of the request. */
    public ScriptedServer thenAnswer(Function<Request, ? extends Answer> answer) {
        script.add(stepOf(answer));
        return this;
    }

    /** Adds a step that gives no answer, so the request times out. */
    public ScriptedServer thenIgnore() {
        script.add(transaction -> {});
        return this;
    }

    /** Answers every request that has no step. */
    public ScriptedServer otherwise(Function<Request, ? extends Answer> answer) {
        otherwise = stepOf(answer);
        return this;
    }

    private static Consumer<InboundTransaction> stepOf(Function<Request, ? extends Answer> answer) {
        return transaction -> transaction.answer(answer.apply(transaction.request()), "the ScriptedServer");
    }

    /** The next request that it has received. It waits for one, if none has come yet. */
    public TestMessage awaitRequest() {
        return transport.take(requests, () -> "No request came to the ScriptedServer");
    }

    /** Sends a request of the server's own, such as a RAR, and returns its answer. */
    public TestMessage send(Request request) {
        return peer.send(peer.complete(request));
    }

    private void onRequest(InboundTransaction transaction, Dictionary dictionary) {
        TestMessage request = TestMessage.of(transaction.request(), dictionary);
        Consumer<InboundTransaction> step = script.isEmpty() ? otherwise : script.remove();
        try {
            if (step == null) {
                throw new AssertionError("The script has no step left");
            }
            step.accept(transaction);
        } catch (RuntimeException | AssertionError e) {
            failures.add(new AssertionError(e.getMessage() + ", at:\n" + request, e));
            transaction.refuse(ResultCode.UNABLE_TO_COMPLY, "The script has failed");
        }
        requests.add(request);
    }

    /** Disconnects. It fails the test if a request had no step, or a step has thrown. */
    @Override
    public void close() {
        peer.close();
        AssertionError first = failures.poll();
        failures.clear();
        if (first != null) {
            throw first;
        }
    }
}

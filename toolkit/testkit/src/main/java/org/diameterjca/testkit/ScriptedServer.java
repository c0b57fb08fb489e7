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
 * A mock Diameter server, for testing a bean that sends requests. It connects to the node under test, records every
 * request, and answers each one with the next step of its script.
 *
 * <p>If the script has no step left, the request gets Result-Code 5012, and {@link #close} fails the test. The steps
 * run on an event loop, so they must not block.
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
     * Connects to a test node in memory.
     *
     * @param host the mock's Origin-Host, such as {@code ocs.example.org}; its realm is the part after the first dot
     * @param applications the applications that it advertises, in the syntax of the setting {@code applications}
     */
    public static ScriptedServer connect(TestNode node, String host, String applications) {
        return new ScriptedServer(
                new Transport(node), MemoryNetwork.NODE_URI, Map.of("originHost", host, "applications", applications));
    }

    /**
     * Like {@link #connect(TestNode, String, String)}, but connects to a running server at a URI such as
     * {@code aaa://127.0.0.1;transport=tcp}. The server must accept the host as a peer.
     */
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

    /** Adds a step that computes the answer from the request with this function. */
    public ScriptedServer thenAnswer(Function<Request, ? extends Answer> answer) {
        script.add(stepOf(answer));
        return this;
    }

    /** Adds a step that sends no answer, so that the request times out. */
    public ScriptedServer thenIgnore() {
        script.add(transaction -> {});
        return this;
    }

    /** Sets the function that answers all requests for which the script has no step left. */
    public ScriptedServer otherwise(Function<Request, ? extends Answer> answer) {
        otherwise = stepOf(answer);
        return this;
    }

    private static Consumer<InboundTransaction> stepOf(Function<Request, ? extends Answer> answer) {
        return transaction -> transaction.answer(answer.apply(transaction.request()), "the ScriptedServer");
    }

    /** Returns the next request that the mock has received, waiting for it if necessary. */
    public TestMessage awaitRequest() {
        return transport.take(requests, () -> "No request came to the ScriptedServer");
    }

    /** Sends a server-initiated request, such as a RAR, and returns its answer. */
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

    /** Disconnects. Fails the test if a request found no step in the script, or if a step threw an exception. */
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

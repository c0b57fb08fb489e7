package org.diameterjca.testkit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.ConfigException;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.source.ConfigSource;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.local.LocalNode;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.routing.outbound.OutboundChain;
import org.diameterjca.core.routing.outbound.OutboundRequest;
import org.diameterjca.core.routing.outbound.Outcome;
import org.diameterjca.core.routing.table.Destination;
import org.diameterjca.runtime.NodeRuntime;
import org.diameterjca.runtime.StandardPlugins;
import org.diameterjca.runtime.client.ToolPeer;

/** A simulated Diameter peer. It connects to the node under test, and keeps no sessions. */
final class TestPeer {
    /** The node under test is the one that checks the test's messages, and that detects duplicates. */
    private static final String DEFAULTS =
            "overloadControl=false duplicateCacheSize=0 ioThreads=1 maxSessions=1000 shutdownTimeout=900ms";

    private final Transport transport;
    private final NodeRuntime runtime;
    private final Node node;
    private final String nodesRealm;
    private final AtomicBoolean closed = new AtomicBoolean();

    /** The settings have at least {@code originHost} and {@code applications}. The handler runs on an event loop. */
    TestPeer(
            Transport transport,
            String uri,
            Map<String, String> settings,
            BiConsumer<InboundTransaction, Dictionary> handler) {
        this.transport = transport;
        NodeConfig config = configOf(uri, settings);
        List<HandlerBinding> bindings = config.get(LocalNode.APPLICATIONS).stream()
                .collect(Collectors.toMap(Application::id, application -> application, (first, same) -> first))
                .values()
                .stream()
                .map(application -> new HandlerBinding(
                        application,
                        HandlerBinding.ANY_COMMAND,
                        null,
                        "the test",
                        transaction -> handler.accept(transaction, config.dictionary())))
                .toList();
        try {
            this.runtime = NodeRuntime.start(config, transport.environment(), NodeRuntime.Host.CLIENT_TOOL, bindings);
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
        this.node = runtime.node();
        try {
            this.nodesRealm = ToolPeer.connect(node);
        } catch (DiameterException e) {
            runtime.close();
            throw new AssertionError(config.originHost() + " can't connect to " + uri + ". " + e.getMessage(), e);
        }
        transport.await(CompletableFuture.completedFuture(true), () -> "");
        transport.closeWithNode(this::close);
    }

    static NodeConfig configOf(String uri, Map<String, String> settings) {
        String host = settings.getOrDefault("originHost", "");
        ConfigSource source = StandardPlugins.settings()
                .addInline(DEFAULTS, "the test kit")
                .set("originRealm", host.substring(host.indexOf('.') + 1), "originHost");
        settings.forEach((name, value) -> source.set(name, value, "the test"));
        try {
            return source.parseForTool(uri.contains("://") ? uri : "aaa://" + uri);
        } catch (ConfigException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    String nextSessionId() {
        return node.local().identifiers().nextSessionId();
    }

    /** Fills in the origin, the Session-Id, and the realm: that of the User-Name, or else the node's. */
    Request complete(Request request) {
        return node.originator().complete(request).withDefaults(List.of(Avps.DESTINATION_REALM.of(nodesRealm)));
    }

    /** The request goes out unchecked, so a test can send a wrong one. An error answer is an answer like any other. */
    TestMessage send(Request complete) {
        CompletableFuture<Answer> answer = new CompletableFuture<>();
        Outcome outcome = new Outcome() {
            @Override
            public void onAnswer(Answer received) {
                answer.complete(complete.command()
                        .filter(command -> command.code() == received.commandCode())
                        .map(received::as)
                        .orElse(received));
            }

            @Override
            public void onFailure(DiameterException failure, ResultCode result) {
                answer.completeExceptionally(failure);
            }
        };
        new OutboundChain(node.router(), List.of())
                .send(
                        new OutboundRequest(
                                complete,
                                Destination.of(complete),
                                null,
                                OutboundRequest.Role.CLIENT,
                                null,
                                Set.of(),
                                Transport.PATIENCE),
                        outcome);
        Dictionary dictionary = node.config().dictionary();
        return TestMessage.of(
                transport.await(answer, () -> "There is no answer to:\n" + dictionary.format(complete)), dictionary);
    }

    void close() {
        if (!closed.getAndSet(true)) {
            runtime.close();
            transport.joinThreads();
        }
    }
}

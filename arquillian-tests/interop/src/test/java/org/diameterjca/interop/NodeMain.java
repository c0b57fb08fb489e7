package org.diameterjca.interop;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.routing.inbound.ProxyTransaction;
import org.diameterjca.core.routing.table.RouteSettings;
import org.diameterjca.core.session.SessionLayer;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.core.testing.TestNodes;
import org.diameterjca.runtime.StandardPlugins;

/** A proxy or a home server in a process that can be killed. Its argument is its settings. */
final class NodeMain {
    private static final Duration WORK = Duration.ofMillis(20);

    private NodeMain() {}

    static PartnerProcess start(String settings, String... javaOptions) throws IOException, InterruptedException {
        return start(NodeMain.class, settings, javaOptions);
    }

    static PartnerProcess start(Class<?> main, String settings, String... javaOptions)
            throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC"));
        command.addAll(List.of(javaOptions));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName(), settings));
        return new PartnerProcess(command);
    }

    public static void main(String[] arguments) throws Exception {
        NodeConfig config =
                StandardPlugins.settings().addInline(arguments[0], "the test").parse();
        boolean isProxy = !config.get(RouteSettings.ROUTES).isEmpty();
        Executor threads = Executors.newCachedThreadPool();
        Node node = TestNodes.create(config, threads, SessionLayer::none);
        Application nasreq = Application.parse("1");
        node.start(
                isProxy
                        ? List.of(SimulatedNode.inTransit(nasreq, 265, "logins", proxy(node, threads)))
                        : SimulatedNode.logins(home()));
        System.out.println("ready");
        System.in.readAllBytes();
        System.exit(0);
    }

    /** Signs each answer with its name, which it keeps in Proxy-Info meanwhile. */
    private static Consumer<InboundTransaction> proxy(Node node, Executor threads) {
        byte[] name = node.config().originHost().getBytes(UTF_8);
        return transaction -> threads.execute(() -> {
            ProxyTransaction transit = node.transit(transaction);
            transit.forward(transaction.request(), name)
                    .thenAcceptAsync(
                            answer -> transit.answer(answer.plus(
                                    Avps.CLASS.of(transit.stateIn(answer).orElseThrow()))),
                            threads);
        });
    }

    /** Says in each answer whether the request had the T bit, and refuses one that it is given twice. */
    private static Consumer<InboundTransaction> home() {
        Set<String> seen = ConcurrentHashMap.newKeySet();
        return transaction -> {
            Request request = transaction.request();
            Answer answer = request.answer(
                            seen.add(request.get(Avps.SESSION_ID))
                                    ? ResultCode.SUCCESS
                                    : ResultCode.AUTHORIZATION_REJECTED)
                    .add(Avps.REPLY_MESSAGE, request.isRetransmitted() ? "again" : "first")
                    .build();
            transaction.loop().schedule(WORK, () -> transaction.answer(answer, "home"));
        };
    }
}

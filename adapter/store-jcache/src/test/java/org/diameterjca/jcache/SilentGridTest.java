package org.diameterjca.jcache;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.applications.auth.AuthSessionMachine;
import org.diameterjca.core.Node;
import org.diameterjca.core.cluster.KeyValueStore;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.session.SessionLayer;
import org.diameterjca.core.session.shared.MapGrid;
import org.diameterjca.core.session.shared.SimulatedMember;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.core.testing.TestNodes;
import org.junit.jupiter.api.Test;

/** On real threads, with a grid whose calls stop returning. */
class SilentGridTest {
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final KeyValueStore entries = new MapGrid(new HashMap<>());
    private volatile CompletableFuture<String> awake = CompletableFuture.completedFuture("");

    private final KeyValueStore grid = new KeyValueStore() {
        @Override
        public String get(String key) {
            return whenAwake(() -> entries.get(key));
        }

        @Override
        public Map<String, String> getAll(Set<String> keys) {
            return whenAwake(() -> entries.getAll(keys));
        }

        @Override
        public boolean replace(String key, String expected, String next) {
            return whenAwake(() -> entries.replace(key, expected, next));
        }

        @Override
        public void put(String key, String value) {
            whenAwake(() -> {
                entries.put(key, value);
                return true;
            });
        }

        @Override
        public Supplier<Map<String, String>> scan() {
            return whenAwake(entries::scan);
        }
    };

    private synchronized <T> T whenAwake(Supplier<T> call) {
        awake.join();
        return call.get();
    }

    private static CompletableFuture<Integer> resultOf(Node node, Request request) {
        return node.inject(request.withDefaults(List.of(Avps.DESTINATION_REALM.of("example"))), "test")
                .thenApply(answer -> answer.resultCode().code());
    }

    @Test
    void everyRequestGets3004AndServiceResumes() throws IOException {
        Node node = TestNodes.create(
                SimulatedNode.config("listen=tcp://127.0.0.1:0"),
                threads,
                context ->
                        SessionLayer.inCluster(context, own -> JCacheProvider.join(own, grid, Duration.ofMillis(500))));
        AuthSessionMachine sessions =
                node.sessions().machine(AuthSessionMachine.class).orElseThrow();
        try {
            node.start(List.of(new HandlerBinding(
                    Application.parse("1"),
                    265,
                    null,
                    "logins",
                    false,
                    transaction -> threads.execute(() -> transaction.deliverTo(SimulatedNode::succeed)))));
            Request login = AaRequest.builder().sessionId("s").build();
            await().until(() -> resultOf(node, login).join() == 2001);

            awake = new CompletableFuture<>();
            assertThat(Stream.generate(() -> resultOf(node, SimulatedMember.str("s")))
                            .limit(5000)
                            .toList())
                    .map(CompletableFuture::join)
                    .containsOnly(3004);
            assertThat(resultOf(node, login).join()).isEqualTo(3004);
            assertThatThrownBy(() -> sessions.server().actions().abort("s")).isInstanceOf(SessionStoreException.class);

            awake.complete("");
            await().until(() -> resultOf(node, SimulatedMember.str("s")).join() == 2001);
        } finally {
            awake.complete("");
            node.close();
            threads.shutdown();
        }
    }
}

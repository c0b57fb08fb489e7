package org.diameterjca.jcache;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.hazelcast.cache.impl.HazelcastServerCachingProvider;
import com.hazelcast.config.XmlConfigBuilder;
import com.hazelcast.core.Hazelcast;
import com.hazelcast.core.HazelcastInstance;
import com.hazelcast.splitbrainprotection.SplitBrainProtectionException;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URL;
import java.net.URLClassLoader;
import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.cache.CacheManager;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.applications.auth.SessionStoreContract;
import org.diameterjca.core.cluster.KeyValueStore;
import org.diameterjca.core.extension.NodeContext;
import org.diameterjca.core.session.SessionLayer;
import org.diameterjca.core.session.shared.ClusterMembership;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

/** On a Hazelcast of the test's own, set up by the file that administrators get. */
class JCacheGridTest {
    private static final ClusterConfig CONFIG =
            new ClusterConfig("payara/CacheManager", "diameter-sessions", Duration.ofSeconds(1));

    private static HazelcastInstance hazelcast;
    private static CacheManager manager;

    private final KeyValueStore grid = JCacheGrid.of(manager, CONFIG.cache());

    @BeforeAll
    static void start() throws IOException {
        int port = freePort();
        hazelcast = member("hazelcast.xml", port, port);
        manager = new HazelcastServerCachingProvider(hazelcast).getCacheManager();
    }

    private static int freePort() throws IOException {
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return free.getLocalPort();
        }
    }

    private static HazelcastInstance member(String descriptor, int port, int portOfFirst) throws IOException {
        Properties values = new Properties();
        values.putAll(Map.of(
                "grid.address", "127.0.0.1", "grid.port", "" + port, "grid.members", "127.0.0.1:" + portOfFirst));
        return Hazelcast.newHazelcastInstance(new XmlConfigBuilder("../../descriptors/payara-micro/" + descriptor)
                .setProperties(values)
                .build()
                .setProperty("hazelcast.logging.type", "none"));
    }

    @Test
    void withSplitBrainProtectionOnlyAMajorityCanUseTheSessions() throws IOException {
        int port = freePort();
        HazelcastInstance first = member("hazelcast-protected.xml", port, port);
        HazelcastInstance second = member("hazelcast-protected.xml", freePort(), port);
        try {
            KeyValueStore guarded =
                    JCacheGrid.of(new HazelcastServerCachingProvider(first).getCacheManager(), CONFIG.cache());
            await().ignoreExceptions().until(() -> guarded.replace("k", null, "1"));
            second.getLifecycleService().terminate();
            await().atMost(Duration.ofMinutes(1))
                    .untilAsserted(() -> assertThatThrownBy(() -> guarded.get("k"))
                            .isInstanceOf(SplitBrainProtectionException.class));
        } finally {
            second.getLifecycleService().terminate();
            first.getLifecycleService().terminate();
        }
    }

    @AfterAll
    static void stop() {
        hazelcast.shutdown();
    }

    @Test
    void aChangeNeedsTheValueThatIsThere() {
        assertThat(grid.replace("k", null, "one é")).isTrue();
        assertThat(grid.replace("k", null, "two")).isFalse();
        assertThat(grid.replace("k", "other", "two")).isFalse();
        assertThat(grid.replace("k", "one é", "two")).isTrue();
        assertThat(grid.getAll(Set.of("k", "none"))).isEqualTo(Map.of("k", "two"));
        assertThat(grid.replace("k", "one é", null)).isFalse();
        assertThat(grid.replace("k", "two", null)).isTrue();
        assertThat(grid.get("k")).isNull();
    }

    @Test
    void nothingIsEvictedPastHazelcastsDefaultSize() {
        Map<String, String> entries =
                IntStream.range(0, 40_000).boxed().collect(Collectors.toMap(n -> "key" + n, n -> "1"));
        manager.<String, String>getCache(CONFIG.cache()).putAll(entries);
        assertThat(grid.getAll(entries.keySet()).size()).isEqualTo(entries.size());
    }

    @Test
    void aCacheThatWasClosedIsOpenedAgain() {
        grid.replace("kept", null, "1");
        manager.getCache(CONFIG.cache()).close();
        assertThat(grid.get("kept")).isEqualTo("1");
    }

    @Test
    void aWrongNameIsNamed() {
        assertThatThrownBy(() -> JCacheGrid.of(manager, "other").get("k"))
                .isInstanceOf(SessionStoreException.class)
                .hasMessageContaining("the grid has no cache other");
        assertThatThrownBy(() -> JCacheProvider.open(CONFIG).get("k"))
                .isInstanceOf(SessionStoreException.class)
                .hasMessageContaining("JNDI has no payara/CacheManager");
    }

    @Test
    void withoutJCacheTheProviderLoadsAndSaysSo() throws Exception {
        URL[] own = Stream.of(JCacheProvider.class, KeyValueStore.class, SessionStoreException.class)
                .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
                .toArray(URL[]::new);
        try (URLClassLoader bare = new URLClassLoader(own, ClassLoader.getPlatformClassLoader())) {
            Class<?> provider = bare.loadClass(JCacheProvider.class.getName());
            Method open = provider.getMethod("open", bare.loadClass(ClusterConfig.class.getName()));
            assertThatThrownBy(() -> open.invoke(null, (Object) null)).cause().hasMessageContaining("sees no JCache");
        }
    }

    @Nested
    class Contract extends SessionStoreContract {
        @Override
        protected Function<NodeContext, SessionLayer> layer() {
            manager.getCache(CONFIG.cache()).clear();
            return node -> SessionLayer.inCluster(node, context -> ClusterMembership.of(context, 1, threads -> grid));
        }
    }
}

package org.diameterjca.benchmarks;

import com.hazelcast.cache.impl.HazelcastServerCachingProvider;
import com.hazelcast.config.XmlConfigBuilder;
import com.hazelcast.core.Hazelcast;
import com.hazelcast.core.HazelcastInstance;
import com.zaxxer.hikari.HikariDataSource;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.diameterjca.core.cluster.KeyValueStore;
import org.diameterjca.core.session.SessionLayer;
import org.diameterjca.jcache.JCacheGrid;
import org.diameterjca.jcache.JCacheProvider;
import org.diameterjca.jdbc.JdbcStore;
import org.jspecify.annotations.Nullable;

/**
 * What a session costs on two Hazelcast members on loopback, beside the in-process store.
 * It takes hazelcast.xml, or a JDBC URL for that cost on PostgreSQL.
 */
public final class GridCost {
    private static final int OPEN = 20_000;
    private static final int THREADS = 16;

    /** A database commits the writes that wait together, so its rate depends on the callers. */
    private static final int MANY_THREADS = 64;

    /** Longer than an end is remembered, so that the sweep's work is in the figures. */
    private static final Duration WARM_UP = Duration.ofSeconds(20);

    private static final Duration MEASURE = Duration.ofSeconds(10);

    private final SessionServer server;
    private final AtomicLong next = new AtomicLong();

    private GridCost(SessionServer server) {
        this.server = server;
        server.ends().subscribe("benchmark", end -> {});
    }

    public static void main(String[] args) throws IOException {
        if (args[0].startsWith("jdbc:")) {
            onPostgreSql(args[0]);
            return;
        }
        double memoryRate;
        double memoryMicros;
        long memoryBytes;
        try (SessionServer server = new SessionServer(() -> Duration.ofHours(1))) {
            GridCost memory = new GridCost(server);
            memoryBytes = memory.bytesPerSession();
            memory.rate(THREADS, MEASURE);
            memoryRate = memory.rate(THREADS, MEASURE);
            memoryMicros = memory.medianLoginMicros();
        }
        List<HazelcastInstance> members = twoMembers(args[0]);
        Counted grid = new Counted(
                JCacheGrid.of(
                        new HazelcastServerCachingProvider(members.get(0)).getCacheManager(), "diameter-sessions"),
                new LongAdder());
        try (SessionServer server = new SessionServer(
                () -> Duration.ofHours(1),
                node -> SessionLayer.inCluster(node, own -> JCacheProvider.join(own, grid, Duration.ofSeconds(10))))) {
            GridCost shared = new GridCost(server);
            long bytes = shared.bytesPerSession();
            shared.rate(THREADS, WARM_UP);
            double micros = shared.medianLoginMicros();
            shared.rate(THREADS, WARM_UP);
            grid.calls().reset();
            Duration cpuBefore = cpuTime();
            double rate = shared.rate(THREADS, MEASURE);
            double sessions = rate * MEASURE.toSeconds();
            System.out.printf(
                    Locale.ROOT,
                    "memory_sessions/s=%.0f grid_sessions/s=%.0f cost_ratio=%.0f memory_login_us=%.1f "
                            + "grid_login_us=%.0f login_ratio=%.0f memory_bytes=%d grid_bytes=%d bytes_ratio=%.1f "
                            + "calls/session=%.1f cpu_us/session=%.0f grid_sessions/s_on_64=%.0f%n",
                    memoryRate,
                    rate,
                    memoryRate / rate,
                    memoryMicros,
                    micros,
                    micros / memoryMicros,
                    memoryBytes,
                    bytes,
                    (double) bytes / memoryBytes,
                    grid.calls().sum() / sessions,
                    cpuTime().minus(cpuBefore).toNanos() / 1000.0 / sessions,
                    shared.rate(MANY_THREADS, WARM_UP));
        } finally {
            Hazelcast.shutdownAll();
        }
    }

    private static Duration cpuTime() {
        return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
    }

    private static void onPostgreSql(String url) throws IOException {
        try (HikariDataSource pool = new HikariDataSource()) {
            pool.setJdbcUrl(url);
            try (SessionServer server = new SessionServer(
                    () -> Duration.ofHours(1),
                    node -> SessionLayer.inCluster(node, own -> JdbcStore.join(own, () -> pool)))) {
                GridCost durable = new GridCost(server);
                durable.next.set(System.currentTimeMillis() * 1000);
                LongStream.range(0, OPEN).parallel().forEach(any -> server.login(durable.next.getAndIncrement()));
                durable.rate(THREADS, WARM_UP);
                System.out.printf(
                        Locale.ROOT,
                        "database_sessions/s=%.0f database_sessions/s_on_64=%.0f database_login_us=%.0f%n",
                        durable.rate(THREADS, MEASURE),
                        durable.rate(MANY_THREADS, WARM_UP.plus(MEASURE)),
                        durable.medianLoginMicros());
            }
        }
    }

    private static List<HazelcastInstance> twoMembers(String file) throws IOException {
        List<String> ports;
        try (ServerSocket one = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                ServerSocket two = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            ports = List.of(Integer.toString(one.getLocalPort()), Integer.toString(two.getLocalPort()));
        }
        List<HazelcastInstance> members = new ArrayList<>();
        for (String port : ports) {
            Properties values = new Properties();
            values.setProperty("grid.address", "127.0.0.1");
            values.setProperty("grid.port", port);
            values.setProperty("grid.members", "127.0.0.1:" + ports.get(0) + ",127.0.0.1:" + ports.get(1));
            members.add(Hazelcast.newHazelcastInstance(new XmlConfigBuilder(file)
                    .setProperties(values)
                    .build()
                    .setProperty("hazelcast.logging.type", "none")));
        }
        if (members.get(0).getCluster().getMembers().size() != 2) {
            Hazelcast.shutdownAll();
            throw new IllegalStateException("The two members did not find each other");
        }
        return members;
    }

    /** Opens the standing sessions, and measures the second half. */
    private long bytesPerSession() {
        LongStream.range(0, OPEN / 2).parallel().forEach(server::login);
        long before = liveHeap();
        LongStream.range(OPEN / 2, OPEN).parallel().forEach(server::login);
        next.set(OPEN);
        return (liveHeap() - before) / (OPEN / 2);
    }

    /** As the collector left it: the heap's present use has each thread's allocation buffer in it. */
    private static long liveHeap() {
        System.gc();
        return ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP)
                .mapToLong(pool -> pool.getCollectionUsage().getUsed())
                .sum();
    }

    /** Whole sessions a second: a login, its STR, and the telling of its end. */
    private double rate(int threads, Duration time) {
        long first = next.get();
        long end = System.nanoTime() + time.toNanos();
        Runnable work = () -> {
            while (System.nanoTime() < end) {
                long number = next.getAndIncrement();
                server.login(number);
                server.logout(number);
            }
        };
        CompletableFuture.allOf(Stream.generate(() -> CompletableFuture.runAsync(work, Traffic::daemon))
                        .limit(threads)
                        .toArray(CompletableFuture<?>[]::new))
                .join();
        return (double) (next.get() - first) / time.toSeconds();
    }

    private double medianLoginMicros() {
        List<Long> times = new ArrayList<>();
        for (int i = 0; i < 2000; i++) {
            long number = next.getAndIncrement();
            long start = System.nanoTime();
            server.login(number);
            times.add(System.nanoTime() - start);
            server.logout(number);
        }
        return Traffic.percentile(times, 0.5);
    }

    private record Counted(KeyValueStore grid, LongAdder calls) implements KeyValueStore {
        @Override
        public @Nullable String get(String key) {
            calls.increment();
            return grid.get(key);
        }

        @Override
        public Map<String, String> getAll(Set<String> keys) {
            calls.increment();
            return grid.getAll(keys);
        }

        @Override
        public boolean replace(String key, @Nullable String expected, @Nullable String next) {
            calls.increment();
            return grid.replace(key, expected, next);
        }

        @Override
        public @Nullable Future<Boolean> startReplace(String key, @Nullable String expected, @Nullable String next) {
            Future<Boolean> started = grid.startReplace(key, expected, next);
            calls.add(started == null ? 0 : 1);
            return started;
        }

        @Override
        public void put(String key, @Nullable String value) {
            calls.increment();
            grid.put(key, value);
        }

        @Override
        public Supplier<Map<String, String>> scan() {
            Supplier<Map<String, String>> pages = grid.scan();
            return () -> {
                calls.increment();
                return pages.get();
            };
        }
    }
}

package org.diameterjca.testkit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.diameterjca.api.DiameterConnection;
import org.diameterjca.api.DiameterConnectionFactory;
import org.diameterjca.api.Dictionary;
import org.diameterjca.runtime.Environment;
import org.diameterjca.runtime.embedded.EmbeddedRuntime;

/**
 * A node for a bean's tests. It runs the real routing, validation, duplicate detection, sessions and RADIUS gateway,
 * but in memory, on a clock that stands still until the test {@linkplain #advance moves it}. Handlers are plain
 * objects, as in {@link org.diameterjca.embedded.DiameterNode}.
 *
 * <p>Unless the test says otherwise, it is aaa.example.com in the realm example.com, and it admits every peer.
 */
public final class TestNode implements DiameterConnectionFactory, AutoCloseable {
    static final String RADIUS_SECRET = "test-kit";

    /** A handler whose thread has waited for this long is taken to wait for the test. */
    private static final Duration BLOCKED_AFTER = Duration.ofMillis(200);

    private static final long POLL_NANOS = 50_000;

    private final EmbeddedRuntime runtime;
    private final Instant start;
    private final MemoryNetwork.Medium medium = new MemoryNetwork.Medium();
    private final TestThreads threads = new TestThreads();
    private final Deque<Runnable> peers = new ConcurrentLinkedDeque<>();
    private final AtomicInteger nasCount = new AtomicInteger();
    private final AtomicBoolean closed = new AtomicBoolean();

    private TestNode(EmbeddedRuntime runtime, Instant start) {
        this.runtime = runtime;
        this.start = start;
    }

    /** Starts a node with these handlers and the default settings. */
    public static TestNode start(Object... handlers) {
        Builder builder = builder();
        Stream.of(handlers).forEach(builder::handler);
        return builder.start();
    }

    /** A builder for one node. */
    public static Builder builder() {
        return new Builder();
    }

    /** What a bean gets from its connection factory. */
    @Override
    public DiameterConnection connect() {
        return runtime.connect();
    }

    /** The node's clock, in UTC. Give it to a bean that reads the time. */
    public Clock clock() {
        InstantSource source = () -> start.plusNanos(medium.loop.nanoTime());
        return source.withZone(ZoneOffset.UTC);
    }

    /**
     * Moves the clock. Timers run out in their order, and the handlers that they call have returned when this does.
     * Waits of under a second, such as a {@code requestTimeout} of 100ms, also end by themselves.
     */
    public void advance(Duration time) {
        if (time.isNegative()) {
            throw new IllegalArgumentException("The clock can't go back by " + time.negated());
        }
        long end = Math.addExact(medium.loop.nanoTime(), time.toNanos());
        boolean arrived = false;
        while (!arrived) {
            int blocked = settle();
            arrived = onLoop(() -> medium.loop.advanceTo(end, () -> threads.busyQueues() != blocked));
        }
        settle();
    }

    /** Waits until the node has nothing left to do, and returns how many queues have a handler that is blocked. */
    int settle() {
        long begun = System.nanoTime();
        long lastActive = begun;
        while (!onLoop(() -> threads.busyQueues() == 0 && !medium.loop.hasTasks())) {
            long now = System.nanoTime();
            lastActive = threads.threads.areAllWaiting() ? lastActive : now;
            if (now - lastActive > BLOCKED_AFTER.toNanos()) {
                return threads.busyQueues();
            }
            if (now - begun > Transport.PATIENCE.toNanos()) {
                throw Transport.late(() -> "A handler is still running");
            }
            LockSupport.parkNanos(POLL_NANOS);
        }
        return 0;
    }

    private boolean onLoop(BooleanSupplier question) {
        return Transport.get(medium.loop.ask(question), () -> "The node's event loop is busy");
    }

    Environment environment() {
        return new Environment(threads, (config, same) -> medium.join(config), clock(), null, started -> {});
    }

    int nextNasNumber() {
        return nasCount.incrementAndGet();
    }

    Dictionary dictionary() {
        return runtime.runtime().config().dictionary();
    }

    void onClose(Runnable peer) {
        peers.push(peer);
    }

    /** Stops the node, and the peers that are still connected to it. It may be called again. */
    @Override
    public void close() {
        if (closed.getAndSet(true)) {
            return;
        }
        List<AssertionError> failures = new ArrayList<>();
        for (Runnable peer : peers) {
            try {
                peer.run();
            } catch (AssertionError e) {
                failures.add(e);
            }
        }
        runtime.close();
        medium.loop.stop();
        threads.threads.join(Transport.PATIENCE);
        if (!failures.isEmpty()) {
            throw failures.get(0);
        }
    }

    /** Sets up one node. Among settings and files, a later call overrides an earlier one. */
    public static final class Builder {
        private static final String DEFAULTS = "originHost=aaa.example.com originRealm=example.com acceptPeers=*";
        private static final String FIXED =
                "listen=tcp://127.0.0.1 shutdownTimeout=900ms radiusListen=auth://127.0.0.1 acct://127.0.0.1 "
                        + "radiusClient.test-nas.address=198.18.0.0/16 radiusClient.test-nas.secret=" + RADIUS_SECRET;

        private final EmbeddedRuntime runtime = new EmbeddedRuntime();
        private final List<Object> handlers = new ArrayList<>();
        private final List<Object> provided = new ArrayList<>();
        private Instant start = Instant.now().truncatedTo(ChronoUnit.SECONDS);

        private Builder() {
            runtime.configure(source -> source.addInline(DEFAULTS, "the test kit"));
        }

        /**
         * Sets one of the adapter's settings. The kit overrides the ports to listen on, and {@code shutdownTimeout}.
         */
        public Builder set(String name, String value) {
            Objects.requireNonNull(value, name);
            runtime.configure(source -> source.set(name, value, "set()"));
            return this;
        }

        /** Adds a file of settings. */
        public Builder configFile(Path file) {
            Objects.requireNonNull(file, "file");
            runtime.configure(source -> source.addFile(file));
            return this;
        }

        /** See {@link org.diameterjca.embedded.DiameterNode.Builder#handler(Object)}. */
        public Builder handler(Object handler) {
            return handler(handler, Map.of());
        }

        /** Like {@link #handler(Object)}, with activation properties that override the annotation's. */
        public Builder handler(Object handler, Map<String, String> activationProperties) {
            runtime.addHandler(handler, activationProperties, false);
            handlers.add(handler);
            return this;
        }

        /**
         * Provides objects for the empty fields with {@code @Inject}, {@code @EJB} or {@code @Resource}, by their type.
         * The fields of the handlers are filled, and those of these objects. No life-cycle method or interceptor is
         * called.
         */
        public Builder provide(Object... objects) {
            provided.addAll(List.of(objects));
            return this;
        }

        /** Where the clock begins. By default that is the present, in whole seconds. */
        public Builder startingAt(Instant time) {
            start = Objects.requireNonNull(time, "time");
            return this;
        }

        /** The node's connection factory, for a handler's constructor. It works once the node has started. */
        public DiameterConnectionFactory connectionFactory() {
            return runtime;
        }

        /**
         * Starts the node.
         *
         * @throws IllegalArgumentException if a setting or a handler is wrong; the message names each fault
         */
        public TestNode start() {
            runtime.configure(source -> source.addInline(FIXED, "the test kit"));
            List<Object> values = new ArrayList<>(provided);
            if (values.stream().noneMatch(DiameterConnectionFactory.class::isInstance)) {
                values.add(runtime);
            }
            Stream.concat(handlers.stream(), provided.stream()).forEach(target -> Injection.fill(target, values));
            TestNode node = new TestNode(runtime, start);
            try {
                runtime.start(node.environment());
                return node;
            } catch (IOException e) {
                node.close();
                throw new UncheckedIOException(e.getMessage(), e);
            } catch (RuntimeException e) {
                node.close();
                throw e;
            }
        }
    }
}

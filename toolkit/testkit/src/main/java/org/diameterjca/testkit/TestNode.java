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
 * An in-memory node for testing beans, with no application server and no sockets. It runs the real routing, validation,
 * duplicate detection, sessions and RADIUS gateway.
 *
 * <p>Start it with {@link #start} or {@link #builder}, and close it after the test. Send it requests with a
 * {@link TestNas}, and answer the requests that its beans send with a {@link ScriptedServer}. Its clock stands still
 * until the test calls {@link #advance}, so a test of a timeout does not have to sleep.
 *
 * <p>Handlers are plain objects, as in {@link org.diameterjca.embedded.DiameterNode}. They run on the node's threads,
 * with no transactions, interceptors or life-cycle callbacks. By default, the node is aaa.example.com in the realm
 * example.com, and accepts every peer.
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

    /** Returns a builder for one node. */
    public static Builder builder() {
        return new Builder();
    }

    /** Returns a connection like the one that a bean gets from its connection factory. */
    @Override
    public DiameterConnection connect() {
        return runtime.connect();
    }

    /** Returns the node's clock, in UTC. Pass it to any bean that reads the time. */
    public Clock clock() {
        InstantSource source = () -> start.plusNanos(medium.loop.nanoTime());
        return source.withZone(ZoneOffset.UTC);
    }

    /**
     * Moves the clock forward. Timers fire in order, and the handlers that they trigger have returned by the time this
     * method does. Timers of less than a second, such as a {@code requestTimeout} of 100ms, also fire without this
     * call.
     *
     * @throws IllegalArgumentException if the time is negative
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

    /** Stops the node, and closes the test peers that are still connected. Calling it more than once is harmless. */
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

    /** Configures and starts one node. If a setting is given more than once, the later call takes precedence. */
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

        /** Adds a configuration file. */
        public Builder configFile(Path file) {
            Objects.requireNonNull(file, "file");
            runtime.configure(source -> source.addFile(file));
            return this;
        }

        /** Adds a handler, as {@link org.diameterjca.embedded.DiameterNode.Builder#handler(Object)} does. */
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
         * Provides objects for dependency injection. They are assigned by type to null fields that are annotated with
         * {@code @Inject}, {@code @EJB} or {@code @Resource}, both in the handlers and in the provided objects
         * themselves. No life-cycle callbacks or interceptors are run.
         */
        public Builder provide(Object... objects) {
            provided.addAll(List.of(objects));
            return this;
        }

        /** Sets the initial time of the node's clock. The default is the current time, truncated to whole seconds. */
        public Builder startingAt(Instant time) {
            start = Objects.requireNonNull(time, "time");
            return this;
        }

        /**
         * Returns the node's connection factory, to pass to a handler's constructor. It can be used once the node has
         * started.
         */
        public DiameterConnectionFactory connectionFactory() {
            return runtime;
        }

        /**
         * Starts the node.
         *
         * @throws IllegalArgumentException if a setting or a handler is invalid; the message lists every error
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

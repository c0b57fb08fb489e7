package org.diameterjca.embedded;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Executor;
import javax.sql.DataSource;
import org.diameterjca.api.DiameterConnection;
import org.diameterjca.api.DiameterConnectionFactory;
import org.diameterjca.api.Dictionary;
import org.diameterjca.core.transport.ListenAddress;
import org.diameterjca.runtime.Environment;
import org.diameterjca.runtime.embedded.EmbeddedRuntime;
import org.diameterjca.runtime.embedded.OwnThreads;
import org.jspecify.annotations.Nullable;

/**
 * A running Diameter node with no application server. It has the adapter's settings, sessions and connections, and its
 * handlers are plain objects with {@link org.diameterjca.api.OnRequest} methods. Any thread may use it, and several
 * nodes can run in one JVM.
 */
public final class DiameterNode implements DiameterConnectionFactory, AutoCloseable {
    private static final Duration THREADS_END_WITHIN = Duration.ofSeconds(5);

    private final EmbeddedRuntime runtime;
    private final OwnThreads threads;

    private DiameterNode(EmbeddedRuntime runtime, OwnThreads threads) {
        this.runtime = runtime;
        this.threads = threads;
    }

    /** A builder for one node. */
    public static Builder builder() {
        return new Builder();
    }

    /** A handle for sending and for sessions. It is cheap, and opens no socket. */
    @Override
    public DiameterConnection connect() {
        return runtime.connect();
    }

    /** The entries of {@code listen} that are open, with their real ports, like {@code tcp://127.0.0.1:3868}. */
    public List<String> listening() {
        return runtime.runtime().node().listening().stream()
                .map(ListenAddress::toString)
                .toList();
    }

    /**
     * Lets the handlers finish for at most {@code shutdownTimeout}, disconnects the peers, and frees every port and
     * thread. It may be called again.
     */
    @Override
    public void close() {
        runtime.close();
        threads.join(THREADS_END_WITHIN);
    }

    /** Sets up one node. Among settings and files, a later call overrides an earlier one. */
    public static final class Builder {
        private final EmbeddedRuntime runtime = new EmbeddedRuntime();
        private @Nullable Executor executor;
        private @Nullable DataSource dataSource;

        private Builder() {}

        /** Sets one of the adapter's settings, such as {@code originHost}. */
        public Builder set(String name, String value) {
            Objects.requireNonNull(value, name);
            runtime.configure(source -> source.set(name, value, "set()"));
            return this;
        }

        /** Adds a file of settings. The node takes on changes to it, as the adapter does. */
        public Builder configFile(Path file) {
            Objects.requireNonNull(file, "file");
            runtime.configure(source -> source.addFile(file));
            return this;
        }

        /**
         * Adds an object with {@code @OnRequest}, {@code @OnSessionEnd} or {@code @OnPeerChange} methods. Up to {@code
         * concurrency} threads call it at once, in no transaction. The activation properties of its {@code
         * MessageDriven} annotation apply, and its empty {@link DiameterConnectionFactory} fields are filled.
         */
        public Builder handler(Object handler) {
            return handler(handler, Map.of());
        }

        /** Like {@link #handler(Object)}, with activation properties that override the annotation's. */
        public Builder handler(Object handler, Map<String, String> activationProperties) {
            runtime.addHandler(handler, activationProperties, false);
            return this;
        }

        /**
         * Adds an object whose {@code @OnRequest} methods each return one answer and never wait for anything. They run
         * on the I/O threads, which is faster; a call that blocks holds up every peer of its thread.
         */
        public Builder nonBlockingHandler(Object handler) {
            runtime.addHandler(handler, Map.of(), true);
            return this;
        }

        /**
         * Takes every thread from this executor, which the node does not shut down. Tasks run for long, so each needs
         * a thread at once, as in a cached thread pool. By default the node starts threads that keep the JVM alive.
         */
        public Builder executor(Executor threads) {
            executor = Objects.requireNonNull(threads, "executor");
            return this;
        }

        /** Keeps the sessions in this database, as {@code sessionDataSource} does in a server. */
        public Builder dataSource(DataSource source) {
            dataSource = Objects.requireNonNull(source, "source");
            return this;
        }

        /** The node's connection factory, for a handler's constructor. It works once the node has started. */
        public DiameterConnectionFactory connectionFactory() {
            return runtime;
        }

        /**
         * The dictionary that the settings so far give, for a handler's constructor.
         *
         * @throws IllegalArgumentException if the settings are wrong
         */
        public Dictionary dictionary() {
            return runtime.readSettings().initial().dictionary();
        }

        /**
         * Deploys the handlers, opens the ports and begins to dial the peers. If it throws, nothing is left running.
         *
         * @throws IllegalArgumentException if a setting or a handler is wrong; the message names each fault
         * @throws IOException if a port or a file can't be opened
         */
        public DiameterNode start() throws IOException {
            OwnThreads own = new OwnThreads(false);
            try {
                runtime.start(Environment.of(Objects.requireNonNullElse(executor, own))
                        .withDataSource(dataSource));
            } catch (IOException | RuntimeException e) {
                own.join(THREADS_END_WITHIN);
                throw e;
            }
            return new DiameterNode(runtime, own);
        }
    }
}

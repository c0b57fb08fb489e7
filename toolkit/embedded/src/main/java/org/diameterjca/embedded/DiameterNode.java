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
import org.diameterjca.runtime.embedded.ThreadPerTaskExecutor;
import org.jspecify.annotations.Nullable;

/**
 * A Diameter node that runs in any Java program, without an application server. It has the same settings, sessions and
 * {@link DiameterConnection} as the resource adapter.
 *
 * <p>Configure it with {@link #builder}, add handlers, and call {@link Builder#start}. A handler is a plain object with
 * {@link org.diameterjca.api.OnRequest} methods. Unlike a message-driven bean, one handler object is called by several
 * threads at once and outside any transaction. It must therefore be thread-safe, and commit its own work before it
 * returns an answer.
 *
 * <p>Use {@link #connect} to send requests, and {@link #close} to stop the node. The node is thread-safe, and several
 * nodes can run in one JVM.
 */
public final class DiameterNode implements DiameterConnectionFactory, AutoCloseable {
    private static final Duration THREADS_END_WITHIN = Duration.ofSeconds(5);

    private final EmbeddedRuntime runtime;
    private final ThreadPerTaskExecutor threads;

    private DiameterNode(EmbeddedRuntime runtime, ThreadPerTaskExecutor threads) {
        this.runtime = runtime;
        this.threads = threads;
    }

    /** Returns a builder for one node. */
    public static Builder builder() {
        return new Builder();
    }

    /** Returns a handle for sending requests and managing sessions. This is cheap, and does not open a socket. */
    @Override
    public DiameterConnection connect() {
        return runtime.connect();
    }

    /**
     * Returns the addresses on which the node is listening, such as {@code tcp://127.0.0.1:3868}. They have the actual
     * port, even if the setting {@code listen} gave port 0.
     */
    public List<String> listening() {
        return runtime.runtime().node().listening().stream()
                .map(ListenAddress::toString)
                .toList();
    }

    /**
     * Stops the node. It waits up to {@code shutdownTimeout} for the handlers to finish, disconnects the peers, and
     * releases all ports and threads. Calling it more than once is harmless.
     */
    @Override
    public void close() {
        runtime.close();
        threads.join(THREADS_END_WITHIN);
    }

    /** Configures and starts one node. If a setting is given more than once, the later call takes precedence. */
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

        /** Adds a configuration file. The node reloads the file when it changes, as the adapter does. */
        public Builder configFile(Path file) {
            Objects.requireNonNull(file, "file");
            runtime.configure(source -> source.addFile(file));
            return this;
        }

        /**
         * Adds an object that has {@code @OnRequest}, {@code @OnSessionEnd} or {@code @OnPeerChange} methods. Up to
         * {@code concurrency} threads call it at once, outside any transaction. If its class is annotated with
         * {@code @MessageDriven}, those activation properties apply. Its {@link DiameterConnectionFactory} fields that
         * are null are set to this node's factory.
         */
        public Builder handler(Object handler) {
            return handler(handler, Map.of());
        }

        /** Like {@link #handler(Object)}, with activation properties that override those of the annotation. */
        public Builder handler(Object handler, Map<String, String> activationProperties) {
            runtime.addHandler(handler, activationProperties, false);
            return this;
        }

        /**
         * Adds an object whose {@code @OnRequest} methods run directly on the I/O threads, which is faster. Each method
         * must return a single answer and must never block, because a blocked call stalls every peer on that thread.
         */
        public Builder nonBlockingHandler(Object handler) {
            runtime.addHandler(handler, Map.of(), true);
            return this;
        }

        /**
         * Makes the node run all its threads on this executor, which it does not shut down. The tasks are long-running,
         * so the executor must start each one immediately, as a cached thread pool does. By default, the node starts
         * its own threads, which keep the JVM alive.
         */
        public Builder executor(Executor threads) {
            executor = Objects.requireNonNull(threads, "executor");
            return this;
        }

        /**
         * Stores the sessions in this database, as the setting {@code sessionDataSource} does in an application server.
         */
        public Builder dataSource(DataSource source) {
            dataSource = Objects.requireNonNull(source, "source");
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
         * Returns the dictionary for the settings given so far, to pass to a handler's constructor.
         *
         * @throws IllegalArgumentException if a setting is invalid
         */
        public Dictionary dictionary() {
            return runtime.readSettings().initial().dictionary();
        }

        /**
         * Deploys the handlers, opens the listening ports, and starts connecting to the configured peers. It does not
         * wait for those connections. If it throws, nothing is left running.
         *
         * @throws IllegalArgumentException if a setting or a handler is invalid; the message lists every error
         * @throws IOException if a port or a file can't be opened
         */
        public DiameterNode start() throws IOException {
            ThreadPerTaskExecutor own = new ThreadPerTaskExecutor(false);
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

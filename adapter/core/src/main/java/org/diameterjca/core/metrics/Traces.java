package org.diameterjca.core.metrics;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.diameterjca.api.Command;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Message;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.transport.Link;

/** The peers whose messages are being written to files. */
public final class Traces {

    private static final int MAX_TRACES = 16;
    private static final long SMALLEST = 1024;

    private final Clock clock;
    private final NodeConfig config;
    private final Map<String, Trace> byHost = new ConcurrentHashMap<>();
    private final Set<Long> sentCommands = ConcurrentHashMap.newKeySet();
    private volatile boolean any;
    /** The node's dictionary, with the secrets of the generated commands that it has served or sent. */
    private volatile Dictionary secrets;

    Traces(Clock clock, NodeConfig config) {
        this.config = config;
        this.clock = clock;
        this.secrets = config.dictionary();
    }

    /** For the command of a handler that is being deployed. */
    public synchronized void hideSecretsOf(Command command) {
        secrets = secrets.withSecretsOf(command.dictionary());
    }

    /** For the command of a request that is being sent. Only the first such request costs anything. */
    public void hideSecretsOnceOf(Command command) {
        long key = command.applicationId() << 24 | command.code();
        if (!sentCommands.contains(key)) {
            hideSecretsOf(command);
            sentCommands.add(key);
        }
    }

    /** Called for every message, on a loop. The host is in lower case. */
    public void note(String host, Link link, Message message, boolean sent) {
        Trace trace = any ? byHost.get(host) : null;
        if (trace != null) {
            trace.offer(new Trace.Seen(clock.instant(), link, message, sent));
        }
    }

    /** Makes a new file, which one of the {@code threads} writes until it has {@code maxSize} octets. */
    public synchronized void start(String host, Path file, long maxSize, Executor threads) throws IOException {
        if (maxSize < SMALLEST) {
            throw new IllegalArgumentException("The size of a trace must be positive");
        }
        Trace running = byHost.get(host);
        if (running != null) {
            throw new IllegalArgumentException(host + " is being traced already, to " + running.file());
        }
        if (byHost.size() == MAX_TRACES) {
            throw new IllegalArgumentException(MAX_TRACES + " peers are being traced, which is the limit");
        }
        Trace trace = new Trace(host, file, maxSize, config, () -> secrets);
        byHost.put(host, trace);
        any = true;
        try {
            threads.execute(() -> trace.write(() -> forget(host, trace)));
        } catch (RejectedExecutionException e) {
            forget(host, trace);
            trace.abandon();
            throw e;
        }
    }

    /** Waits until the file is whole, and says what it holds. */
    public String stop(String host) {
        Trace trace = byHost.get(host);
        if (trace == null) {
            throw new IllegalArgumentException(host + " is not being traced; a trace ends when its file is full");
        }
        return trace.stop();
    }

    public void stopAll() {
        byHost.values().forEach(Trace::stop);
    }

    /** By host. */
    public Map<String, Path> files() {
        Map<String, Path> files = new TreeMap<>();
        byHost.forEach((host, trace) -> files.put(host, trace.file()));
        return files;
    }

    private synchronized void forget(String host, Trace trace) {
        byHost.remove(host, trace);
        any = !byHost.isEmpty();
    }
}

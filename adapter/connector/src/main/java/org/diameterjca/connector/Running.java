package org.diameterjca.connector;

import jakarta.resource.spi.BootstrapContext;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.diameterjca.api.RecordStatus;
import org.diameterjca.api.Request;
import org.diameterjca.stack.Node;
import org.diameterjca.stack.accounting.Recorder;
import org.diameterjca.stack.config.LiveConfig;
import org.diameterjca.stack.config.NodeConfig;
import org.diameterjca.stack.management.Management;
import org.diameterjca.stack.session.Sessions;

/**
 * What exists between the adapter's start and stop.
 *
 * @param stops how to stop each part, in the order in which they must
 */
record Running(
        Node node,
        BootstrapContext context,
        Executor threads,
        Callbacks callbacks,
        Sessions sessions,
        Recorder recorder,
        List<Runnable> stops) {
    static Running start(LiveConfig live, BootstrapContext context) throws IOException {
        NodeConfig config = live.initial();
        Executor threads = new WorkManagerExecutor(context.getWorkManager());
        Duration patience = config.timers().shutdown();
        List<Runnable> stops = new ArrayList<>();
        try {
            Callbacks callbacks = new Callbacks(
                    threads,
                    config.limits().pendingRequests(),
                    config.sessions().maxSessions());
            stops.add(() -> callbacks.stop(patience));
            Node node = Node.start(config, threads, starting -> {
                starting.awaitHandlers();
                return List.of();
            });
            stops.add(0, node::close);
            node.follow(live);
            Recorder recorder = Recorder.start(node, threads);
            stops.add(1, recorder::stop);
            Sessions sessions = Sessions.start(node, threads, recorder);
            stops.add(1, sessions::stop);
            stops.add(Management.register(node, threads)::close);
            return new Running(node, context, threads, callbacks, sessions, recorder, List.copyOf(stops));
        } catch (IOException | RuntimeException e) {
            stops.forEach(Runnable::run);
            throw e;
        }
    }

    NodeConfig.Timers timers() {
        return node.config().timers();
    }

    CompletableFuture<RecordStatus> record(Request record) {
        return recorder.record(record, true, answer -> {});
    }

    void stop() {
        stops.forEach(Runnable::run);
    }
}

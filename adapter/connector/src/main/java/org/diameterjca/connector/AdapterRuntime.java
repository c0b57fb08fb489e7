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
import org.diameterjca.stack.accounting.AccountingClient;
import org.diameterjca.stack.config.NodeConfig;
import org.diameterjca.stack.config.source.LiveConfig;
import org.diameterjca.stack.management.MBeanRegistration;
import org.diameterjca.stack.peer.config.PeerSettings;
import org.diameterjca.stack.peer.config.Timers;
import org.diameterjca.stack.session.SessionLayer;
import org.diameterjca.stack.session.SessionSettings;

/**
 * What exists between the adapter's start and stop.
 *
 * @param stops how to stop each part, in the order in which they must
 */
record AdapterRuntime(
        Node node,
        BootstrapContext context,
        Executor threads,
        CallbackExecutor callbacks,
        SessionLayer sessions,
        AccountingClient accountingClient,
        List<Runnable> stops) {
    static AdapterRuntime start(LiveConfig live, BootstrapContext context) throws IOException {
        NodeConfig config = live.initial();
        Executor threads = new WorkManagerExecutor(context.getWorkManager());
        Duration patience = config.get(Timers.SHUTDOWN_TIMEOUT);
        List<Runnable> stops = new ArrayList<>();
        try {
            CallbackExecutor callbacks = new CallbackExecutor(
                    threads, config.get(PeerSettings.MAX_PENDING_REQUESTS), config.get(SessionSettings.MAX_SESSIONS));
            stops.add(() -> callbacks.stop(patience));
            Node node = Node.start(config, threads, starting -> {
                starting.awaitHandlers();
                return List.of();
            });
            stops.add(0, node::close);
            node.follow(live);
            AccountingClient accountingClient = AccountingClient.start(node, threads);
            stops.add(1, accountingClient::stop);
            SessionLayer sessions = SessionLayer.start(node, threads, accountingClient);
            stops.add(1, sessions::stop);
            stops.add(MBeanRegistration.register(node, threads)::close);
            return new AdapterRuntime(
                    node, context, threads, callbacks, sessions, accountingClient, List.copyOf(stops));
        } catch (IOException | RuntimeException e) {
            stops.forEach(Runnable::run);
            throw e;
        }
    }

    NodeConfig config() {
        return node.config();
    }

    CompletableFuture<RecordStatus> record(Request record) {
        return accountingClient.record(record, true, answer -> {});
    }

    void stop() {
        stops.forEach(Runnable::run);
    }
}

package org.diameterjca.core.extension;

import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.random.RandomGenerator;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Request;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.local.LocalNode;
import org.diameterjca.core.local.LocalRequestSource;
import org.diameterjca.core.metrics.NodeMonitor;
import org.diameterjca.core.routing.inbound.HandlerRegistry;
import org.diameterjca.core.routing.outbound.RequestOriginator;
import org.diameterjca.core.routing.outbound.Router;
import org.diameterjca.core.transport.Network;

/**
 * The node as its extensions and session machines see it. They are made while the node is, so their constructors may
 * use only the first four methods.
 */
public interface NodeContext {
    LocalNode local();

    Network network();

    Clock clock();

    /** It is safe for several threads. */
    RandomGenerator random();

    Router router();

    HandlerRegistry handlers();

    RequestOriginator originator();

    /**
     * Completes a request and routes it like a peer's: to a handler here, or else by any route. The result never fails,
     * since every failure is an answer. It completes on any thread. The caller bounds how many are under way.
     */
    CompletableFuture<Answer> inject(Request request, LocalRequestSource source);

    /** For a source with no limits, which the name stands for in the log. */
    default CompletableFuture<Answer> inject(Request request, String name) {
        return inject(request, LocalRequestSource.unlimited(name, network().nextLoop(), config()));
    }

    default NodeConfig config() {
        return local().config();
    }

    default NodeMonitor monitor() {
        return local().monitor();
    }

    /** Completes a request of this node's own, and sends it: see {@link RequestOriginator#send}. */
    default CompletableFuture<Answer> send(Request request, Duration timeout) {
        return originator().send(originator().complete(request), timeout);
    }
}

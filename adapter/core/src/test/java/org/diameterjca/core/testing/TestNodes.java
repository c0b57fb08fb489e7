package org.diameterjca.core.testing;

import java.io.IOException;
import java.security.SecureRandom;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.extension.NodeContext;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.session.SessionLayer;
import org.diameterjca.core.transport.NettyNetwork;

/** Starts nodes on the real network. */
public final class TestNodes {
    private TestNodes() {}

    /** With no sessions. */
    public static Node start(NodeConfig config, Executor threads) throws IOException {
        return start(config, threads, List.of());
    }

    public static Node start(NodeConfig config, Executor threads, List<HandlerBinding> bindings) throws IOException {
        return create(config, threads, SessionLayer::none).start(bindings);
    }

    /** The caller starts it. */
    public static Node create(NodeConfig config, Executor threads, Function<NodeContext, SessionLayer> sessions)
            throws IOException {
        return Node.create(config, new NettyNetwork(config, threads), Clock.systemUTC(), new SecureRandom(), sessions);
    }
}

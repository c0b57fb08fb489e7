package org.diameterjca.runtime;

import java.io.IOException;
import java.time.Clock;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.transport.NettyNetwork;
import org.diameterjca.core.transport.Network;
import org.jspecify.annotations.Nullable;

/**
 * What a host gives its node.
 *
 * @param threads where every thread comes from
 * @param dataSource for sessions, in place of the one that a setting names
 * @param deployer deploys the handlers that must be there for the first connection
 */
public record Environment(
        Executor threads,
        NetworkFactory network,
        Clock clock,
        @Nullable DataSource dataSource,
        Consumer<NodeRuntime> deployer) {
    /** Makes the network of a node, which then owns it. */
    public interface NetworkFactory {
        Network open(NodeConfig config, Executor threads) throws IOException;
    }

    /** Real sockets, and the system's clock. */
    public static Environment of(Executor threads) {
        return new Environment(threads, NettyNetwork::new, Clock.systemUTC(), null, runtime -> {});
    }

    public Environment withDataSource(@Nullable DataSource source) {
        return new Environment(threads, network, clock, source, deployer);
    }

    public Environment withDeployer(Consumer<NodeRuntime> next) {
        return new Environment(threads, network, clock, dataSource, next);
    }
}

package org.diameterjca.stack.routing;

import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.diameterjca.stack.discovery.Discovery;
import org.diameterjca.stack.overload.DoicReactingNode;
import org.diameterjca.stack.peer.PeerTable;
import org.diameterjca.stack.routing.table.RoutingTable;
import org.diameterjca.stack.transport.EventLoop;
import org.jspecify.annotations.Nullable;

/** What all outbound transactions of a node share. */
record RoutingContext(
        Supplier<RoutingTable> table,
        PeerTable peers,
        PeerSelector chooser,
        SessionAffinityTable sessions,
        RedirectCache redirects,
        DoicReactingNode reactingNode,
        Discovery discovery,
        Semaphore placesInDiscovery,
        EventLoop loop,
        TranslationRoute exit,
        @Nullable EndToEndSecurity protection) {}

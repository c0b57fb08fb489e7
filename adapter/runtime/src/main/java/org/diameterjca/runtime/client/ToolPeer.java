package org.diameterjca.runtime.client;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.NoRouteException;
import org.diameterjca.api.Request;
import org.diameterjca.api.RequestInterruptedException;
import org.diameterjca.api.status.PeerStatus;
import org.diameterjca.core.Node;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.routing.table.Nai;

/**
 * The one peer of a node that was configured {@linkplain org.diameterjca.core.config.source.ConfigSource#parseForTool
 * for a tool}.
 */
public final class ToolPeer {
    private ToolPeer() {}

    /** Connects unless it is connected, and returns its realm. Throws a {@link NoRouteException} that says why not. */
    public static String connect(Node node) {
        CompletableFuture<PeerStatus> settled = new CompletableFuture<>();
        Consumer<PeerStatus> listener = peer -> {
            if (peer.state() == PeerStatus.State.OPEN
                    || (peer.state() == PeerStatus.State.CLOSED && peer.reason().isPresent())) {
                settled.complete(peer);
            }
        };
        node.monitor().peerListeners().add(listener);
        try {
            node.router().peers().statuses().forEach(listener);
            if (!settled.isDone()) {
                node.router().peers().connectNow();
            }
            PeerStatus peer = settled.get(
                    node.config()
                            .get(Timers.CAPABILITIES_TIMEOUT)
                            .multipliedBy(3)
                            .toMillis(),
                    TimeUnit.MILLISECONDS);
            return peer.realm()
                    .filter(realm -> peer.state() == PeerStatus.State.OPEN)
                    .orElseThrow(() -> new NoRouteException("There is no connection to the peer: "
                            + peer.reason().orElse("")));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new RequestInterruptedException(e);
        } catch (ExecutionException | TimeoutException e) {
            throw new NoRouteException("There is no connection to the peer within capabilitiesTimeout");
        } finally {
            node.monitor().peerListeners().remove(listener);
        }
    }

    /** Gives a request the peer's realm, if neither its Destination-Realm nor its User-Name names one. */
    public static Request withRealm(Node node, Request request) {
        if (!request.isProxiable()
                || request.has(Avps.DESTINATION_REALM)
                || Nai.realmOf(request).isPresent()) {
            return request;
        }
        // A request that is wrong in another way is reported without a connection.
        node.local()
                .ownMessageValidator()
                .validate(node.originator()
                        .complete(request.with(
                                Avps.DESTINATION_REALM.of(node.config().originRealm()))));
        return request.with(Avps.DESTINATION_REALM.of(connect(node)));
    }
}

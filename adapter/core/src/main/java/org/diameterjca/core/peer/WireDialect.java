package org.diameterjca.core.peer;

import java.util.List;
import java.util.function.Consumer;
import org.diameterjca.api.value.DiameterUri;
import org.diameterjca.core.peer.config.PeerConfig;
import org.diameterjca.core.transport.Link;
import org.diameterjca.core.transport.ListenAddress;
import org.jspecify.annotations.Nullable;

/** Another wire format than RFC 6733's. Its links translate, so that the peers see only RFC 6733. */
public interface WireDialect {
    /** As in a peer's {@link DialectPolicy}. */
    String name();

    /** Where it listens. */
    List<ListenAddress> addresses();

    /** Whether RFC 6733 is spoken at that address too. */
    boolean shares(ListenAddress address);

    /** Takes the links of one of its addresses. */
    Consumer<Link> acceptor(ListenAddress address);

    /** Translates a link that we have opened to a peer of the dialect. */
    Link dialled(Link link, PeerConfig peer, DiameterUri uri);

    /** The dialect's redirects give addresses, not names. Null unless this name stands for some that we may dial. */
    @Nullable
    PeerConfig namelessPeer(String host);
}

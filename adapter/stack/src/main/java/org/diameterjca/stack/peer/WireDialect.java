package org.diameterjca.stack.peer;

import org.diameterjca.api.value.DiameterUri;
import org.diameterjca.stack.peer.config.PeerConfig;
import org.diameterjca.stack.transport.Link;
import org.jspecify.annotations.Nullable;

/** The draft-14 wire, as far as peers must know of it. Its links speak RFC 6733 to this package. */
public interface WireDialect {
    /** Translates a link that we have opened to a peer of the dialect. */
    Link dialled(Link link, PeerConfig peer, DiameterUri uri);

    /** The dialect's redirects give addresses, not names. Null unless this name stands for some that we may dial. */
    @Nullable
    PeerConfig namelessPeer(String host);
}

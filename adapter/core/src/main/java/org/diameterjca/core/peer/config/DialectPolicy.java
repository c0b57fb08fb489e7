package org.diameterjca.core.peer.config;

import java.util.Optional;
import org.diameterjca.core.config.SettingReader;
import org.jspecify.annotations.Nullable;

/** How one peer speaks another wire format than RFC 6733's. A reload compares policies by {@code equals}. */
public interface DialectPolicy {
    DialectPolicy NONE = Optional::empty;

    /** A plugin that has a dialect reads each peer's policy. */
    interface Reader {
        /** The NAME is null for the node's default. */
        DialectPolicy readPolicy(SettingReader settings, @Nullable String peerName);
    }

    /** The dialect's name, if the peer is dialled in it and admitted in no other. */
    Optional<String> required();
}

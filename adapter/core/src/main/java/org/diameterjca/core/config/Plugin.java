package org.diameterjca.core.config;

import java.io.IOException;
import java.util.List;

/**
 * A part of the node that has settings or rules of its own: an application, an extension or a session store. A plugin
 * has no state, so that a configuration can be checked without starting anything.
 */
public interface Plugin {
    /** The classes whose constants declare its {@link Setting}s and {@link Section}s. */
    default List<Class<?>> settings() {
        return List.of();
    }

    /** Whether these settings give the node a port or a partner, even if nothing else does. */
    default boolean hasTransport(SettingReader settings) {
        return false;
    }

    /** Reads the keys and certificates that its settings name, and throws as the node's start would. */
    default void checkFiles(NodeConfig config) throws IOException {}

    /** Throws an {@link IllegalArgumentException} if a running node can't take on the change. */
    default void checkReload(NodeConfig atStart, NodeConfig next) {}

    /** Whether it gives the node end-to-end security (RFC 3588 section 2.9), which a wire dialect may advertise. */
    default boolean securesEndToEnd(NodeConfig config) {
        return false;
    }
}

package org.diameterjca.core.transport;

import org.diameterjca.core.support.MemoryBudget;
import org.diameterjca.core.tls.TlsContext;
import org.jspecify.annotations.Nullable;

/**
 * What all links of a network share.
 *
 * @param firstMessages for first messages that have partly arrived, so that strangers can't use up the room of peers
 * @param laterMessages for all other messages that have partly arrived
 */
record LinkSettings(
        int maxMessageSize,
        @Nullable TlsContext tls,
        MemoryBudget firstMessages,
        MemoryBudget laterMessages,
        WriteBufferBudget writeBuffers,
        ConnectionLimit connections) {
    LinkSettings(int maxMessageSize, @Nullable TlsContext tls, int maxConnections) {
        this(
                maxMessageSize,
                tls,
                MemoryBudget.forFirstMessages(),
                MemoryBudget.forLargeMessages(),
                new WriteBufferBudget(2 * MemoryBudget.shareOfLargeMessages()),
                new ConnectionLimit(maxConnections));
    }
}

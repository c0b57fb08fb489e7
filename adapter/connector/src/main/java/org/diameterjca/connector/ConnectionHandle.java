package org.diameterjca.connector;

import java.util.concurrent.atomic.AtomicReference;
import org.diameterjca.runtime.NodeRuntime;
import org.diameterjca.runtime.client.AbstractConnection;
import org.jspecify.annotations.Nullable;

/** What a bean holds between {@code connect()} and {@code close()}. */
public final class ConnectionHandle extends AbstractConnection {
    private final AtomicReference<@Nullable PooledConnection> owner = new AtomicReference<>();

    ConnectionHandle() {}

    /** Returns the previous owner. */
    @Nullable
    PooledConnection moveTo(@Nullable PooledConnection newOwner) {
        return owner.getAndSet(newOwner);
    }

    @Override
    protected NodeRuntime runtime() {
        PooledConnection connection = owner.get();
        if (connection == null) {
            throw new IllegalStateException("This DiameterConnection is closed");
        }
        return connection.adapter().runtime();
    }

    @Override
    public void close() {
        PooledConnection connection = moveTo(null);
        if (connection != null) {
            connection.onClosed(this);
        }
    }
}

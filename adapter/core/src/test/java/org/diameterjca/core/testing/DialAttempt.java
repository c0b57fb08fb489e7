package org.diameterjca.core.testing;

import org.diameterjca.core.transport.EventLoop;
import org.diameterjca.core.transport.Network;

/** A connection request that waits until whoever has the port decides on it. */
public final class DialAttempt {
    private final VirtualLoop loop;
    private final VirtualLink near;
    private final Network.ConnectListener listener;
    private boolean cancelled;

    DialAttempt(VirtualLoop loop, VirtualLink near, Network.ConnectListener listener) {
        this.loop = loop;
        this.near = near;
        this.listener = listener;
    }

    /** Returns the listening side's end. */
    public VirtualLink accept(int maxMessageSize) {
        return accept(loop, maxMessageSize);
    }

    VirtualLink accept(EventLoop listening, int maxMessageSize) {
        VirtualLink far = new VirtualLink(listening, maxMessageSize);
        near.join(far);
        near.loop().execute(() -> {
            if (cancelled) {
                near.close();
            } else {
                listener.onConnected(near);
            }
        });
        return far;
    }

    public void refuse() {
        near.loop().execute(() -> {
            if (!cancelled) {
                listener.onFailed("Connection refused");
            }
        });
    }

    public boolean isCancelled() {
        return cancelled;
    }

    void cancel() {
        cancelled = true;
    }
}

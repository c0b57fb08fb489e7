package org.diameterjca.api;

/**
 * The resource through which beans send requests and manage sessions. Inject it with {@code @Resource}. It is
 * thread-safe.
 */
public interface DiameterConnectionFactory {
    /**
     * Returns a connection handle from the application server's pool. Close it after use. This does not open a socket,
     * because the adapter owns the peer connections.
     *
     * @throws OverloadException if the pool is exhausted
     */
    DiameterConnection connect();
}

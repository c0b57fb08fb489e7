package org.diameterjca.core.session.store;

/**
 * A NAS between two of its restarts. Its sessions share one instance.
 *
 * @param host in lower case
 * @param realm in lower case
 * @param stateId its Origin-State-Id, or 0 if unknown
 */
public record ClientIncarnation(String host, String realm, long stateId) {}

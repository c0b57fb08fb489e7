package org.diameterjca.core.peer.config;

/**
 * What one peer, or one client of a gateway, may use of this node. A limit of 0 is none.
 *
 * @param requestRate requests a second
 * @param sessions open sessions and unfinished logins
 */
public record SourceLimits(int requestRate, int sessions) {
    public static final SourceLimits NONE = new SourceLimits(0, 0);
}

package org.diameterjca.auth;

import java.util.Optional;

/**
 * The application's user lookup. It runs on the thread that called the {@link Authenticator}, and its exceptions
 * propagate to that caller.
 */
@FunctionalInterface
public interface Accounts {
    /**
     * Returns the user's account, or empty if the user is unknown. The name comes from the client, so treat it as
     * untrusted input. For PEAP and EAP-TTLS, it is the inner identity.
     */
    Optional<Account> find(String userName);
}

package org.diameterjca.auth;

import java.util.Optional;

/** A bean's look-up of its users. It runs on the caller's thread, and what it throws reaches the caller. */
@FunctionalInterface
public interface Accounts {
    /** Empty for an unknown user. The name comes from the peer. In a tunnel, it is the inner identity. */
    Optional<Account> find(String userName);
}

package org.diameterjca.auth;

import java.util.Optional;
import org.diameterjca.auth.credential.Credential;

/**
 * Pads every rejection to about the time of checking the most expensive credential seen so far, so that timing does not
 * reveal whether a user exists. It is thread-safe.
 */
final class Decoy {
    private volatile Credential costliest;

    Decoy(Credential first) {
        costliest = first;
    }

    void learn(Credential credential) {
        if (credential.cost() > costliest.cost()) {
            costliest = credential;
        }
    }

    /** The credential to check as well, to spend the time that a check of this cost has saved. */
    Optional<Credential> paddingAfter(long spent) {
        return Optional.of(costliest).filter(credential -> spent * 2 <= credential.cost());
    }
}

package org.diameterjca.auth;

import java.util.Optional;
import org.diameterjca.auth.credential.Credential;

/**
 * Makes every rejection take about as long as the check of the costliest credential that has been seen. So its time
 * doesn't tell whether the user exists. Any thread may use it.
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

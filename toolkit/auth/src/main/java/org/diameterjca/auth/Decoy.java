package org.diameterjca.auth;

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

    /** Spends the time that a check of this cost has saved. */
    void pad(long spent, byte[] password) {
        Credential credential = costliest;
        if (spent * 2 <= credential.cost()) {
            var unused = credential.matches(password);
        }
    }
}

package org.diameterjca.auth.otp;

import java.util.Optional;

/**
 * The persistent record of how far each chain of one-time passwords has been used, so that no password is accepted
 * twice. The application implements {@link #last} and {@link #advance}, usually with a database. Several threads may
 * call them at once.
 */
public interface OtpLedger {
    /** A ledger for a server with no database. It rejects every one-time password. */
    OtpLedger NONE = new OtpLedger() {
        @Override
        public Optional<Otp> last(Otp first) {
            return Optional.empty();
        }

        @Override
        public boolean advance(Otp first, Otp from, Otp to) {
            return false;
        }
    };

    /** Returns the last used password of the chain that starts with {@code first}, or empty if none has been used. */
    Optional<Otp> last(Otp first);

    /**
     * Atomically records {@code to} as the last used password of the chain that starts with {@code first}.
     *
     * @return false if the chain is no longer at {@code from}, because a concurrent login has advanced it
     */
    boolean advance(Otp first, Otp from, Otp to);

    /** Returns the challenge for the next password, or empty if the chain is exhausted. */
    default Optional<String> challenge(Otp first) {
        return Optional.of(last(first).orElse(first))
                .filter(link -> !link.isUsedUp())
                .map(Otp::challenge);
    }

    /** Returns true if this is the next password of the chain, and in that case records it as used. */
    default boolean spend(Otp first, String password) {
        Otp from = last(first).orElse(first);
        return from.next(password).filter(to -> advance(first, from, to)).isPresent();
    }
}

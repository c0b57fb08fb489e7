package org.diameterjca.auth.otp;

import java.util.Optional;

/** Remembers for good how far each chain of one-time passwords is used, so that none works twice. */
public interface OtpLedger {
    /** For a server with no database: it lets nobody in by a one-time password. */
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

    /** The last used link of the chain that the users file begins with {@code first}. */
    Optional<Otp> last(Otp first);

    /** Atomically notes {@code to} as used. False if the chain is no longer at {@code from}. */
    boolean advance(Otp first, Otp from, Otp to);

    /** Empty if the chain is used up. */
    default Optional<String> challenge(Otp first) {
        return Optional.of(last(first).orElse(first))
                .filter(link -> !link.isUsedUp())
                .map(Otp::challenge);
    }

    /** Whether this is the next password, which then is spent. */
    default boolean spend(Otp first, String password) {
        Otp from = last(first).orElse(first);
        return from.next(password).filter(to -> advance(first, from, to)).isPresent();
    }
}

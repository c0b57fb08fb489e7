package org.diameterjca.auth;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.diameterjca.api.Session;
import org.diameterjca.api.eap.DiameterEapAnswer;
import org.diameterjca.api.eap.DiameterEapRequest;
import org.diameterjca.api.nasreq.AaAnswer;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.auth.credential.Credential;
import org.diameterjca.auth.tls.EapCertificates;
import org.jspecify.annotations.Nullable;

/**
 * Checks logins, whichever method they use. Any thread may use it. It holds the unfinished TLS handshakes, so all
 * instances of a bean must share one. It starts no thread, and needs no closing.
 */
public final class Authenticator {
    private final Decoy decoy;
    private final @Nullable GuessLimiter limiter;
    private final EapServer eap;

    private Authenticator(Builder builder) {
        decoy = new Decoy(builder.decoy);
        limiter = builder.limitsGuesses ? new GuessLimiter(builder.clock) : null;
        eap = new EapServer(
                builder.offeredMethods(),
                builder.certificates,
                builder.requiresCryptobinding,
                new HandshakeTable(builder.maxHandshakes),
                builder.handshakeTimeout,
                builder.clock);
    }

    /** A builder with the defaults. */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * With the defaults, and the server's certificate and key in this file.
     *
     * @throws UncheckedIOException if the file can't be used
     */
    public static Authenticator withCertificate(Path file) {
        try {
            return builder().certificates(EapCertificates.read(file)).build();
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
    }

    /** Checks PAP, CHAP or MS-CHAPv2, and asks a user who has a token for its password. */
    public Outcome<AaAnswer.Builder> check(AaRequest request, Session session, Accounts accounts) {
        return new AaLogin(request, session, new Verifier(request, accounts, decoy, limiter)).check();
    }

    /** Takes one round of EAP. It uses the session's attributes whose names begin with {@code eap.}. */
    public Outcome<DiameterEapAnswer.Builder> check(DiameterEapRequest request, Session session, Accounts accounts) {
        return new EapLogin(eap, request, session, new Verifier(request, accounts, decoy, limiter)).check();
    }

    /** The settings of an {@link Authenticator}. */
    public static final class Builder {
        private @Nullable EapCertificates certificates;
        private @Nullable List<Method> methods;
        private boolean requiresCryptobinding;
        private boolean limitsGuesses;
        private int maxHandshakes = 4096;
        private Duration handshakeTimeout = Duration.ofMinutes(2);
        private Credential decoy = Credential.cleartext("decoy");
        private Clock clock = Clock.systemUTC();

        private Builder() {}

        /** PEAP and EAP-TTLS need them, and EAP-TLS needs them with a trust file. */
        public Builder certificates(EapCertificates value) {
            certificates = value;
            return this;
        }

        /**
         * The EAP methods outside a tunnel. The first is proposed, and a client may ask for any other. EAP-OTP is
         * proposed to users with a token, and to no others. The default is PEAP, EAP-TTLS and EAP-TLS as far as the
         * certificates allow; and with no certificates, EAP-MSCHAPv2, EAP-MD5 and EAP-OTP.
         */
        public Builder eapMethods(Method... offered) {
            methods = List.of(offered);
            return this;
        }

        /** Rejects a PEAP client that sends no cryptobinding. Without this, only a wrong one is rejected. */
        public Builder requireCryptobinding() {
            requiresCryptobinding = true;
            return this;
        }

        /**
         * After five wrong passwords for a name, has the adapter delay each rejection by a second, and makes the
         * station that they come from pause for up to a minute. The user's other stations are not affected.
         */
        public Builder limitGuesses() {
            limitsGuesses = true;
            return this;
        }

        /** How many handshakes may be unfinished at once. The default is 4,096. */
        public Builder maxHandshakes(int count) {
            if (count < 1) {
                throw new IllegalArgumentException("maxHandshakes is at least 1, not " + count);
            }
            maxHandshakes = count;
            return this;
        }

        /** How long a handshake may take with its inner method. The default is two minutes. */
        public Builder handshakeTimeout(Duration timeout) {
            if (timeout.isNegative() || timeout.isZero()) {
                throw new IllegalArgumentException("handshakeTimeout must be positive, not " + timeout);
            }
            handshakeTimeout = timeout;
            return this;
        }

        /**
         * A rejection takes as long as a check of the costliest credential that has been seen. With one like the users'
         * own here, that holds from the first login. It lets nobody in.
         */
        public Builder decoy(Credential likeTheUsers) {
            decoy = likeTheUsers;
            return this;
        }

        /** The clock for certificates, handshakes and guesses. */
        public Builder clock(Clock value) {
            clock = value;
            return this;
        }

        /** Throws {@link IllegalArgumentException} for a method that is not EAP, or that lacks its certificates. */
        public Authenticator build() {
            return new Authenticator(this);
        }

        private List<Method> offeredMethods() {
            if (methods == null) {
                return certificates == null
                        ? List.of(Method.EAP_MSCHAPV2, Method.EAP_MD5, Method.EAP_OTP)
                        : Stream.of(Method.PEAP, Method.EAP_TTLS, Method.EAP_TLS)
                                .filter(this::canOffer)
                                .toList();
            }
            for (Method method : methods) {
                if (!canOffer(method)) {
                    throw new IllegalArgumentException(method
                            + (!method.isEap()
                                    ? " is no EAP method"
                                    : certificates == null
                                            ? " needs the server's certificate"
                                            : " needs a trust file"));
                }
            }
            return methods;
        }

        private boolean canOffer(Method method) {
            return method.usesTls()
                    ? certificates != null && (method != Method.EAP_TLS || certificates.trustsClients())
                    : method.isEap();
        }
    }
}

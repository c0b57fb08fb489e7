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
 * Authenticates the user of an AA-Request (RFC 7155) or a Diameter-EAP-Request (RFC 4072), with any {@link Method}.
 *
 * <p>Call {@code check} from the {@code @OnRequest} method for every request of a login. If the {@link Outcome}
 * {@linkplain Outcome#isAccepted is accepted}, add the authorization AVPs to {@link Outcome#answer}. In every case,
 * build and return that answer, which may also be a challenge or a rejection. Wrong credentials and malformed EAP
 * packets give a rejection, not an exception. Exceptions from {@link Accounts#find} propagate.
 *
 * <p>An authenticator is thread-safe, and does all its work on the calling thread. It holds the TLS handshakes that are
 * in progress, so all instances of a bean must share one, for example in a static field. It starts no threads and does
 * not need to be closed.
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

    /** Returns a builder with the default settings. */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * Creates an authenticator with the default settings that offers PEAP and EAP-TTLS.
     *
     * @param file the server's certificate, its intermediate certificates, and its unencrypted private key
     * @throws UncheckedIOException if the file is unreadable or invalid
     */
    public static Authenticator withCertificate(Path file) {
        try {
            return builder().certificates(EapCertificates.read(file)).build();
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
    }

    /**
     * Checks a PAP, CHAP or MS-CHAPv2 login. If the account has a token, the user is challenged for a one-time
     * password.
     */
    public Outcome<AaAnswer.Builder> check(AaRequest request, Session session, Accounts accounts) {
        return new AaLogin(request, session, new Verifier(request, accounts, decoy, limiter)).check();
    }

    /**
     * Processes one round of an EAP conversation. It keeps its state in the session attributes whose names begin with
     * {@code eap.}, so the bean must not change those.
     */
    public Outcome<DiameterEapAnswer.Builder> check(DiameterEapRequest request, Session session, Accounts accounts) {
        return new EapLogin(eap, request, session, new Verifier(request, accounts, decoy, limiter)).check();
    }

    /** Builds an {@link Authenticator}. */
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

        /** Sets the server's certificate, which PEAP and EAP-TTLS need. EAP-TLS also needs a trust file in it. */
        public Builder certificates(EapCertificates value) {
            certificates = value;
            return this;
        }

        /**
         * Sets the outer EAP methods. The server proposes the first, and a client may ask for any of the others with a
         * Nak. EAP-OTP is proposed only to users who have a token.
         *
         * <p>With certificates, the default is PEAP and EAP-TTLS, and EAP-TLS if there is a trust file. Without
         * certificates, it is EAP-MSCHAPv2, EAP-MD5 and EAP-OTP.
         */
        public Builder eapMethods(Method... offered) {
            methods = List.of(offered);
            return this;
        }

        /** Rejects PEAP clients that send no cryptobinding. By default, only a wrong cryptobinding is rejected. */
        public Builder requireCryptobinding() {
            requiresCryptobinding = true;
            return this;
        }

        /**
         * Turns on throttling of password guessing. After five wrong passwords for a user name, each rejection is
         * delayed by one second. A station (identified by Calling-Station-Id) that has sent five of them is also locked
         * out of that name for up to a minute. The user's other stations can still log in.
         */
        public Builder limitGuesses() {
            limitsGuesses = true;
            return this;
        }

        /** Sets how many TLS handshakes may be in progress at once. The default is 4,096. */
        public Builder maxHandshakes(int count) {
            if (count < 1) {
                throw new IllegalArgumentException("maxHandshakes must be at least 1, not " + count);
            }
            maxHandshakes = count;
            return this;
        }

        /** Sets the time limit for a TLS handshake together with its inner method. The default is two minutes. */
        public Builder handshakeTimeout(Duration timeout) {
            if (timeout.isNegative() || timeout.isZero()) {
                throw new IllegalArgumentException("handshakeTimeout must be positive, not " + timeout);
            }
            handshakeTimeout = timeout;
            return this;
        }

        /**
         * Sets a dummy credential, which should use the same hash algorithm and cost as the real ones. It never
         * authenticates anybody.
         *
         * <p>To hide which user names exist, a rejection takes about as long as checking the most expensive credential
         * seen so far. With a decoy, that is true from the very first login.
         */
        public Builder decoy(Credential likeTheUsers) {
            decoy = likeTheUsers;
            return this;
        }

        /** Sets the clock for certificate validity, handshake timeouts and the throttling of password guessing. */
        public Builder clock(Clock value) {
            clock = value;
            return this;
        }

        /**
         * Builds the authenticator.
         *
         * @throws IllegalArgumentException if one of the {@link #eapMethods} is not an EAP method, or lacks the
         *     certificates that it needs
         */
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
                                    ? " is not an EAP method"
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

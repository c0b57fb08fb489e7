package org.diameterjca.auth;

import java.security.MessageDigest;
import java.time.Duration;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.apache.commons.codec.digest.DigestUtils;
import org.diameterjca.api.Request;
import org.diameterjca.auth.credential.Credential;
import org.diameterjca.auth.credential.MsChapV2;
import org.jspecify.annotations.Nullable;

/** Verifies the credentials of one request against the bean's accounts. All authentication methods use it. */
final class Verifier {
    /** RFC 7542 section 2.3. */
    static final int MAX_NAME = 253;

    static final int CHAP_LENGTH = 16;

    /** No session can have a longer name, so the bean is not asked for one. */
    private static final int MAX_SESSIONS_NAME = 1024;

    /** Stands in for a missing password, so that the same arithmetic is done. It never lets anybody in. */
    private static final byte[] PLACEHOLDER = new byte[CHAP_LENGTH];

    private static final Account NOBODY = Account.of();

    final Request request;
    private final Accounts accounts;
    private final Decoy decoy;
    private final @Nullable GuessLimiter limiter;

    /** The method that the account must allow: for a tunnel, the outer one. */
    private Method outer = Method.PAP;

    private @Nullable String foundName;
    private Account found = NOBODY;

    Verifier(Request request, Accounts accounts, Decoy decoy, @Nullable GuessLimiter limiter) {
        this.request = request;
        this.accounts = accounts;
        this.decoy = decoy;
        this.limiter = limiter;
    }

    void setOuterMethod(Method method) {
        outer = method;
    }

    /** The bean is asked once for each request. */
    Account accountOf(String name) {
        if (!name.equals(foundName)) {
            found = name.length() > MAX_SESSIONS_NAME
                    ? NOBODY
                    : accounts.find(name).orElse(NOBODY);
            foundName = name;
        }
        return found;
    }

    /** For the methods that send the password itself. */
    Step password(String name, Method method, byte[] password) {
        if (isPausing(name)) {
            return paused(name);
        }
        Account account = accountOf(name);
        Credential credential = account.credentials.isEmpty() ? null : account.credentials.get(0);
        boolean right = credential != null && credential.matches(password);
        if (credential != null) {
            decoy.learn(credential);
        }
        Step step = conclude(name, method, credential != null, right || account.acceptsAnyPassword);
        if (step instanceof Step.Failure) {
            decoy.paddingAfter(credential == null ? 0 : credential.cost()).ifPresent(other -> other.matches(password));
        }
        return step;
    }

    /** RFC 1994 section 4.1. */
    Step chap(String name, Method method, int id, byte[] challenge, byte[] response) {
        if (isPausing(name)) {
            return paused(name);
        }
        Optional<byte[]> password = first(name, Credential::asCleartext);
        MessageDigest md5 = DigestUtils.getMd5Digest();
        md5.update((byte) id);
        md5.update(password.orElse(PLACEHOLDER));
        boolean right = MessageDigest.isEqual(md5.digest(challenge), response) && password.isPresent();
        return conclude(name, method, password.isPresent(), right || accountOf(name).acceptsAnyPassword);
    }

    /** The outcome, and the exchange that gives the server's proof and the keys if it is a success. */
    record MsChapResult(Step step, MsChapV2 exchange) {}

    /**
     * RFC 2759 section 4.
     *
     * @param hashedName the name that the peer has used in its response
     * @param response the peer's challenge, eight reserved octets, and the NT-Response
     */
    MsChapResult msChapV2(String name, Method method, byte[] hashedName, byte[] challenge, byte[] response) {
        boolean pausing = isPausing(name);
        Optional<byte[]> hash = pausing ? Optional.empty() : first(name, Credential::asNtHash);
        MsChapV2 exchange = new MsChapV2(
                hash.orElseGet(() -> MsChapV2.ntHash(PLACEHOLDER)),
                challenge,
                Arrays.copyOf(response, MsChapV2.CHALLENGE),
                hashedName);
        byte[] given = Arrays.copyOfRange(response, response.length - MsChapV2.RESPONSE, response.length);
        boolean right = MessageDigest.isEqual(given, exchange.ntResponse()) && hash.isPresent();
        return new MsChapResult(pausing ? paused(name) : conclude(name, method, hash.isPresent(), right), exchange);
    }

    /** The text of the token's challenge. It is empty if the user has no token, or it is used up. */
    Optional<String> tokenChallenge(String name) {
        return Optional.ofNullable(accountOf(name).token)
                .flatMap(token -> token.ledger().challenge(token.first()));
    }

    /** One EAP login can't have two methods (RFC 3748 section 2.1), so it can't prove a password too. */
    Step oneTimePassword(String name, Method method, String password) {
        if (isPausing(name)) {
            return paused(name);
        }
        Account account = accountOf(name);
        Account.Token token = account.token;
        if (!account.allows(outer)) {
            return failed(name, Reason.METHOD_NOT_ALLOWED);
        }
        if (account.acceptsAnyPassword) {
            return succeeded(name, method);
        }
        if (token == null || (method.isEap() && !account.credentials.isEmpty())) {
            return failed(name, Reason.UNSUITABLE_CREDENTIAL);
        }
        return token.ledger().spend(token.first(), password)
                ? succeeded(name, method)
                : failed(name, Reason.WRONG_PASSWORD);
    }

    /** For a name that a certificate has proved. */
    @SuppressWarnings("ReferenceEquality") // a known user may have no credentials too
    Step certified(String name) {
        Account account = accountOf(name);
        if (account == NOBODY) {
            return new Step.Failure(name, Reason.UNKNOWN_USER, "");
        }
        if (!account.allows(outer) || account.token != null) {
            return new Step.Failure(name, Reason.METHOD_NOT_ALLOWED, "");
        }
        return new Step.Success(name, outer);
    }

    private Optional<byte[]> first(String name, Function<Credential, Optional<byte[]>> form) {
        return accountOf(name).credentials.stream()
                .map(form)
                .flatMap(Optional::stream)
                .findFirst();
    }

    /** After PAP or CHAP, the caller goes on to ask a user who has a token for its password. */
    private Step conclude(String name, Method method, boolean suitable, boolean right) {
        Account account = accountOf(name);
        if (!account.allows(outer)) {
            return failed(name, Reason.METHOD_NOT_ALLOWED);
        }
        if (account.token != null && !account.acceptsAnyPassword) {
            if (outer != Method.PAP && outer != Method.CHAP) {
                return failed(name, Reason.UNSUITABLE_CREDENTIAL);
            }
            if (right || account.credentials.isEmpty()) {
                return new Step.Success(name, method);
            }
        }
        if (right) {
            return succeeded(name, method);
        }
        return failed(
                name,
                account.credentials.isEmpty()
                        ? Reason.UNKNOWN_USER
                        : suitable ? Reason.WRONG_PASSWORD : Reason.UNSUITABLE_CREDENTIAL);
    }

    private boolean isPausing(String name) {
        return limiter != null && limiter.isPausing(name, request);
    }

    private Step paused(String name) {
        return new Step.Failure(
                name,
                Reason.TOO_MANY_GUESSES,
                "",
                Objects.requireNonNull(limiter).delayOfPause());
    }

    private Step succeeded(String name, Method method) {
        if (limiter != null) {
            limiter.succeeded(name, request);
        }
        return new Step.Success(name, method);
    }

    /** Every reason counts as a guess, or the delay would tell them apart. */
    private Step failed(String name, Reason reason) {
        return new Step.Failure(
                name,
                reason,
                "",
                limiter == null || name.length() > MAX_NAME ? Duration.ZERO : limiter.failed(name, request));
    }
}

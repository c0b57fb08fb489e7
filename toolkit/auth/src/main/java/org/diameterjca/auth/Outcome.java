package org.diameterjca.auth;

import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import org.diameterjca.api.Answer;
import org.diameterjca.api.AnswerDelay;
import org.jspecify.annotations.Nullable;

/**
 * The result of checking one request of a login: the user is accepted, rejected or challenged. It includes the answer,
 * to which the bean adds its authorization AVPs.
 *
 * @param <B> the builder of the answer
 */
public final class Outcome<B extends Answer.Builder> {
    private static final int MAX_DETAIL = 200;

    private final B answer;
    private final String userName;
    private final @Nullable Method method;
    private final @Nullable Step step;
    private final Supplier<B> rejection;

    Outcome(B answer, String userName, @Nullable Method method, @Nullable Step step, Supplier<B> rejection) {
        this.answer = answer;
        this.userName = userName;
        this.method = method;
        this.step = step;
        this.rejection = rejection;
        Duration delay = step instanceof Step.Failure failure
                ? failure.delay()
                : step instanceof Step.Ask ask ? ask.delay : Duration.ZERO;
        if (!delay.isZero()) {
            answer.add(AnswerDelay.of(delay));
        }
    }

    /** Returns true if the user is authenticated. Otherwise the answer is a rejection or a challenge. */
    public boolean isAccepted() {
        return step instanceof Step.Success;
    }

    /**
     * Returns the builder of the answer, with its Result-Code set. A success also has the User-Name, and the server's
     * authenticator response and session keys if the method has them.
     */
    public B answer() {
        return answer;
    }

    /**
     * Returns the builder of a rejection that has no keys. Use it instead of {@link #answer} to deny access to a user
     * who is authenticated but not authorized.
     */
    public B rejection() {
        return rejection.get();
    }

    /**
     * Returns the user name, which is verified only if the login is accepted. For PEAP and EAP-TTLS, it is the inner
     * identity.
     */
    public String userName() {
        return userName;
    }

    /** Returns the method (the outer one, for a tunnel), or empty if no method was negotiated. */
    public Optional<Method> method() {
        return Optional.ofNullable(method);
    }

    /** Returns the inner method of an accepted PEAP or EAP-TTLS login. */
    public Optional<Method> innerMethod() {
        return step instanceof Step.Success success && success.method != method
                ? Optional.of(success.method)
                : Optional.empty();
    }

    /** Returns the client certificate of an accepted EAP-TLS login. */
    public Optional<X509Certificate> certificate() {
        return step instanceof Step.Success success ? Optional.ofNullable(success.certificate) : Optional.empty();
    }

    /** Returns why the login was rejected, or empty for a success or a challenge. */
    public Optional<Reason> reason() {
        return step instanceof Step.Failure failure ? Optional.of(failure.reason()) : Optional.empty();
    }

    /**
     * Returns the reason and its details as one line that is safe to log. If the login was not rejected, the string is
     * empty.
     */
    public String explanation() {
        if (!(step instanceof Step.Failure failure)) {
            return "";
        }
        String detail = failure.detail()
                .substring(0, Math.min(MAX_DETAIL, failure.detail().length()));
        return failure.reason().text() + (detail.isEmpty() ? "" : ": " + detail.replaceAll("[^ -~]", "?"));
    }
}

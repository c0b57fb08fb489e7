package org.diameterjca.auth;

import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import org.diameterjca.api.Answer;
import org.diameterjca.api.AnswerDelay;
import org.jspecify.annotations.Nullable;

/**
 * The result of one request of a login: accepted, rejected, or a challenge. It comes with the answer, to which the bean
 * adds what it grants.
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

    /** Whether the user has proved who they are. Otherwise the login is rejected, or goes on with a challenge. */
    public boolean isAccepted() {
        return step instanceof Step.Success;
    }

    /** The answer with its result, and for a success with the User-Name, the server's proof and the keys. */
    public B answer() {
        return answer;
    }

    /** A rejection without keys, for a bean that turns away a user who has proved who they are. */
    public B rejection() {
        return rejection.get();
    }

    /** The name that is proved if the login is accepted, and else only claimed. For a tunnel, it is the inner one. */
    public String userName() {
        return userName;
    }

    /** The method, or for a tunnel the outer one. It is empty if none was agreed. */
    public Optional<Method> method() {
        return Optional.ofNullable(method);
    }

    /** The method inside the tunnel of an accepted login. */
    public Optional<Method> innerMethod() {
        return step instanceof Step.Success success && success.method != method
                ? Optional.of(success.method)
                : Optional.empty();
    }

    /** The client's certificate of an accepted EAP-TLS login. */
    public Optional<X509Certificate> certificate() {
        return step instanceof Step.Success success ? Optional.ofNullable(success.certificate) : Optional.empty();
    }

    /** Why the login is rejected. It is empty for a success and for a challenge. */
    public Optional<Reason> reason() {
        return step instanceof Step.Failure failure ? Optional.of(failure.reason()) : Optional.empty();
    }

    /** The reason in words and with its details, as one line that is safe to log. It is empty if there is no reason. */
    public String explanation() {
        if (!(step instanceof Step.Failure failure)) {
            return "";
        }
        String detail = failure.detail()
                .substring(0, Math.min(MAX_DETAIL, failure.detail().length()));
        return failure.reason().text() + (detail.isEmpty() ? "" : ": " + detail.replaceAll("[^ -~]", "?"));
    }
}

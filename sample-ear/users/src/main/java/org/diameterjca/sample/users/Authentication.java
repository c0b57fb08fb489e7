package org.diameterjca.sample.users;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Session;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.auth.Authenticator;
import org.diameterjca.auth.Method;
import org.diameterjca.auth.Outcome;
import org.diameterjca.auth.tls.EapCertificates;
import org.jspecify.annotations.Nullable;

/** The methods that the sample offers, and the state that all of its logins share. */
public final class Authentication {
    private static final System.Logger LOG = System.getLogger("org.diameterjca.sample");

    /** EAP-MD5 is first, as in FreeRADIUS. A client that wants another method asks for it. */
    private static final List<Method> EAP_METHODS = List.of(
            Method.EAP_MD5,
            Method.EAP_OTP,
            Method.PEAP,
            Method.EAP_TTLS,
            Method.EAP_TLS,
            Method.EAP_MSCHAPV2,
            Method.EAP_GTC);

    final Authenticator authenticator;
    private final LoginHistory history = new LoginHistory(Clock.systemUTC());
    private final RejectionLog rejections =
            new RejectionLog(System::nanoTime, line -> LOG.log(System.Logger.Level.INFO, line));

    private Authentication(@Nullable EapCertificates certificates, List<Method> methods) {
        Authenticator.Builder builder = Authenticator.builder().eapMethods(methods.toArray(Method[]::new));
        if (!"false".equalsIgnoreCase(System.getProperty("sample.limitGuesses"))) {
            builder.limitGuesses();
        }
        authenticator = (certificates == null ? builder : builder.certificates(certificates)).build();
    }

    /** With the methods that need no certificate. */
    public static Authentication withoutTls() {
        return new Authentication(null, defaultMethods(null));
    }

    /** From the properties whose names begin with {@code sample.eap}. The exception's message says what is wrong. */
    public static Authentication of(Properties properties) throws IOException {
        EapCertificates certificates = null;
        Optional<Path> certificate = valueOf(properties, "Certificate").map(Path::of);
        if (certificate.isPresent()) {
            EapCertificates.Builder files = EapCertificates.builder(certificate.get())
                    .password(properties.getProperty("sample.eapPassword", ""));
            valueOf(properties, "Key").map(Path::of).ifPresent(files::key);
            valueOf(properties, "Trust").map(Path::of).ifPresent(files::trust);
            valueOf(properties, "RevocationList").map(Path::of).ifPresent(files::revocationList);
            certificates = files.read();
        }
        try {
            return new Authentication(
                    certificates,
                    valueOf(properties, "Methods")
                            .map(names -> Stream.of(names.split("[\\s,]+", -1))
                                    .map(Authentication::methodOf)
                                    .toList())
                            .orElse(defaultMethods(certificates)));
        } catch (IllegalArgumentException e) {
            throw new IOException("sample.eapMethods: " + e.getMessage(), e);
        }
    }

    public LoginHistory history() {
        return history;
    }

    /** For a login that is not accepted. A challenge is not its end, and leaves no trace. */
    void noteFailure(Outcome<?> outcome, Session session, @Nullable Profile profile) {
        if (outcome.reason().isPresent()) {
            String reason = profile != null && profile.verdict() == Profile.Verdict.REJECT
                    ? profile.refusal
                    : outcome.explanation();
            rejections.report(outcome, session, reason);
            String user = outcome.userName().isEmpty() ? session.userName().orElse("") : outcome.userName();
            history.refused(user, session.clientHost(), methodOf(outcome), ResultCode.AUTHENTICATION_REJECTED, reason);
        }
    }

    /** For a user who has proved who they are, and whom a limit may still have turned away. */
    <A extends Answer> A noteLimited(String user, Session session, String method, A answer) {
        if (answer.isSuccess()) {
            history.accepted(user, session.clientHost(), method);
        } else {
            String text = answer.find(Avps.REPLY_MESSAGE).orElse("");
            history.refused(user, session.clientHost(), method, answer.resultCode(), "a limit applies: " + text);
        }
        return answer;
    }

    static String methodOf(Outcome<?> outcome) {
        return outcome.method().map(Method::name).orElse("NONE");
    }

    private static Optional<String> valueOf(Properties properties, String name) {
        return Optional.of(properties.getProperty("sample.eap" + name, "").strip())
                .filter(value -> !value.isEmpty());
    }

    private static Method methodOf(String name) {
        return EAP_METHODS.stream()
                .filter(method ->
                        method.name().replace("EAP_", "").equalsIgnoreCase(name.replaceFirst("(?i)^EAP[-_]", "")))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "'" + name + "' is not one of MD5, OTP, PEAP, TTLS, TLS, MSCHAPV2 and GTC"));
    }

    private static List<Method> defaultMethods(@Nullable EapCertificates certificates) {
        return EAP_METHODS.stream()
                .filter(method -> switch (method) {
                    case PEAP, EAP_TTLS -> certificates != null;
                    case EAP_TLS -> certificates != null && certificates.trustsClients();
                    default -> true;
                })
                .toList();
    }
}

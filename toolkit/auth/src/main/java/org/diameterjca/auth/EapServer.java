package org.diameterjca.auth;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.diameterjca.auth.tls.EapCertificates;
import org.jspecify.annotations.Nullable;

/** The EAP methods that an {@link Authenticator} offers, and its unfinished handshakes. Any thread may use it. */
final class EapServer {
    private static final List<Method> IN_PEAP = List.of(Method.EAP_MSCHAPV2, Method.EAP_GTC);
    private static final List<Method> IN_TTLS = List.of(Method.EAP_MSCHAPV2, Method.EAP_GTC, Method.EAP_MD5);

    final HandshakeTable handshakes;
    final Duration handshakeTimeout;
    final Clock clock;

    private final List<Method> methods;
    private final @Nullable EapCertificates certificates;
    private final boolean requiresCryptobinding;

    EapServer(
            List<Method> methods,
            @Nullable EapCertificates certificates,
            boolean requiresCryptobinding,
            HandshakeTable handshakes,
            Duration handshakeTimeout,
            Clock clock) {
        this.methods = methods;
        this.certificates = certificates;
        this.requiresCryptobinding = requiresCryptobinding;
        this.handshakes = handshakes;
        this.handshakeTimeout = handshakeTimeout;
        this.clock = clock;
    }

    EapConversation newConversation() {
        return new EapConversation(methods, this::create, true);
    }

    private EapMethod create(Method method, String identity) {
        if (!method.usesTls()) {
            return method == Method.EAP_MSCHAPV2 ? new MsChapV2Method(identity) : new SimpleMethod(method, identity);
        }
        TlsMethod.Phase2 phase2 = switch (method) {
            case PEAP -> new PeapPhase(new EapConversation(IN_PEAP, this::create, false), requiresCryptobinding);
            case EAP_TTLS -> new TtlsPhase(new EapConversation(IN_TTLS, this::create, false));
            default -> new EapTlsPhase(identity);
        };
        return new TlsMethod(method, identity, Objects.requireNonNull(certificates), clock, phase2);
    }
}

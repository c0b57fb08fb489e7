package org.diameterjca.auth;

import java.io.IOException;
import java.time.Clock;
import java.util.Optional;
import org.bouncycastle.tls.TlsFatalAlertReceived;
import org.diameterjca.api.Avps;
import org.diameterjca.auth.tls.EapCertificates;
import org.diameterjca.auth.tls.TlsTunnel;
import org.diameterjca.auth.wire.EapPacket;
import org.diameterjca.auth.wire.MalformedException;
import org.diameterjca.auth.wire.TlsFragments;
import org.jspecify.annotations.Nullable;

/** What EAP-TLS, EAP-TTLS and PEAP share: the handshake, and its fragments (RFC 5216 section 2.1). */
final class TlsMethod implements EapMethod {
    /** What a method does once the handshake is complete. */
    interface Phase2 {
        /**
         * Takes the application data of a message, which may be none. An {@link Step.Ask} has the data to send in the
         * tunnel.
         */
        Step next(byte[] data, int nextId, TlsTunnel tunnel, Verifier verifier) throws MalformedException;
    }

    /** The least that EAP needs of a lower layer (RFC 3748 section 3.1). */
    private static final long DEFAULT_MTU = 1020;

    private static final long MIN_MTU = 64;

    /** With the State and the other attributes, an Access-Challenge then needs no IP fragments on Ethernet. */
    private static final long MAX_MTU = 1200;

    /** On IEEE 802 media the Framed-MTU includes the header of EAPOL (RFC 3579 section 2.4). */
    private static final int EAPOL_HEADER = 4;

    private final Method method;
    private final String identity;
    private final EapCertificates certificates;
    private final Clock clock;
    private final Phase2 phase2;
    private final TlsFragments fragments = new TlsFragments();

    private @Nullable TlsTunnel tunnel;
    private boolean begun;

    /** The result that follows once the client has got the alert. */
    private Step.@Nullable Failure failure;

    TlsMethod(Method method, String identity, EapCertificates certificates, Clock clock, Phase2 phase2) {
        this.method = method;
        this.identity = identity;
        this.certificates = certificates;
        this.clock = clock;
        this.phase2 = phase2;
    }

    @Override
    public byte[] start(int id, Verifier verifier) {
        return new byte[] {TlsFragments.START};
    }

    @Override
    public boolean hasState() {
        return begun;
    }

    @Override
    public Step next(EapPacket request, EapPacket response, Verifier verifier) throws MalformedException {
        begun = true;
        int room = (int) Math.min(
                        MAX_MTU,
                        Math.max(MIN_MTU, verifier.request.find(Avps.FRAMED_MTU).orElse(DEFAULT_MTU)))
                - EAPOL_HEADER
                - EapPacket.HEADER;
        if (failure != null) {
            return failure;
        }
        if (fragments.isSending()) {
            if (!TlsFragments.isAcknowledgement(response.data())) {
                throw new MalformedException("the client did not acknowledge a fragment");
            }
            return new Step.Ask(fragments.nextFragment(room));
        }
        byte[] message = fragments.receive(response.data()).orElse(null);
        Step step = message == null ? new Step.Ask(new byte[0]) : process(message, request.id() + 1, verifier);
        if (step instanceof Step.Ask ask) {
            fragments.send(ask.data);
            return new Step.Ask(fragments.nextFragment(room), ask.delay);
        }
        return step;
    }

    /** An {@link Step.Ask} has the TLS records to send. */
    private Step process(byte[] message, int nextId, Verifier verifier) throws MalformedException {
        try {
            if (tunnel == null) {
                tunnel = new TlsTunnel(certificates, method.eapType(), clock.instant());
            }
            byte[] data = tunnel.read(message);
            byte[] handshake = tunnel.output();
            if (!tunnel.isEstablished() && handshake.length == 0) {
                throw new MalformedException("the client did not continue the TLS handshake");
            }
            // In TLS 1.2 the server's Finished is the last message, and the client must get it first.
            if (handshake.length > 0) {
                return new Step.Ask(handshake);
            }
            Step step = phase2.next(data, nextId, tunnel, verifier);
            if (step instanceof Step.Ask ask) {
                if (ask.data.length > 0) {
                    tunnel.write(ask.data);
                }
                return new Step.Ask(tunnel.output(), ask.delay);
            }
            return step;
        } catch (IOException e) {
            return fail(e);
        }
    }

    /** The client gets the alert before the EAP-Failure, so that it can show the cause (RFC 5216 section 2.1.3). */
    private Step fail(IOException cause) {
        Step.Failure result = Optional.ofNullable(tunnel)
                .flatMap(TlsTunnel::certificateProblem)
                .map(problem -> new Step.Failure(identity, Reason.BAD_CERTIFICATE, problem))
                .orElseGet(() -> new Step.Failure(identity, Reason.TLS_FAILURE, describe(cause)));
        failure = result;
        byte[] alert = tunnel == null ? new byte[0] : tunnel.output();
        return alert.length == 0 ? result : new Step.Ask(alert);
    }

    private static String describe(IOException cause) {
        return (cause instanceof TlsFatalAlertReceived ? "the client has sent the alert " : "") + cause.getMessage();
    }
}

package org.diameterjca.auth;

import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import org.diameterjca.auth.tls.TlsTunnel;
import org.diameterjca.auth.wire.Cryptobinding;
import org.diameterjca.auth.wire.EapPacket;
import org.diameterjca.auth.wire.MalformedException;
import org.diameterjca.auth.wire.Octets;
import org.diameterjca.auth.wire.PeapTlvs;
import org.jspecify.annotations.Nullable;

/**
 * The tunnel of PEAP version 0 ([MS-PEAP] section 3.3): an inner EAP conversation, and then the result, which both
 * sides confirm. The inner packets travel without their code, identifier and length, but for those with TLVs.
 */
final class PeapPhase implements TlsMethod.Phase2 {
    private static final int LEFT_OUT = EapPacket.HEADER - 1;

    private final EapConversation inner;
    private final boolean requiresCryptobinding;

    /** The inner method's result, once it has been sent to the client. */
    private @Nullable Step result;

    PeapPhase(EapConversation inner, boolean requiresCryptobinding) {
        this.inner = inner;
        this.requiresCryptobinding = requiresCryptobinding;
    }

    @Override
    public Step next(byte[] data, int nextId, TlsTunnel tunnel, Verifier verifier) throws MalformedException {
        if (result != null) {
            return result instanceof Step.Success success ? confirm(success, data, tunnel) : result;
        }
        EapPacket last = inner.lastRequest();
        if (last == null && data.length == 0) {
            return shortened(inner.askIdentity(nextId));
        }
        if (last == null || data.length == 0) {
            throw new MalformedException("the client did not answer the request in the tunnel");
        }
        Step step = inner.next(
                new EapPacket(EapPacket.RESPONSE, last.id(), data[0] & 0xff, Arrays.copyOfRange(data, 1, data.length)),
                verifier);
        if (step instanceof Step.Ask ask) {
            return shortened(ask);
        }
        result = step instanceof Step.Failure failure
                ? new Step.Failure(failure.userName(), failure.reason(), failure.detail())
                : step;
        byte[] tlvs = step instanceof Step.Success success
                ? Octets.concat(
                        PeapTlvs.result(true),
                        new Cryptobinding(tunnel.msk(), success.msk)
                                .tlv(Cryptobinding.REQUEST, Octets.random(Cryptobinding.NONCE)))
                : PeapTlvs.result(false);
        return new Step.Ask(
                new EapPacket(EapPacket.REQUEST, nextId, PeapTlvs.EAP_TYPE, tlvs).encode(),
                step instanceof Step.Failure failure ? failure.delay() : Duration.ZERO);
    }

    private static Step shortened(Step.Ask ask) {
        return new Step.Ask(Arrays.copyOfRange(ask.data, LEFT_OUT, ask.data.length), ask.delay);
    }

    private Step confirm(Step.Success success, byte[] data, TlsTunnel tunnel) throws MalformedException {
        EapPacket packet = EapPacket.parse(data);
        if (packet.code() != EapPacket.RESPONSE || packet.type() != PeapTlvs.EAP_TYPE) {
            throw new MalformedException("the client did not answer the Result TLV");
        }
        PeapTlvs tlvs = PeapTlvs.parse(packet.data());
        Cryptobinding binding = new Cryptobinding(tunnel.msk(), success.msk);
        Optional<byte[]> proof = tlvs.cryptobinding();
        if (!tlvs.isSuccess()) {
            return new Step.Failure(success.userName, Reason.PROTOCOL_ERROR, "the client did not confirm the success");
        }
        if (!proof.map(binding::isValidResponse).orElse(!requiresCryptobinding)) {
            return new Step.Failure(success.userName, Reason.PROTOCOL_ERROR, "the cryptobinding is wrong or missing");
        }
        return new Step.Success(
                success.userName,
                success.method,
                proof.isPresent() ? binding.msk() : tunnel.msk(),
                tunnel.sessionId(),
                null);
    }
}

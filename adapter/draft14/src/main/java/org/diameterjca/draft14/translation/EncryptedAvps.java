package org.diameterjca.draft14.translation;

import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Message;
import org.diameterjca.draft14.wire.DraftAvp;
import org.diameterjca.draft14.wire.DraftAvpCode;
import org.diameterjca.draft14.wire.DraftMessage;

/** Which AVPs go into an Encrypted-Payload: passwords and keys, and whatever came in one (section 7.1). */
public record EncryptedAvps(Set<Long> cameHidden) {
    private static final long MICROSOFT = 311L << 32;

    /** User-Password, CHAP-Password, Tunnel-Password, ARAP's password and response, and the MPPE keys. */
    private static final Set<Long> ALWAYS =
            Set.of(2L, 3L, 69L, 70L, 84L, MICROSOFT | 12, MICROSOFT | 16, MICROSOFT | 17);

    /** Tells the next draft hop what came hidden, if that is more than it would hide anyway. */
    static Optional<Avp> noteOn(DraftMessage message) {
        long[] keys = message.avps().stream()
                .filter(avp ->
                        avp.isHidden() && !ALWAYS.contains(avp.key()) && !EnvelopeAvps.isOne(avp.vendor(), avp.code()))
                .mapToLong(DraftAvp::key)
                .distinct()
                .toArray();
        ByteBuffer data = ByteBuffer.allocate(Long.BYTES * keys.length);
        data.asLongBuffer().put(keys);
        return keys.length == 0
                ? Optional.empty()
                : Optional.of(Avp.of(EnvelopeAvps.HIDDEN_CODES, EnvelopeAvps.VENDOR, false, data.array()));
    }

    static EncryptedAvps of(Message message) {
        Set<Long> keys = new HashSet<>();
        for (Avp avp : message.avps()) {
            if (EnvelopeAvps.is(avp, EnvelopeAvps.HIDDEN_CODES)) {
                for (LongBuffer noted = ByteBuffer.wrap(avp.data()).asLongBuffer(); noted.hasRemaining(); ) {
                    keys.add(noted.get());
                }
            }
        }
        return new EncryptedAvps(keys);
    }

    /** A Failed-AVP is as secret as what it quotes. */
    static DraftAvp failed(DraftAvp culprit) {
        return DraftAvp.of(DraftAvpCode.FAILED_AVP, culprit.octets())
                .hiddenIf(culprit.isHidden() || ALWAYS.contains(culprit.key()));
    }

    /** Section 2.2.4 keeps Host-Name and Result-Code clear. */
    public DraftAvp mark(DraftAvp avp) {
        return avp.hiddenIf(ALWAYS.contains(avp.key())
                || (cameHidden.contains(avp.key()) && !avp.is(DraftAvpCode.HOST_NAME) && !avp.is(DraftAvpCode.RESULT)));
    }
}

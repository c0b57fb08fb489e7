package org.diameterjca.draft14.translation;

import java.nio.ByteBuffer;
import java.util.Optional;
import org.diameterjca.draft14.wire.DraftMessage;

/** The header that a translating node has put into a draft message, so that the next can restore it exactly. */
public record OriginalHeader(int flags, int commandCode, long applicationId, int endToEndId) {
    private static final int LENGTH = 12;

    public static Optional<OriginalHeader> in(DraftMessage message) {
        return message.avps().stream()
                .filter(avp -> EnvelopeAvps.is(avp, EnvelopeAvps.RFC_HEADER) && avp.data().length == LENGTH)
                .findFirst()
                .map(avp -> ByteBuffer.wrap(avp.data()))
                .map(data -> new OriginalHeader(
                        data.getInt(0) >>> 24,
                        data.getInt(0) & 0xffffff,
                        Integer.toUnsignedLong(data.getInt(4)),
                        data.getInt(8)));
    }

    boolean isRequest() {
        return (flags & Rfc6733Messages.REQUEST) != 0;
    }
}

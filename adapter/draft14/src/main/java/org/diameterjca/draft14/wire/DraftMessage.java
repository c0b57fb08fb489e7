package org.diameterjca.draft14.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.diameterjca.api.Message;
import org.jspecify.annotations.Nullable;

/** A message in the draft's format (section 2.1). */
public record DraftMessage(int identifier, List<DraftAvp> avps) {
    static final int HEADER = 8;
    public static final byte PACKET_COMPATIBILITY_CODE = (byte) 254;
    public static final int MAX_LENGTH = 0xffff;

    /** Translating an AVP may look at all the others. */
    public static final int MAX_AVPS = 2000;

    private static final int VERSION = 1;
    private static final int VERSION_BITS = 0x07;

    /** It ends at the first Integrity-Check-Value, since what follows is ignored (section 7.1.1). */
    public static DraftMessage decode(byte[] frame) throws BadMessageException {
        ByteBuffer input = ByteBuffer.wrap(frame);
        if (frame.length < HEADER
                || frame[0] != PACKET_COMPATIBILITY_CODE
                || Short.toUnsignedInt(input.getShort(2)) != frame.length) {
            throw new BadMessageException(DraftDropCause.MALFORMED, "its header is not the draft's");
        }
        if ((frame[1] & VERSION_BITS) != VERSION) {
            throw new BadMessageException(DraftDropCause.MALFORMED, "its version is " + (frame[1] & VERSION_BITS));
        }
        List<DraftAvp> avps = new ArrayList<>();
        input.position(HEADER);
        while (input.hasRemaining()) {
            DraftAvp avp = DraftAvp.read(input);
            avps.add(avp);
            if (avps.size() > MAX_AVPS) {
                throw new BadMessageException(DraftDropCause.MALFORMED, "it has over " + MAX_AVPS + " AVPs");
            }
            if (avp.is(DraftAvpCode.INTEGRITY_CHECK_VALUE)) {
                break;
            }
        }
        return new DraftMessage(input.getInt(4), avps);
    }

    /** Whether it would break a limit even before it is translated. */
    public static boolean isTooLarge(Message message) {
        return message.length() > MAX_LENGTH || message.avps().size() > MAX_AVPS;
    }

    /** The caller refuses what is longer than {@link #MAX_LENGTH}. */
    public byte[] encode() {
        byte[] body = DraftAvp.concatenate(avps);
        return ByteBuffer.allocate(HEADER + body.length)
                .put(PACKET_COMPATIBILITY_CODE)
                .put((byte) VERSION)
                .putShort((short) (HEADER + body.length))
                .putInt(identifier)
                .put(body)
                .array();
    }

    public @Nullable DraftAvp find(int code) {
        for (DraftAvp avp : avps) {
            if (avp.is(code)) {
                return avp;
            }
        }
        return null;
    }

    public List<DraftAvp> all(int code) {
        return avps.stream().filter(avp -> avp.is(code)).toList();
    }

    /** The draft's table has 264 for it, and its text 32. */
    public @Nullable DraftAvp hostName() {
        DraftAvp name = find(DraftAvpCode.HOST_NAME);
        return name != null ? name : find(DraftAvpCode.OLD_HOST_NAME);
    }

    /** -1 if it has none that can be read. */
    public int commandCode() {
        DraftAvp command = find(DraftAvpCode.COMMAND);
        return command == null || command.data().length != 4
                ? -1
                : ByteBuffer.wrap(command.data()).getInt();
    }

    /** -1 if it has none that can be read. */
    public int result() {
        DraftAvp result = find(DraftAvpCode.RESULT);
        return result == null || result.data().length < 4
                ? -1
                : ByteBuffer.wrap(result.data()).getInt();
    }

    /** The text that may follow the result's number (section 5.2). */
    public String resultText() {
        DraftAvp result = find(DraftAvpCode.RESULT);
        return result == null || result.data().length < 4
                ? ""
                : new String(result.data(), 4, result.data().length - 4, UTF_8).replace("\0", "");
    }

    public DraftMessage with(List<DraftAvp> others) {
        return new DraftMessage(identifier, others);
    }
}

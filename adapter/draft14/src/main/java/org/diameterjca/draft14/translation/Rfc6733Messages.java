package org.diameterjca.draft14.translation;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.core.support.AvpLists;

/** Makes messages and AVPs of RFC 6733 with any flags. */
public final class Rfc6733Messages {
    public static final int REQUEST = 0x80;
    static final int PROXIABLE = 0x40;
    static final int ERROR = 0x20;
    private static final int HEADER = 20;
    private static final int AVP_FLAGS = 4;
    private static final int PROTECTED = 0x20;

    private Rfc6733Messages() {}

    public static Message message(
            int flags, int command, long applicationId, int hopByHopId, int endToEndId, List<Avp> avps) {
        Message header = Message.decode(ByteBuffer.allocate(HEADER)
                .putInt((1 << 24) | HEADER)
                .putInt((flags << 24) | command)
                .putInt((int) applicationId)
                .putInt(hopByHopId)
                .putInt(endToEndId)
                .array());
        return header instanceof Request request ? request.withAvps(avps) : ((Answer) header).withAvps(avps);
    }

    public static Avp avp(int code, int vendor, boolean mandatory, boolean isProtected, byte[] data) {
        Avp avp = Avp.of(Integer.toUnsignedLong(code), Integer.toUnsignedLong(vendor), mandatory, data);
        if (!isProtected) {
            return avp;
        }
        byte[] octets = octets(avp);
        octets[AVP_FLAGS] |= PROTECTED;
        return parse(octets).orElseThrow().get(0);
    }

    /** With data that nobody has checked, so that the validator names what is wrong with it. */
    static Avp unchecked(AvpDefinition<?> definition, byte[] data) {
        return Avp.of(definition.code(), 0, true, data);
    }

    /** With its padding. */
    static byte[] octets(Avp avp) {
        return AvpLists.encode(List.of(avp));
    }

    static Optional<List<Avp>> parse(byte[] avps) {
        try {
            return Optional.of(AvpLists.decode(avps));
        } catch (InvalidMessageException malformed) {
            return Optional.empty();
        }
    }

    /** Nothing if it is malformed. */
    static List<Avp> members(Avp group) {
        return parse(group.data()).orElse(List.of());
    }

    static Avp group(int code, int vendor, boolean mandatory, List<Avp> members) {
        return avp(code, vendor, mandatory, false, AvpLists.encode(members));
    }

    static boolean isKnown(long code, long vendorId) {
        return Dictionary.standard()
                .avp(code, vendorId)
                .filter(known -> known.radiusAttribute().isEmpty())
                .isPresent();
    }

    static boolean isUnknownAndMandatory(Avp avp) {
        return avp.isMandatory() && !isKnown(avp.code(), avp.vendorId());
    }
}

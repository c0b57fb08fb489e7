package org.diameterjca.draft14.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;

/** An AVP in the draft's format (section 2.2). Nobody changes its data. */
public final class DraftAvp {
    public static final int MANDATORY = 0x01;
    static final int VENDOR = 0x04;
    static final int TAGGED = 0x08;
    public static final int PROTECTED = 0x10;
    static final int HEADER = 8;

    private final int code;
    private final int flags;
    private final int vendor;
    private final int tag;
    private final byte[] data;
    private final boolean hidden;

    private DraftAvp(int code, int flags, int vendor, int tag, byte[] data, boolean hidden) {
        this.code = code;
        this.flags = flags;
        this.vendor = vendor;
        this.tag = tag;
        this.data = data;
        this.hidden = hidden;
    }

    public static DraftAvp of(int code, int vendor, int flags, byte[] data) {
        return new DraftAvp(code, vendor == 0 ? flags : flags | VENDOR, vendor, 0, data, false);
    }

    /** With the default flags of section 2.2.1. */
    public static DraftAvp of(int code, byte[] data) {
        return of(code, 0, MANDATORY, data);
    }

    public static DraftAvp of(int code, int value) {
        return of(code, ByteBuffer.allocate(4).putInt(value).array());
    }

    public static DraftAvp of(int code, String text) {
        return of(code, text.getBytes(UTF_8));
    }

    /** Consumes one AVP and its padding, which the last may lack. */
    public static DraftAvp read(ByteBuffer input) throws BadMessageException {
        int start = input.position();
        if (input.remaining() < HEADER) {
            throw new BadMessageException(DraftDropCause.MALFORMED, "it ends within the AVP header at octet " + start);
        }
        int code = input.getInt();
        int length = Short.toUnsignedInt(input.getShort());
        int flags = Short.toUnsignedInt(input.getShort());
        if (length < headerLength(flags) || length > input.limit() - start) {
            throw new BadMessageException(
                    DraftDropCause.MALFORMED,
                    "AVP " + Integer.toUnsignedString(code) + " at octet " + start + " can't have the length "
                            + length);
        }
        int vendor = (flags & VENDOR) == 0 ? 0 : input.getInt();
        int tag = (flags & TAGGED) == 0 ? 0 : input.getInt();
        byte[] data = new byte[length - headerLength(flags)];
        input.get(data).position(Math.min(input.limit(), start + padded(length)));
        return new DraftAvp(code, flags, vendor, tag, data, false);
    }

    /** The AVP that is another's data. */
    public static Optional<DraftAvp> inside(byte[] data) {
        try {
            return Optional.of(read(ByteBuffer.wrap(data)));
        } catch (BadMessageException malformed) {
            return Optional.empty();
        }
    }

    /** With zero padding. The caller refuses what is too long for the length field. */
    static byte[] concatenate(List<DraftAvp> avps) {
        ByteBuffer output = ByteBuffer.allocate(
                avps.stream().mapToInt(DraftAvp::paddedLength).sum());
        for (DraftAvp avp : avps) {
            int end = output.position() + avp.paddedLength();
            output.putInt(avp.code).putShort((short) avp.length()).putShort((short) avp.flags);
            if ((avp.flags & VENDOR) != 0) {
                output.putInt(avp.vendor);
            }
            if (avp.isTagged()) {
                output.putInt(avp.tag);
            }
            output.put(avp.data).position(end);
        }
        return output.array();
    }

    static int padded(int length) {
        return (length + 3) & ~3;
    }

    private static int headerLength(int flags) {
        return HEADER + ((flags & VENDOR) == 0 ? 0 : 4) + ((flags & TAGGED) == 0 ? 0 : 4);
    }

    public int code() {
        return code;
    }

    public int vendor() {
        return vendor;
    }

    public int tag() {
        return tag;
    }

    public byte[] data() {
        return data;
    }

    /** Vendor and code in one number. */
    public long key() {
        return ((long) vendor << 32) | Integer.toUnsignedLong(code);
    }

    public boolean is(int standardCode) {
        return vendor == 0 && code == standardCode;
    }

    public boolean isMandatory() {
        return (flags & MANDATORY) != 0;
    }

    public boolean isProtected() {
        return (flags & PROTECTED) != 0;
    }

    public boolean isTagged() {
        return (flags & TAGGED) != 0;
    }

    /** Whether it came, or is to go, in an Encrypted-Payload. */
    public boolean isHidden() {
        return hidden;
    }

    /** What frames, protects or routes a message for one hop. */
    public boolean isForOneHop() {
        return is(DraftAvpCode.COMMAND) || is(DraftAvpCode.PROXY_STATE) || isSecurity();
    }

    boolean isSecurity() {
        return vendor == 0 && code >= DraftAvpCode.INTEGRITY_CHECK_VALUE && code <= DraftAvpCode.TIMESTAMP;
    }

    public DraftAvp tagged(int value) {
        return new DraftAvp(code, flags | TAGGED, vendor, value, data, hidden);
    }

    public DraftAvp hiddenIf(boolean condition) {
        return condition && !hidden ? new DraftAvp(code, flags, vendor, tag, data, true) : this;
    }

    public int length() {
        return headerLength(flags) + data.length;
    }

    int paddedLength() {
        return padded(length());
    }

    public byte[] octets() {
        return concatenate(List.of(this));
    }

    public int integer() throws MessageRejectException {
        if (data.length != 4) {
            throw MessageRejectException.invalid(this, "has " + data.length + " octets of data, not 4");
        }
        return ByteBuffer.wrap(data).getInt();
    }

    public InetAddress address() throws MessageRejectException {
        try {
            return InetAddress.getByAddress(data);
        } catch (UnknownHostException wrongLength) {
            throw MessageRejectException.invalid(this, "has " + data.length + " octets of data, not 4 or 16");
        }
    }

    public String text() {
        return new String(data, UTF_8);
    }
}

package org.diameterjca.api;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.diameterjca.api.value.ResultCode;
import org.jspecify.annotations.Nullable;

/**
 * A Diameter message (RFC 6733 section 3): a {@link Request} or an {@link Answer}. It keeps its octets as they came.
 */
public abstract class Message extends AvpContainer {
    /** Of a request, what its answers get. Of an answer, what it has got that way. */
    final @Nullable AnswerDefaults answerDefaults;

    private final @Nullable Signatures signatures;

    /** Set only for a command that the standard dictionary lacks. Copies and answers keep it. */
    final @Nullable Command command;

    Message(byte[] bytes, int[] offsets, @Nullable AnswerDefaults answerDefaults, @Nullable Command command) {
        super(bytes, offsets);
        this.signatures = null;
        this.answerDefaults = answerDefaults;
        this.command = command;
    }

    private Message(
            Message message,
            byte[] bytes,
            @Nullable Signatures signatures,
            @Nullable AnswerDefaults answerDefaults,
            @Nullable Command command) {
        super(message, bytes);
        this.signatures = signatures;
        this.answerDefaults = answerDefaults;
        this.command = command;
    }

    Message(Message message, Signatures signatures) {
        this(message, message.bytes, signatures, message.answerDefaults, message.command);
    }

    Message(Message message, byte[] bytes) {
        this(message, bytes, message.signatures, message.answerDefaults, message.command);
    }

    Message(Message message, AnswerDefaults answerDefaults) {
        this(message, message.bytes, message.signatures, answerDefaults, message.command);
    }

    Message(Message message, Command command) {
        this(
                message,
                message.bytes,
                message.signatures,
                message.answerDefaults,
                command.ownDictionary == null ? message.command : command);
        if (message.commandCode() != command.code()) {
            throw new IllegalArgumentException("command " + message.commandCode() + " is not " + command);
        }
    }

    /**
     * Decodes exactly one message. Only its framing is checked: see {@link Validator} for the rest.
     *
     * @throws InvalidMessageException if the version or a length is wrong
     */
    public static Message decode(byte[] octets) {
        return decode(ByteBuffer.wrap(octets));
    }

    /** Like {@link #decode(byte[])}, consuming the buffer's remaining octets. */
    public static Message decode(ByteBuffer octets) {
        byte[] bytes = new byte[octets.remaining()];
        octets.get(bytes);
        if (bytes.length < Wire.HEADER) {
            throw new InvalidMessageException(
                    ResultCode.INVALID_MESSAGE_LENGTH, "A header has 20 octets, but there are " + bytes.length);
        }
        int[] offsets = Wire.index(bytes, Wire.HEADER, bytes.length);
        int end = Wire.endOf(bytes, Wire.HEADER, offsets);
        InvalidMessageException fault = Faults.ofFraming(bytes, end);
        if (fault == null) {
            return wrap(bytes, offsets);
        }
        byte[] readable = Arrays.copyOf(bytes, end);
        Wire.putInt(readable, 0, (Wire.VERSION << 24) | end);
        throw fault.in(wrap(readable, offsets));
    }

    private static Message wrap(byte[] bytes, int[] offsets) {
        return (bytes[Wire.FLAGS] & Wire.REQUEST) != 0
                ? new Request(bytes, offsets, null)
                : new Answer(bytes, offsets, null, null);
    }

    static byte[] encode(
            int flags, int commandCode, long applicationId, int hopByHopId, int endToEndId, List<Avp> avps) {
        byte[] bytes = Wire.concatenate(Wire.HEADER, avps);
        Wire.putInt(bytes, 0, (Wire.VERSION << 24) | bytes.length);
        Wire.putInt(bytes, Wire.FLAGS, (flags << 24) | commandCode);
        Wire.putInt(bytes, Wire.APPLICATION_ID, (int) applicationId);
        Wire.putInt(bytes, Wire.HOP_BY_HOP_ID, hopByHopId);
        Wire.putInt(bytes, Wire.END_TO_END_ID, endToEndId);
        return bytes;
    }

    /** Moves Session-Id to the front (RFC 6733 section 8.8). */
    static List<Avp> sessionIdFirst(List<Avp> avps) {
        for (int i = 0; i < avps.size(); i++) {
            if (avps.get(i).is(Avps.SESSION_ID)) {
                if (i > 0) {
                    avps.add(0, avps.remove(i));
                }
                break;
            }
        }
        return avps;
    }

    /**
     * The octets with those defaults that are absent put near the header (RFC 6733 section 6.3). If nothing changes,
     * they are this message's own.
     */
    final byte[] encodeWithDefaults(List<Avp> defaults) {
        List<Avp> absent = new ArrayList<>();
        for (Avp avp : defaults) {
            if (offsetOf(avp.key()) < 0) {
                absent.add(avp);
            }
        }
        int sessionId = offsetOf(Avps.SESSION_ID.key());
        if (sessionId > Wire.HEADER) {
            absent.addAll(avps());
            return encodeWithAvps(sessionIdFirst(absent));
        }
        if (absent.isEmpty()) {
            return bytes;
        }
        int at = sessionId < 0 ? Wire.HEADER : sessionId + Wire.padded(Wire.avpLength(bytes, sessionId));
        return Wire.insert(bytes, at, sessionIdFirst(absent));
    }

    final boolean lacksNoneOf(List<Avp> defaults) {
        for (int i = 0; i < defaults.size(); i++) {
            if (offsetOf(defaults.get(i).key()) < 0) {
                return false;
            }
        }
        return signatures == null && offsetOf(Avps.SESSION_ID.key()) <= Wire.HEADER;
    }

    final byte[] encodeWithAvps(List<Avp> avps) {
        return encode(flags(), commandCode(), applicationId(), hopByHopId(), endToEndId(), avps);
    }

    final byte[] encodeWithIds(int hopByHopId, int endToEndId) {
        byte[] copy = encode();
        Wire.putInt(copy, Wire.HOP_BY_HOP_ID, hopByHopId);
        Wire.putInt(copy, Wire.END_TO_END_ID, endToEndId);
        return copy;
    }

    final byte[] encodePlus(Avp avp) {
        return Wire.insert(bytes, bytes.length, List.of(avp));
    }

    final byte[] encodeWith(Avp avp) {
        int first = offsetOf(avp.key());
        if (first < 0) {
            return encodePlus(avp);
        }
        List<Avp> avps = avpsWithout(avp.key());
        avps.add(Arrays.binarySearch(offsets, first), avp);
        return encodeWithAvps(avps);
    }

    final List<Avp> avpsWithout(long key) {
        List<Avp> avps = new ArrayList<>(avps());
        avps.removeIf(avp -> avp.key() == key);
        return avps;
    }

    /** The Command Code, which a request and its answer share. */
    public final int commandCode() {
        return Wire.getInt(bytes, Wire.FLAGS) & 0xffffff;
    }

    /** The header's Application-ID; 0 is the base protocol. */
    public final long applicationId() {
        return Wire.getUnsigned(bytes, Wire.APPLICATION_ID);
    }

    /** The number that matches an answer to its request on one connection. */
    public final int hopByHopId() {
        return Wire.getInt(bytes, Wire.HOP_BY_HOP_ID);
    }

    /** The number that, with Origin-Host, tells a repeated request from a new one. */
    public final int endToEndId() {
        return Wire.getInt(bytes, Wire.END_TO_END_ID);
    }

    /** The P bit: agents may pass the message on. */
    public final boolean isProxiable() {
        return hasFlag(Wire.PROXIABLE);
    }

    /**
     * Who signed the message end to end. Empty unless this node has verified that; no peer can set it, and a copy
     * with other AVPs has none.
     */
    public final Optional<Signatures> signatures() {
        return Optional.ofNullable(signatures);
    }

    /**
     * The command by whose grammar it is validated and printed, if that is not in the standard dictionary. A generated
     * class gives it one, and its copies and answers keep it. It is not on the wire.
     */
    public final Optional<Command> command() {
        return Optional.ofNullable(command);
    }

    /** The number of octets on the wire. */
    public final int length() {
        return bytes.length;
    }

    /** A copy of the octets. */
    public final byte[] encode() {
        return bytes.clone();
    }

    /** The octets, read-only and not copied. */
    public final ByteBuffer asByteBuffer() {
        return ByteBuffer.wrap(bytes).asReadOnlyBuffer();
    }

    final int flags() {
        return bytes[Wire.FLAGS] & 0xff;
    }

    final boolean hasFlag(int flag) {
        return (flags() & flag) != 0;
    }

    /** Messages are equal when their octets are. */
    @Override
    public final boolean equals(@Nullable Object other) {
        return other instanceof Message that && Arrays.equals(bytes, that.bytes);
    }

    @Override
    public final int hashCode() {
        return Arrays.hashCode(bytes);
    }

    /** The message as the {@linkplain Dictionary#format standard dictionary formats it}, with its command's AVPs. */
    @Override
    public final String toString() {
        return Dictionary.standard().format(this);
    }
}

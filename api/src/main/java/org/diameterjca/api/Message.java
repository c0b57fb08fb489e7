package org.diameterjca.api;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.diameterjca.api.value.ResultCode;
import org.jspecify.annotations.Nullable;

/**
 * A Diameter message (RFC 6733 section 3): a {@link Request} or an {@link Answer}. It is immutable and thread-safe. It
 * keeps its encoded octets unchanged, and decodes an AVP only when it is read.
 *
 * <p><b>Reading.</b> Pass an {@link AvpDefinition}, such as {@link Avps#USER_NAME}, to {@link #has}, {@link #find},
 * {@link #get} or {@link #getAll}. These throw {@link InvalidMessageException} if the AVP's data is malformed. A typed
 * message, such as {@link org.diameterjca.api.nasreq.AaRequest}, also has a getter for each AVP of its grammar.
 *
 * <p><b>Building.</b> Start a request with the {@code builder()} of a typed request or with
 * {@link Request#builder(long, int)}, and an answer with {@link Request#answer(ResultCode)}. To change an existing
 * message, call its {@code plus}, {@code with} or {@code without} method, which returns a copy.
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
     * Decodes exactly one message. Only the framing is checked; use a {@link Validator} to check the rest.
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

    /** Returns the Command Code, which a request and its answer share. */
    public final int commandCode() {
        return Wire.getInt(bytes, Wire.FLAGS) & 0xffffff;
    }

    /** Returns the Application-ID of the header. The base protocol has the id 0. */
    public final long applicationId() {
        return Wire.getUnsigned(bytes, Wire.APPLICATION_ID);
    }

    /** Returns the Hop-by-Hop Identifier, which matches an answer to its request on one connection. */
    public final int hopByHopId() {
        return Wire.getInt(bytes, Wire.HOP_BY_HOP_ID);
    }

    /** Returns the End-to-End Identifier, which is used together with Origin-Host to detect duplicate requests. */
    public final int endToEndId() {
        return Wire.getInt(bytes, Wire.END_TO_END_ID);
    }

    /** Returns true if the P bit is set: agents may relay, proxy or redirect the message. */
    public final boolean isProxiable() {
        return hasFlag(Wire.PROXIABLE);
    }

    /**
     * Returns the message's end-to-end signatures. The result is empty unless this node has verified them, so a peer
     * cannot forge it. A copy with different AVPs has no signatures.
     */
    public final Optional<Signatures> signatures() {
        return Optional.ofNullable(signatures);
    }

    /**
     * Returns the command whose grammar is used to validate and print this message, or empty if the standard dictionary
     * is used. Generated classes set it, and copies and answers inherit it. It is not sent on the wire.
     */
    public final Optional<Command> command() {
        return Optional.ofNullable(command);
    }

    /** Returns the length of the encoded message, in octets. */
    public final int length() {
        return bytes.length;
    }

    /** Returns a copy of the encoded message. */
    public final byte[] encode() {
        return bytes.clone();
    }

    /** Returns a read-only view of the encoded message, without copying it. */
    public final ByteBuffer asByteBuffer() {
        return ByteBuffer.wrap(bytes).asReadOnlyBuffer();
    }

    final int flags() {
        return bytes[Wire.FLAGS] & 0xff;
    }

    final boolean hasFlag(int flag) {
        return (flags() & flag) != 0;
    }

    /** Two messages are equal if their encoded octets are equal. */
    @Override
    public final boolean equals(@Nullable Object other) {
        return other instanceof Message that && Arrays.equals(bytes, that.bytes);
    }

    @Override
    public final int hashCode() {
        return Arrays.hashCode(bytes);
    }

    /**
     * Formats the message as {@link Dictionary#format} does, using the standard dictionary and the AVPs of the
     * message's {@link #command}. Passwords and keys are masked.
     */
    @Override
    public final String toString() {
        return Dictionary.standard().format(this);
    }
}

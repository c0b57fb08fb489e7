package org.diameterjca.api;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.IntConsumer;

/**
 * Internal: reads the encoded octets of a message in place, without copying or allocating. It is public only because
 * the adapter is in another package. Offsets count from the start of the message.
 */
public final class WireAccess {
    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    private WireAccess() {}

    /** Returns the offset of the first AVP with the definition's code and vendor, or -1 if there is none. */
    public static int offsetOf(Message message, AvpDefinition<?> definition) {
        return message.offsetOf(definition.key());
    }

    /** Reads four octets in network byte order. */
    public static int intAt(Message message, int offset) {
        return Wire.getInt(message.bytes, offset);
    }

    /** Reads eight octets in network byte order. */
    public static long longAt(Message message, int offset) {
        return (long) LONG.get(message.bytes, offset);
    }

    /** Returns the value of the first such AVP if its data is four octets long, and otherwise {@code absent}. */
    public static int numberOf(Message message, AvpDefinition<?> definition, int absent) {
        int at = message.offsetOf(definition.key());
        if (at < 0) {
            return absent;
        }
        int header = Wire.avpHeaderLength(message.bytes, at);
        return Wire.avpLength(message.bytes, at) == header + Integer.BYTES
                ? Wire.getInt(message.bytes, at + header)
                : absent;
    }

    /** Writes the message into the buffer at the given index, without changing the buffer's position. */
    public static void copy(Message message, ByteBuffer target, int index) {
        // A subclass of ByteBuffer can exist only in the JDK, so nobody else gets the array.
        target.put(index, message.bytes);
    }

    /**
     * Like {@link Validator#validate(Message)}, and gives the visitor the offset of each top-level AVP that has passed.
     *
     * @throws InvalidMessageException for the first fault
     */
    public static void validate(Validator validator, Message message, IntConsumer visitor) {
        validator.validate(message, visitor);
    }
}

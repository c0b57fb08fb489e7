package org.diameterjca.api;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.IntConsumer;

/**
 * Reads a message's octets where they are, with no copy and no allocation. It is for the adapter and for tools; a bean
 * has no need of it. An offset counts from the start of the message.
 */
public final class WireAccess {
    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    private WireAccess() {}

    /** The offset of the first AVP with the definition's code and vendor, or -1. */
    public static int offsetOf(Message message, AvpDefinition<?> definition) {
        return message.offsetOf(definition.key());
    }

    /** Four octets, in network order. */
    public static int intAt(Message message, int offset) {
        return Wire.getInt(message.bytes, offset);
    }

    /** Eight octets, in network order. */
    public static long longAt(Message message, int offset) {
        return (long) LONG.get(message.bytes, offset);
    }

    /** The value of the first such AVP if its data is four octets, and otherwise {@code absent}. */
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

    /** Writes the message at that index of the buffer, whose position stays. */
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

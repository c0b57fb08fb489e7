package org.diameterjca.api;

import java.util.Arrays;
import org.diameterjca.api.value.ResultCode;
import org.jspecify.annotations.Nullable;

/** Creates the exceptions for invalid messages, with the Result-Code and Failed-AVP of RFC 6733 section 7. */
final class Faults {
    /** Reasons quote the peer's text, of which a short part is enough. */
    private static final int MAX_REASON = 300;

    private Faults() {}

    /** The fault in a message whose AVPs can be read up to {@code end}, if it has one. */
    static @Nullable InvalidMessageException ofFraming(byte[] bytes, int end) {
        int length = Wire.getInt(bytes, 0) & Wire.MAX_LENGTH;
        if (bytes[0] != Wire.VERSION) {
            return new InvalidMessageException(
                    ResultCode.UNSUPPORTED_VERSION, "The version is " + (bytes[0] & 0xff) + "; only 1 is supported");
        }
        if (length != bytes.length) {
            return new InvalidMessageException(
                    ResultCode.INVALID_MESSAGE_LENGTH,
                    "Message Length is " + length + ", but there are " + bytes.length + " octets");
        }
        if (length % 4 != 0) {
            return new InvalidMessageException(
                    ResultCode.INVALID_MESSAGE_LENGTH, "Message Length is " + length + ", not a multiple of 4");
        }
        return end == length ? null : impossibleLength(bytes, end, length);
    }

    /** The AVP at {@code at} is shorter than its header or runs past {@code end}. Its header may be cut off. */
    static InvalidMessageException impossibleLength(byte[] bytes, int at, int end) {
        byte[] header = Arrays.copyOf(
                Arrays.copyOfRange(bytes, at, Math.min(end, at + Wire.VENDOR_AVP_HEADER)), Wire.VENDOR_AVP_HEADER);
        Avp broken = new Avp(header, 0);
        AvpDefinition<?> definition = Dictionary.standard().definition(broken.key());
        String name = definition == null ? Printer.unknownName(broken) : definition.toString();
        String problem = broken.dataLength() < 0
                ? "is less than its header"
                : "with padding runs past the " + (end - at) + " octets that are left";
        return new InvalidMessageException(
                ResultCode.INVALID_AVP_LENGTH,
                name + " has the length " + broken.length() + ", which " + problem,
                broken.withData(
                        definition == null ? new byte[0] : definition.type().zeroes()));
    }

    static InvalidMessageException wrongLength(AvpDefinition<?> definition, Avp avp) {
        AvpType<?> type = definition.type();
        String needed = (type.minLength == type.maxLength ? "" : "at least ") + type.minLength;
        return new InvalidMessageException(
                ResultCode.INVALID_AVP_LENGTH,
                definition + " has " + avp.dataLength() + " octets of data but needs " + needed,
                avp);
    }

    static InvalidMessageException invalidValue(AvpDefinition<?> definition, Avp avp, IllegalArgumentException cause) {
        String reason = String.valueOf(cause.getMessage());
        if (reason.length() > MAX_REASON) {
            reason = reason.substring(0, reason.offsetByCodePoints(MAX_REASON, -1)) + "...";
        }
        return new InvalidMessageException(
                ResultCode.INVALID_AVP_VALUE,
                definition + " is not a valid " + definition.type()
                        + (definition.isSecret() ? "" : ": " + Notation.escape(reason)),
                avp);
    }

    static InvalidMessageException missing(AvpDefinition<?> definition, String problem) {
        return new InvalidMessageException(ResultCode.MISSING_AVP, definition + " " + problem, standIn(definition));
    }

    static Avp standIn(AvpDefinition<?> definition) {
        return definition.ofData(definition.type().zeroes());
    }
}

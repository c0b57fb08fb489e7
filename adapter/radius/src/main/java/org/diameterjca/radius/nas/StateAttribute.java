package org.diameterjca.radius.nas;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.radius.codec.Attribute;
import org.diameterjca.radius.codec.AttributeEncryption;
import org.diameterjca.radius.codec.AttributeType;
import org.diameterjca.radius.codec.Packet;
import org.jspecify.annotations.Nullable;

/**
 * The routing data that the gateway encodes in the State attribute, as {@code Diameter/host/realm/Session-Id} (RFC 4005
 * section 9.1). RADIUS allows only one State, so the server's own follows in the same attribute, after an octet that
 * UTF-8 never has.
 */
public record StateAttribute(
        String host,
        String realm,
        String sessionId,
        @Nullable Avp serversState) {
    private static final String PREFIX = "Diameter/";
    private static final byte[] PREFIX_OCTETS = PREFIX.getBytes(UTF_8);
    private static final byte SEPARATOR = (byte) 0xff;

    /** Null if no gateway made the packet's State. */
    static @Nullable StateAttribute in(Packet packet) {
        Attribute state = packet.first(AttributeType.STATE);
        if (state == null || !hasPrefix(state)) {
            return null;
        }
        byte[] value = state.value;
        int end = 0;
        while (end < value.length && value[end] != SEPARATOR) {
            end++;
        }
        String[] parts = new String(value, 0, end, UTF_8).split("/", 4);
        if (parts.length != 4) {
            throw new InvalidMessageException(
                    ResultCode.INVALID_AVP_VALUE, "State is not like Diameter/host/realm/session");
        }
        return new StateAttribute(
                parts[1],
                parts[2],
                parts[3],
                end == value.length ? null : Avps.STATE.of(Arrays.copyOfRange(value, end + 1, value.length)));
    }

    Attribute toState() {
        byte[] text = (PREFIX + host + "/" + realm + "/" + sessionId).getBytes(UTF_8);
        return Attribute.of(
                AttributeType.STATE,
                serversState == null
                        ? text
                        : AttributeEncryption.concat(
                                AttributeEncryption.concat(text, new byte[] {SEPARATOR}), serversState.data()));
    }

    public static Attribute toClass(String sessionId) {
        return Attribute.of(AttributeType.CLASS, PREFIX + sessionId);
    }

    /**
     * Adds the gateway's Class after the operator's, since a NAS may read the first as the user's group. It comes
     * before that of any gateway further on.
     */
    static void addClass(String sessionId, List<Attribute> attributes) {
        List<Attribute> further = attributes.stream()
                .filter(each -> each.is(AttributeType.CLASS) && hasPrefix(each))
                .toList();
        attributes.removeAll(further);
        attributes.add(toClass(sessionId));
        attributes.addAll(further);
    }

    /** From the first such Class. A later one is that of a gateway further on. */
    static Optional<String> sessionIdInClass(Packet packet) {
        return packet.attributes().stream()
                .filter(attribute -> attribute.is(AttributeType.CLASS) && hasPrefix(attribute))
                .findFirst()
                .map(attribute -> attribute.text().substring(PREFIX.length()));
    }

    private static boolean hasPrefix(Attribute attribute) {
        int length = PREFIX_OCTETS.length;
        return attribute.value.length > length && Arrays.equals(attribute.value, 0, length, PREFIX_OCTETS, 0, length);
    }
}

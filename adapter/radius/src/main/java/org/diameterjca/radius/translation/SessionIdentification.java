package org.diameterjca.radius.translation;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.diameterjca.radius.codec.Attribute;
import org.diameterjca.radius.codec.AttributeType;
import org.diameterjca.radius.codec.Packet;
import org.diameterjca.radius.gateway.GatewaySessionTable;
import org.jspecify.annotations.Nullable;

/**
 * The attributes by which RFC 5176 section 3 names a NAS and a session on it. Each session has one, so they
 * are packed.
 */
public final class SessionIdentification {
    public static final SessionIdentification NONE = new SessionIdentification(new byte[0]);

    private static final long NAS_CHOOSES = 0xfffffffeL;

    private final byte[] packed;

    private SessionIdentification(byte[] packed) {
        this.packed = packed;
    }

    public static boolean includes(Attribute attribute) {
        return attribute.vendor == 0
                && switch (attribute.type) {
                    case AttributeType.USER_NAME,
                            AttributeType.NAS_IP_ADDRESS,
                            AttributeType.NAS_PORT,
                            AttributeType.CALLING_STATION_ID,
                            AttributeType.NAS_IDENTIFIER,
                            AttributeType.ACCT_SESSION_ID,
                            AttributeType.NAS_PORT_ID,
                            AttributeType.NAS_IPV6_ADDRESS -> true;
                    default -> false;
                };
    }

    /**
     * What the packet says, and what was known of which it says nothing. The packet must have been on the wire.
     *
     * @param moreTypes what to keep beside the usual attributes
     */
    public SessionIdentification updatedBy(Packet packet, Set<Integer> moreTypes) {
        List<Attribute> all = new ArrayList<>();
        for (Attribute attribute : packet.attributes()) {
            boolean wanted = includes(attribute)
                    || isUsersAddress(attribute)
                    || (attribute.vendor == 0 && moreTypes.contains(attribute.type));
            if (wanted && attribute.value.length > 0 && isNew(attribute, all)) {
                all.add(attribute);
            }
        }
        for (Attribute known : attributes()) {
            if (isNew(known, all)) {
                all.add(known);
            }
        }
        return pack(all);
    }

    private static boolean isNew(Attribute attribute, List<Attribute> others) {
        for (int i = 0; i < others.size(); i++) {
            if (others.get(i).isSameKind(attribute)) {
                return false;
            }
        }
        return true;
    }

    /** The two highest addresses leave the choice to the NAS or the user (RFC 2865 section 5.8). */
    private static boolean isUsersAddress(Attribute attribute) {
        return attribute.is(AttributeType.FRAMED_IP_ADDRESS)
                && attribute.value.length == Integer.BYTES
                && attribute.number() != 0
                && attribute.number() < NAS_CHOOSES;
    }

    /**
     * The attributes that name the session in a request to its NAS. The caller may change the list.
     *
     * @param types as configured, or empty for the default. That has the port only if nothing else tells the user's
     *     sessions apart, because hostapd refuses a request with one.
     */
    public List<Attribute> select(Set<Integer> types) {
        boolean needsPort = first(AttributeType.ACCT_SESSION_ID) == null
                && first(AttributeType.CALLING_STATION_ID) == null
                && first(AttributeType.FRAMED_IP_ADDRESS) == null;
        List<Attribute> attributes = attributes();
        attributes.removeIf(attribute -> types.isEmpty()
                ? !needsPort && (attribute.is(AttributeType.NAS_PORT) || attribute.is(AttributeType.NAS_PORT_ID))
                : !types.contains(attribute.type));
        return attributes;
    }

    public int size() {
        return packed.length;
    }

    private static SessionIdentification pack(List<Attribute> attributes) {
        int length = 0;
        for (Attribute attribute : attributes) {
            length += 2 + attribute.value.length;
        }
        ByteBuffer octets = ByteBuffer.allocate(length);
        for (Attribute attribute : attributes) {
            octets.put((byte) attribute.type).put((byte) attribute.value.length).put(attribute.value);
        }
        return new SessionIdentification(octets.array());
    }

    /** The caller may change the list. */
    public List<Attribute> attributes() {
        List<Attribute> attributes = new ArrayList<>();
        for (int at = 0; at < packed.length; at = endOf(at)) {
            attributes.add(attributeAt(at));
        }
        return attributes;
    }

    public @Nullable Attribute first(int type) {
        for (int at = 0; at < packed.length; at = endOf(at)) {
            if ((packed[at] & 0xff) == type) {
                return attributeAt(at);
            }
        }
        return null;
    }

    private Attribute attributeAt(int at) {
        return Attribute.of(packed[at] & 0xff, Arrays.copyOfRange(packed, at + 2, endOf(at)));
    }

    private int endOf(int at) {
        return at + 2 + (packed[at + 1] & 0xff);
    }

    /** A key of a {@link GatewaySessionTable}. */
    public static String key(Attribute attribute) {
        return attribute.type + "=" + new String(attribute.value, ISO_8859_1);
    }
}

package org.diameterjca.api.radius;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The definition of a RADIUS attribute. In Diameter it travels in the AVP with its {@link #vendorId} and {@link #code}.
 * Most beans need only {@link org.diameterjca.api.Dictionary#avp(String)}, which knows the same names. It is immutable.
 */
public final class RadiusAttribute {
    /** The highest tag (RFC 2868 section 3). */
    public static final int MAX_TAG = 31;

    private static final int MAX_WIRE_CODE = 255;

    /** How a value is hidden with the shared secret. The gateway does that, so AVPs hold it in the clear. */
    public enum Encryption {
        /** It is sent in the clear. */
        NONE,
        /** Like User-Password (RFC 2865 section 5.2). */
        USER_PASSWORD,
        /** Like Tunnel-Password, with a salt (RFC 2868 section 3.5). */
        TUNNEL_PASSWORD,
        /** Like Ascend-Send-Secret: one block of 16 octets. */
        ASCEND
    }

    private final Declaration declaration;
    private final Map<String, Long> valuesByName;
    private final Map<Long, String> namesByValue;

    RadiusAttribute(Declaration declaration, Map<String, Long> valuesByName, Map<Long, String> namesByValue) {
        this.declaration = declaration;
        this.valuesByName = valuesByName;
        this.namesByValue = namesByValue;
    }

    /** Such as "Cisco-AVPair". */
    public String name() {
        return declaration.name();
    }

    /** The vendor of the top-level attribute, or 0 for the IETF. */
    public long vendorId() {
        return position().vendorId();
    }

    /** The number of the top-level attribute: 241 for the attribute 241.5.1. */
    public long code() {
        return position().code();
    }

    /** The data type of its values. */
    public RadiusType type() {
        return declaration.type();
    }

    /** Whether a value can have a tag (RFC 2868 section 3). */
    public boolean hasTag() {
        return declaration.hasTag();
    }

    /** How its values are hidden in a packet. */
    public Encryption encryption() {
        return declaration.encryption();
    }

    /** Whether the dictionary marks it as a password or key. */
    public boolean isSecret() {
        return declaration.secret() || encryption() != Encryption.NONE;
    }

    /** Whether it is an extended attribute or a TLV (RFC 6929), which shares its code with others. */
    public boolean isNested() {
        return position().isNested();
    }

    /** Whether it is one of a server's own, such as Fall-Through, whose number no packet can carry. */
    public boolean isInternal() {
        return vendorId() == 0 && code() > MAX_WIRE_CODE;
    }

    /** Whether the other is this attribute, perhaps by another name. */
    public boolean isSameAs(RadiusAttribute other) {
        return position().equals(other.position());
    }

    Position position() {
        return declaration.position();
    }

    boolean isContainer() {
        return declaration.container();
    }

    /**
     * A value from its text, as FreeRADIUS writes it. Octets are hexadecimal after {@code 0x}, or else UTF-8.
     *
     * @throws IllegalArgumentException if the text is no such value; the message leaves the text out
     */
    public byte[] parse(String text) {
        Long named = valuesByName.get(text);
        return RadiusValues.parse(type(), named == null ? text : named.toString());
    }

    /** A value as text that {@link #parse} reads. One of a wrong length is written in hexadecimal. */
    public String format(byte[] value) {
        return nameOf(value).orElseGet(() -> RadiusValues.format(type(), value));
    }

    /** The name that the dictionary gives to this value, such as "Framed-User". */
    public Optional<String> nameOf(byte[] value) {
        return type().isNumber() && type().allowsLength(value.length)
                ? Optional.ofNullable(
                        namesByValue.get(RadiusValues.number(type(), value).longValue()))
                : Optional.empty();
    }

    /**
     * The value with a tag, or unchanged if this attribute has none. The tag 0 stands for no tag.
     *
     * @throws IllegalArgumentException if it can't have this tag, or a number leaves no room for one
     */
    public byte[] withTag(int tag, byte[] value) {
        if (tag < 0 || tag > (hasTag() ? MAX_TAG : 0)) {
            throw new IllegalArgumentException(hasTag() ? "a tag is 0 to " + MAX_TAG : "it can't have a tag");
        }
        if (hasTag() && type() == RadiusType.INTEGER) {
            if (value.length != Integer.BYTES || value[0] != 0) {
                throw new IllegalArgumentException("a number beside a tag has at most 24 bits");
            }
            return Position.concat(new byte[] {(byte) tag}, Arrays.copyOfRange(value, 1, value.length));
        }
        return tag != 0 || alwaysHasTag() || startsWithTag(value)
                ? Position.concat(new byte[] {(byte) tag}, value)
                : value;
    }

    /** The tag of what {@link #withTag} has made, or 0. */
    public int tagOf(byte[] tagged) {
        return startsWithTag(tagged) && Byte.toUnsignedInt(tagged[0]) <= MAX_TAG ? tagged[0] : 0;
    }

    /** The reverse of {@link #withTag}. */
    public byte[] withoutTag(byte[] tagged) {
        if (!startsWithTag(tagged)) {
            return tagged;
        }
        byte[] rest = Arrays.copyOfRange(tagged, 1, tagged.length);
        return type() == RadiusType.INTEGER ? Position.concat(new byte[1], rest) : rest;
    }

    private boolean alwaysHasTag() {
        return hasTag() && (type() == RadiusType.INTEGER || encryption() == Encryption.TUNNEL_PASSWORD);
    }

    private boolean startsWithTag(byte[] value) {
        return hasTag() && value.length > 0 && (alwaysHasTag() || Byte.toUnsignedInt(value[0]) <= MAX_TAG);
    }

    /**
     * The data of the top-level attribute that carries this value. Unless it {@link #isNested}, that is the value.
     *
     * @throws IllegalArgumentException if the value is too long for a TLV
     */
    public byte[] wrap(byte[] value) {
        return position().wrap(value);
    }

    /** This attribute's values in the data of a top-level attribute with its code. */
    public List<byte[]> unwrap(byte[] data) {
        return position().unwrap(data);
    }

    /**
     * The data of a top-level attribute with this TLV added. It is empty if this is no TLV of that attribute.
     *
     * @throws IllegalArgumentException if an enclosing TLV would be too long
     */
    public Optional<byte[]> append(byte[] data, byte[] value) {
        return position().append(data, value);
    }

    @Override
    public String toString() {
        return name();
    }
}

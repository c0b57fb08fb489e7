package org.diameterjca.api.radius;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The definition of a RADIUS attribute (RFC 2865 section 5). In Diameter, the attribute is carried in the AVP with the
 * same {@link #vendorId} and {@link #code}. Most beans need only {@link org.diameterjca.api.Dictionary#avp(String)},
 * which knows the same names. It is immutable.
 */
public final class RadiusAttribute {
    /** The highest tag (RFC 2868 section 3). */
    public static final int MAX_TAG = 31;

    private static final int MAX_WIRE_CODE = 255;

    /** How a value is encrypted with the shared secret. The gateway does this, so AVPs hold the cleartext. */
    public enum Encryption {
        /** The value is not encrypted. */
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

    /** Returns the attribute's name, such as "Cisco-AVPair". */
    public String name() {
        return declaration.name();
    }

    /** Returns the vendor of the top-level attribute, or 0 for an IETF attribute. */
    public long vendorId() {
        return position().vendorId();
    }

    /** Returns the type number of the top-level attribute, such as 241 for the attribute 241.5.1. */
    public long code() {
        return position().code();
    }

    /** Returns the data type of the attribute's values. */
    public RadiusType type() {
        return declaration.type();
    }

    /** Returns true if a value can have a tag (RFC 2868 section 3). */
    public boolean hasTag() {
        return declaration.hasTag();
    }

    /** Returns how the attribute's values are encrypted in a packet. */
    public Encryption encryption() {
        return declaration.encryption();
    }

    /** Returns true if the dictionary marks the attribute as secret or encrypted. */
    public boolean isSecret() {
        return declaration.secret() || encryption() != Encryption.NONE;
    }

    /** Returns true for an extended attribute or a TLV (RFC 6929), which shares its top-level code with others. */
    public boolean isNested() {
        return position().isNested();
    }

    /** Returns true for a server-internal attribute, such as Fall-Through, which cannot be sent in a packet. */
    public boolean isInternal() {
        return vendorId() == 0 && code() > MAX_WIRE_CODE;
    }

    /** Returns true if the other definition is for the same attribute, even under a different name. */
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
     * Encodes a value from its text form in FreeRADIUS syntax. Octets are read as hexadecimal if they start with
     * {@code 0x}, and otherwise as UTF-8.
     *
     * @throws IllegalArgumentException if the text is not a valid value; the message does not quote the text
     */
    public byte[] parse(String text) {
        Long named = valuesByName.get(text);
        return RadiusValues.parse(type(), named == null ? text : named.toString());
    }

    /** Formats a value as text that {@link #parse} can read. A value of the wrong length is written in hexadecimal. */
    public String format(byte[] value) {
        return nameOf(value).orElseGet(() -> RadiusValues.format(type(), value));
    }

    /** Returns the name that the dictionary gives to this value, such as "Framed-User". */
    public Optional<String> nameOf(byte[] value) {
        return type().isNumber() && type().allowsLength(value.length)
                ? Optional.ofNullable(
                        namesByValue.get(RadiusValues.number(type(), value).longValue()))
                : Optional.empty();
    }

    /**
     * Internal: adds a tag to a value, if this attribute has tags. The tag 0 means untagged.
     *
     * @throws IllegalArgumentException if the tag is not allowed, or an integer value is too large to leave room for it
     */
    public byte[] withTag(int tag, byte[] value) {
        if (tag < 0 || tag > (hasTag() ? MAX_TAG : 0)) {
            throw new IllegalArgumentException(hasTag() ? "a tag must be 0 to " + MAX_TAG : "it can't have a tag");
        }
        if (hasTag() && type() == RadiusType.INTEGER) {
            if (value.length != Integer.BYTES || value[0] != 0) {
                throw new IllegalArgumentException("a tagged integer must fit in 24 bits");
            }
            return Position.concat(new byte[] {(byte) tag}, Arrays.copyOfRange(value, 1, value.length));
        }
        return tag != 0 || alwaysHasTag() || startsWithTag(value)
                ? Position.concat(new byte[] {(byte) tag}, value)
                : value;
    }

    /** Internal: returns the tag of a value from {@link #withTag}, or 0 if it has none. */
    public int tagOf(byte[] tagged) {
        return startsWithTag(tagged) && Byte.toUnsignedInt(tagged[0]) <= MAX_TAG ? tagged[0] : 0;
    }

    /** Internal: removes the tag that {@link #withTag} added. */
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
     * Internal: returns the data of the top-level attribute that carries this value. Unless the attribute
     * {@link #isNested}, that is the value itself.
     *
     * @throws IllegalArgumentException if the value is too long for a TLV
     */
    public byte[] wrap(byte[] value) {
        return position().wrap(value);
    }

    /** Internal: extracts this attribute's values from the data of a top-level attribute with the same code. */
    public List<byte[]> unwrap(byte[] data) {
        return position().unwrap(data);
    }

    /**
     * Internal: adds this TLV to the data of a top-level attribute. The result is empty if this is not a TLV of that
     * attribute.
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

package org.diameterjca.api;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.diameterjca.api.radius.RadiusAttribute;
import org.jspecify.annotations.Nullable;

/**
 * The definition of an AVP: its name, code, vendor, M bit rule and data format (RFC 6733 section 4). It converts
 * between Java values and encoded {@link Avp}s. It is immutable.
 *
 * <p>{@link Avps} has the standard definitions, and {@link Dictionary#avp(String, AvpType)} finds those of dictionary
 * files. You can also define one in code: {@code AvpDefinition.of("RAT-Type", 1032, AvpType.ENUMERATED).vendor(10415)}.
 *
 * @param <T> the Java type of its values
 */
public final class AvpDefinition<T> {
    enum MandatoryBit {
        SET,
        CLEAR,
        /** Sent clear. */
        EITHER,
        /** Sent set, and accepted clear. */
        USUALLY_SET,
        /** By a dictionary file, whose rules are too often wrong to refuse a message by: sent set, never checked. */
        FILE_SET,
        /** Likewise, sent clear. */
        FILE_CLEAR
    }

    final MandatoryBit mandatoryBit;
    final Members members;
    private final String name;
    private final long key;
    private final AvpType<T> type;
    private final boolean secret;
    private final @Nullable RadiusLayout radius;

    /** Whether the AVP's data has more than the value: a tag, or the headers of RFC 6929. */
    private final boolean nested;

    private AvpDefinition(
            String name,
            long key,
            AvpType<T> type,
            MandatoryBit mandatoryBit,
            boolean secret,
            Members members,
            @Nullable RadiusLayout radius) {
        this.name = name;
        this.key = key;
        this.type = type;
        this.mandatoryBit = mandatoryBit;
        this.secret = secret;
        this.members = members;
        this.radius = radius;
        this.nested = radius != null && !radius.isPlain();
    }

    /** Defines an IETF AVP that is sent with the M bit clear. */
    public static <T> AvpDefinition<T> of(String name, long code, AvpType<T> type) {
        return new AvpDefinition<>(
                name, Wire.checkedUnsigned(code, "an AVP code"), type, MandatoryBit.EITHER, false, Members.ANY, null);
    }

    static <T> AvpDefinition<T> fromFile(String name, long key, AvpType<T> type, boolean mandatory, boolean secret) {
        return new AvpDefinition<>(
                name,
                key,
                type,
                mandatory ? MandatoryBit.FILE_SET : MandatoryBit.FILE_CLEAR,
                secret,
                Members.ANY,
                null);
    }

    static <T> AvpDefinition<T> ofRadius(String name, RadiusLayout layout, AvpType<T> type, boolean secret) {
        long key = Wire.key(layout.attribute().code(), layout.attribute().vendorId());
        return new AvpDefinition<>(name, key, type, MandatoryBit.EITHER, secret, Members.ANY, layout);
    }

    boolean isFromFile() {
        return mandatoryBit == MandatoryBit.FILE_SET || mandatoryBit == MandatoryBit.FILE_CLEAR;
    }

    AvpDefinition<T> named(String other) {
        return new AvpDefinition<>(other, key, type, mandatoryBit, secret, members, radius);
    }

    @SuppressWarnings("unchecked") // a RADIUS attribute's type has the Java type of its public one
    <U> AvpDefinition<U> as(AvpType<U> other) {
        if (radius != null
                && !other.equals(AvpType.OCTET_STRING)
                && other.equals(RadiusAvps.publicTypeOf(radius.attribute().type()))) {
            return (AvpDefinition<U>) this;
        }
        if (!other.equals(AvpType.OCTET_STRING) && !other.toString().equals(type.toString())) {
            throw new IllegalArgumentException(this + " has the format " + type + ", not " + other);
        }
        return new AvpDefinition<>(name, key, other.withNamesOf(type), mandatoryBit, secret, members, radius);
    }

    /** Returns a copy of this definition with the given Vendor-ID. */
    public AvpDefinition<T> vendor(long vendorId) {
        long vendorKey = Wire.key(code(), Wire.checkedUnsigned(vendorId, "a vendor id"));
        return new AvpDefinition<>(name, vendorKey, type, mandatoryBit, secret, members, radius);
    }

    /** Returns a copy of this definition that requires the M bit. */
    public AvpDefinition<T> mandatory() {
        return new AvpDefinition<>(name, key, type, MandatoryBit.SET, secret, members, radius);
    }

    /** Returns a copy of this definition whose values are masked in logs and traces. */
    public AvpDefinition<T> secret() {
        return new AvpDefinition<>(name, key, type, mandatoryBit, true, members, radius);
    }

    /** Returns a copy of this definition that forbids the M bit. */
    public AvpDefinition<T> neverMandatory() {
        return new AvpDefinition<>(name, key, type, MandatoryBit.CLEAR, secret, members, radius);
    }

    /** Returns a copy of this definition that is sent with the M bit, but is also accepted without it. */
    public AvpDefinition<T> usuallyMandatory() {
        return new AvpDefinition<>(name, key, type, MandatoryBit.USUALLY_SET, secret, members, radius);
    }

    /**
     * For generated classes: returns a copy of this Grouped definition with rules for its members. The supplier is not
     * called until the rules are first needed.
     */
    public AvpDefinition<T> withGrammar(Supplier<Grammar> grammar) {
        return with(new Members(grammar, members.lenient));
    }

    /** Returns a copy of this Grouped definition that accepts unknown members at any depth, even with the M bit. */
    public AvpDefinition<T> lenient() {
        return with(members.madeLenient());
    }

    private AvpDefinition<T> with(Members other) {
        return new AvpDefinition<>(name, key, type, mandatoryBit, secret, other, radius);
    }

    /** For generated classes: applies {@link #secret()} if the name or the code is that of a password or a key. */
    public AvpDefinition<T> secretIfSensitive() {
        return Secrets.isSecret(name, key, type) ? secret() : this;
    }

    /** Returns the name that the specification gives the AVP, such as "User-Name". */
    public String name() {
        return name;
    }

    /** Returns the AVP Code, which identifies the AVP together with its {@link #vendorId}. */
    public long code() {
        return key & 0xffffffffL;
    }

    /** Returns the Vendor-ID, or 0 for an IETF AVP. */
    public long vendorId() {
        return key >>> 32;
    }

    /** Returns the data format of the AVP's values. */
    public AvpType<T> type() {
        return type;
    }

    /** Returns true if the AVP's values are masked in printed messages and traces. */
    public boolean isSecret() {
        return secret;
    }

    /** Returns the RADIUS attribute that this definition was derived from, or empty for a native Diameter AVP. */
    public Optional<RadiusAttribute> radiusAttribute() {
        return Optional.ofNullable(radius).map(RadiusLayout::attribute);
    }

    long key() {
        return key;
    }

    boolean isNested() {
        return nested;
    }

    /** The values in an AVP with this definition's code, each as the data of an AVP. */
    List<Avp> valuesIn(Avp avp) {
        return radius == null || !nested ? List.of(avp) : radius.valuesIn(avp);
    }

    /**
     * Creates an AVP with this value.
     *
     * @throws IllegalArgumentException if the value cannot be encoded in the AVP's data format
     */
    public Avp of(T value) {
        try {
            byte[] data = type.writer.apply(Objects.requireNonNull(value, name));
            return ofData(radius == null ? data : radius.dataOf(data));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(name + ": " + e.getMessage(), e);
        }
    }

    /**
     * Creates an AVP from the text form of a value: a number, the name of an enumerated value, an address, an ISO 8601
     * time and so on. An OctetString is read as UTF-8, or as hexadecimal if it starts with {@code 0x}.
     *
     * @throws IllegalArgumentException if the text is not a valid value
     */
    public Avp parse(String text) {
        T value;
        try {
            value = type.parse(text);
        } catch (IllegalArgumentException e) {
            String reason =
                    e instanceof NumberFormatException ? "'" + text + "' is not a valid " + type : e.getMessage();
            throw new IllegalArgumentException(name + ": " + (secret ? "the value is not a valid " + type : reason));
        }
        return of(value);
    }

    /**
     * Decodes the value of an AVP.
     *
     * @throws InvalidMessageException if the data is not valid for this data format
     */
    public T read(Avp avp) {
        return readValue(nested ? firstValueIn(avp) : avp);
    }

    private Avp firstValueIn(Avp avp) {
        return valuesIn(avp).stream()
                .findFirst()
                .orElseThrow(
                        () -> Faults.invalidValue(this, avp, new IllegalArgumentException("the AVP doesn't hold it")));
    }

    T readValue(Avp avp) {
        checkLength(avp);
        try {
            return type.reader.apply(avp);
        } catch (IllegalArgumentException e) {
            throw Faults.invalidValue(this, avp, e);
        }
    }

    /** Names and ids are most of what is read, and need no {@link Avp} made for them. */
    @SuppressWarnings("unchecked") // T is String for both types
    T read(byte[] bytes, int offset) {
        if ((type == AvpType.UTF8_STRING || type == AvpType.DIAMETER_IDENTITY)
                && !nested
                && isPlainlyValid(bytes, offset)) {
            return (T) new String(
                    bytes,
                    offset + Wire.AVP_HEADER,
                    Wire.avpLength(bytes, offset) - Wire.AVP_HEADER,
                    StandardCharsets.ISO_8859_1);
        }
        return read(new Avp(bytes, offset));
    }

    void check(Avp avp) {
        checkLength(avp);
        try {
            if (type.checker != null) {
                type.checker.accept(avp);
            }
        } catch (IllegalArgumentException e) {
            throw Faults.invalidValue(this, avp, e);
        }
    }

    /** Whether the AVP at this offset is of the usual kind and right, which takes no allocation to see. */
    boolean isPlainlyValid(byte[] bytes, int offset) {
        int flagsAndLength = Wire.getInt(bytes, offset + 4);
        int length = (flagsAndLength & Wire.MAX_LENGTH) - Wire.AVP_HEADER;
        if (flagsAndLength >>> 24 != Wire.MANDATORY
                || mandatoryBit == MandatoryBit.CLEAR
                || length < type.minLength
                || length > type.maxLength) {
            return false;
        }
        int start = offset + Wire.AVP_HEADER;
        if (type == AvpType.UTF8_STRING) {
            return Text.isAscii(bytes, start, start + length);
        }
        if (type.checker instanceof AvpType.KnownValues known) {
            return known.include(Wire.getInt(bytes, start));
        }
        return type == AvpType.DIAMETER_IDENTITY ? Text.isIdentity(bytes, start, start + length) : type.checker == null;
    }

    private void checkLength(Avp avp) {
        int length = avp.dataLength();
        if (length < type.minLength || length > type.maxLength) {
            throw Faults.wrongLength(this, avp);
        }
    }

    /**
     * Returns the value of an AVP as text, in the form that printed messages use. Secret values are not masked.
     *
     * @throws InvalidMessageException if the data is not valid for this data format
     */
    public String format(Avp avp) {
        return type.format(read(avp), avp);
    }

    /** Creates an AVP with this definition's code and flags from raw data, which is not checked. */
    public Avp ofData(byte[] data) {
        boolean mandatory = mandatoryBit == MandatoryBit.SET
                || mandatoryBit == MandatoryBit.USUALLY_SET
                || mandatoryBit == MandatoryBit.FILE_SET;
        return Avp.of(code(), vendorId(), mandatory, data);
    }

    @Override
    public String toString() {
        return name + " (" + code() + (vendorId() == 0 ? "" : ", vendor " + vendorId()) + ")";
    }
}

package org.diameterjca.api;

import java.net.InetAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.diameterjca.api.radius.RadiusType;
import org.diameterjca.api.value.Address;
import org.diameterjca.api.value.DiameterUri;
import org.diameterjca.api.value.Enumerated;
import org.diameterjca.api.value.IpFilterRule;
import org.diameterjca.api.value.IpPrefix;
import org.diameterjca.api.value.QosFilterRule;
import org.diameterjca.api.value.ResultCode;
import org.jspecify.annotations.Nullable;

/**
 * An AVP data format (RFC 6733 sections 4.2 and 4.3), together with the Java type of its values.
 *
 * @param <T> the Java type
 */
public final class AvpType<T> {
    private static final int ANY_LENGTH = Integer.MAX_VALUE;

    /** Arbitrary octets. Each read returns a new array. */
    public static final AvpType<byte[]> OCTET_STRING = variable(
                    "OctetString", 0, Avp::data, bytes -> bytes, Notation::parseOctets, Notation::formatOctets)
            .checkedBy(null);

    /** A signed 32-bit integer. */
    public static final AvpType<Integer> INTEGER32 =
            fixed("Integer32", 4, Formats::readInt, Formats::writeInt, Integer::valueOf, Object::toString);

    /** A signed 64-bit integer. */
    public static final AvpType<Long> INTEGER64 =
            fixed("Integer64", 8, Formats::readLong, Formats::writeLong, Long::valueOf, Object::toString);

    /** An unsigned 32-bit integer, from 0 to 4,294,967,295. */
    public static final AvpType<Long> UNSIGNED32 =
            fixed("Unsigned32", 4, Formats::readUnsigned, Formats::writeUnsigned, Long::valueOf, Object::toString);

    /**
     * An unsigned 64-bit integer. Values of 2<sup>63</sup> and above appear as negative {@code long}s: see
     * {@link Long#toUnsignedString(long)}.
     */
    public static final AvpType<Long> UNSIGNED64 = fixed(
            "Unsigned64", 8, Formats::readLong, Formats::writeLong, Long::parseUnsignedLong, Long::toUnsignedString);

    /** An IEEE 754 single-precision number. */
    public static final AvpType<Float> FLOAT32 = fixed(
            "Float32",
            4,
            avp -> Float.intBitsToFloat(Formats.readInt(avp)),
            value -> Formats.writeInt(Float.floatToRawIntBits(value)),
            Float::valueOf,
            Object::toString);

    /** An IEEE 754 double-precision number. */
    public static final AvpType<Double> FLOAT64 = fixed(
            "Float64",
            8,
            avp -> Double.longBitsToDouble(Formats.readLong(avp)),
            value -> Formats.writeLong(Double.doubleToRawLongBits(value)),
            Double::valueOf,
            Object::toString);

    /** A Grouped AVP that may have any members. */
    public static final AvpType<Group> GROUPED = grouped(group -> group);

    /** An address with its family: IPv4, IPv6, E.164 or another. */
    public static final AvpType<Address> ADDRESS =
            variable("Address", 2, Formats::readAddress, Formats::writeAddress, Address::parse, Object::toString);

    /** A time in whole seconds, from 1968-01-20T03:14:08Z to 2104-02-26T09:42:23Z. */
    public static final AvpType<Instant> TIME =
            fixed("Time", 4, Formats::readTime, Formats::writeTime, Formats::parseTime, Object::toString);

    /** UTF-8 text, which may contain any character except U+0000. */
    public static final AvpType<String> UTF8_STRING = variable(
                    "UTF8String", 0, Text::readUtf8, Text::writeUtf8, text -> text, Notation::quote)
            .checkedBy(Text::checkUtf8);

    /** A host or realm name. Letter case is preserved, so compare with {@link String#equalsIgnoreCase}. */
    public static final AvpType<String> DIAMETER_IDENTITY = variable(
                    "DiameterIdentity", 0, Text::readIdentity, Text::writeIdentity, text -> text, text -> text)
            .checkedBy(Text::checkIdentity);

    /** The URI of a node, such as {@code aaa://host.example.com:3868}. */
    public static final AvpType<DiameterUri> DIAMETER_URI = textual("DiameterURI", DiameterUri::parse);

    /** An Enumerated value as a plain number. */
    public static final AvpType<Integer> ENUMERATED =
            fixed("Enumerated", 4, Formats::readInt, Formats::writeInt, Integer::valueOf, Object::toString);

    /** A parsed IPFilterRule, which permits or denies packets. */
    public static final AvpType<IpFilterRule> IP_FILTER_RULE = textual("IPFilterRule", IpFilterRule::parse);

    /** A parsed QoSFilterRule, which marks or meters packets. */
    public static final AvpType<QosFilterRule> QOS_FILTER_RULE = textual("QoSFilterRule", QosFilterRule::parse);

    /** An Unsigned32 that counts seconds. Fractions of a second are rounded up, because 0 often means "no limit". */
    public static final AvpType<Duration> SECONDS = fixed(
            "Unsigned32",
            4,
            avp -> Duration.ofSeconds(Formats.readUnsigned(avp)),
            Formats::writeSeconds,
            text -> Duration.ofSeconds(Long.parseLong(text)),
            value -> Long.toString(value.toSeconds()));

    /** An OctetString that holds an IPv4 address with no family prefix, as in RADIUS. */
    public static final AvpType<InetAddress> IPV4 = ipAddress(Address.IPV4, 4);

    /** An OctetString that holds an IPv6 address with no family prefix, as in RADIUS. */
    public static final AvpType<InetAddress> IPV6 = ipAddress(Address.IPV6, 16);

    /** An OctetString that is an IPv6 prefix, as in RFC 3162 section 2.3. */
    public static final AvpType<IpPrefix> IPV6_PREFIX =
            variable("OctetString", 2, Formats::readPrefix, Formats::writePrefix, IpPrefix::parse, Object::toString);

    /** An OctetString that holds an IPv4 or IPv6 address with no family prefix. */
    public static final AvpType<InetAddress> BARE_IP = variable(
            "OctetString",
            4,
            Formats::readBareIp,
            InetAddress::getAddress,
            Formats::parseIp,
            ip -> Address.of(ip).toString());

    /** An Unsigned32 that is a Result-Code. */
    public static final AvpType<ResultCode> RESULT_CODE = named("Unsigned32", ResultCode::of, ResultCode.values());

    final int minLength;
    final int maxLength;
    final Function<Avp, T> reader;
    final Function<T, byte[]> writer;
    private final Function<String, T> parser;
    private final Function<T, String> formatter;
    private final @Nullable ValueNames names;
    private final String name;
    private final boolean grouped;

    /**
     * Throws for a value that the dictionary forbids. It spares the allocation of reading where it can. Null if
     * the length alone decides.
     */
    final @Nullable Consumer<Avp> checker;

    private AvpType(
            String name,
            int minLength,
            int maxLength,
            Function<Avp, T> reader,
            Function<T, byte[]> writer,
            Function<String, T> parser,
            Function<T, String> formatter,
            @Nullable Consumer<Avp> checker,
            @Nullable ValueNames names) {
        this.names = names;
        this.name = name;
        this.grouped = name.equals("Grouped");
        this.minLength = minLength;
        this.maxLength = maxLength;
        this.reader = reader;
        this.writer = writer;
        this.parser = parser;
        this.formatter = formatter;
        this.checker = checker;
    }

    private static <T> AvpType<T> fixed(
            String name,
            int length,
            Function<Avp, T> reader,
            Function<T, byte[]> writer,
            Function<String, T> parser,
            Function<T, String> formatter) {
        return new AvpType<>(name, length, length, reader, writer, parser, formatter, null, null);
    }

    private static <T> AvpType<T> variable(
            String name,
            int minLength,
            Function<Avp, T> reader,
            Function<T, byte[]> writer,
            Function<String, T> parser,
            Function<T, String> formatter) {
        Consumer<Avp> readable = avp -> Objects.requireNonNull(reader.apply(avp));
        return new AvpType<>(name, minLength, ANY_LENGTH, reader, writer, parser, formatter, readable, null);
    }

    private static <T> AvpType<T> textual(String name, Function<String, T> parser) {
        return variable(
                name,
                0,
                avp -> parser.apply(Text.readUtf8(avp)),
                value -> Text.writeUtf8(value.toString()),
                parser,
                value -> Notation.quote(value.toString()));
    }

    private static AvpType<InetAddress> ipAddress(int family, int length) {
        return fixed(
                "OctetString",
                length,
                avp -> Address.of(family, avp.data()).inetAddress().orElseThrow(),
                value -> Formats.writeIp(value, length),
                Formats::parseIp,
                value -> Address.of(value).toString());
    }

    private static <E extends Enumerated> AvpType<E> named(String name, IntFunction<E> byCode, List<E> values) {
        return fixed(
                name,
                4,
                avp -> byCode.apply(Formats.readInt(avp)),
                value -> Formats.writeInt(value.code()),
                text -> Notation.parseEnumerated(text, byCode, values),
                Object::toString);
    }

    /**
     * For generated classes: an Enumerated format with a Java class of its own. If {@code closed} is true, a message
     * with a value that is not in the list is invalid.
     */
    public static <E extends Enumerated> AvpType<E> enumerated(IntFunction<E> byCode, List<E> values, boolean closed) {
        return named("Enumerated", byCode, values).checkedBy(closed ? new KnownValues(byCode, values) : null);
    }

    /** The check of an enumeration that has no other values. */
    record KnownValues(IntFunction<? extends Enumerated> byCode, List<?> values) implements Consumer<Avp> {
        boolean include(int code) {
            return byCode.apply(code).isKnown();
        }

        @Override
        public void accept(Avp avp) {
            if (!include(Formats.readInt(avp))) {
                throw new IllegalArgumentException(Formats.readInt(avp) + " is not one of " + values);
            }
        }
    }

    static <T> AvpType<T> ofRadius(
            RadiusType type,
            Function<Avp, T> reader,
            Function<T, byte[]> writer,
            Function<String, T> parser,
            Function<T, String> formatter) {
        String name = RadiusAvps.publicTypeOf(type).name;
        return new AvpType<>(name, type.minLength(), type.maxLength(), reader, writer, parser, formatter, null, null);
    }

    /** For generated classes: a Grouped format with a Java class of its own. The function creates the typed view. */
    public static <G extends Group> AvpType<G> grouped(Function<Group, G> view) {
        Function<String, G> noText = text -> {
            throw new IllegalArgumentException("a group has members, not a value");
        };
        return variable("Grouped", 0, avp -> view.apply(Group.inside(avp)), Group::encode, noText, Object::toString);
    }

    private AvpType<T> checkedBy(@Nullable Consumer<Avp> newChecker) {
        return new AvpType<>(name, minLength, maxLength, reader, writer, parser, formatter, newChecker, names);
    }

    /** A file's types serve display, and call many a binary value text. So a message is refused for lengths only. */
    AvpType<T> fromFile(Map<Integer, String> valueNames) {
        return withNames(valueNames.isEmpty() ? null : new ValueNames(valueNames))
                .checkedBy(grouped ? checker : null);
    }

    /** With names for its values. If it is closed, a message with any other value is invalid. */
    AvpType<T> withValues(Map<Integer, String> valueNames, boolean closed) {
        AvpType<T> named = withNames(valueNames.isEmpty() ? null : new ValueNames(valueNames));
        return !closed
                ? named
                : named.checkedBy(avp -> {
                    if (!valueNames.containsKey(Formats.readInt(avp))) {
                        throw new IllegalArgumentException(Formats.readInt(avp) + " is not one of " + valueNames);
                    }
                });
    }

    AvpType<T> withNamesOf(AvpType<?> other) {
        return withNames(other.names);
    }

    private AvpType<T> withNames(@Nullable ValueNames given) {
        boolean countable = name.equals("Enumerated") || name.equals("Integer32") || name.equals("Unsigned32");
        return given == null || !countable
                ? this
                : new AvpType<>(name, minLength, maxLength, reader, writer, parser, formatter, checker, given);
    }

    T parse(String text) {
        return names == null || Notation.NUMBER.matcher(text).matches()
                ? parser.apply(text)
                : reader.apply(Avp.of(0, 0, false, Formats.writeInt(names.code(text))));
    }

    String format(T value, Avp avp) {
        String plain = formatter.apply(value);
        return names == null ? plain : names.format(Formats.readInt(avp), plain);
    }

    /** Returns true if the data is a sequence of AVPs. */
    public boolean isGrouped() {
        return grouped;
    }

    /** A dictionary file calls many a binary value text, so only a type whose text is checked counts. */
    boolean isText() {
        return checker != null
                && Set.of("UTF8String", "DiameterIdentity", "DiameterURI", "IPFilterRule", "QoSFilterRule")
                        .contains(name);
    }

    /** The data of a stand-in for a missing or broken AVP (RFC 6733 section 7.5). */
    byte[] zeroes() {
        return new byte[name.equals("Address") ? 6 : minLength];
    }

    /** Returns the name of the format in RFC 6733. */
    @Override
    public String toString() {
        return name;
    }
}

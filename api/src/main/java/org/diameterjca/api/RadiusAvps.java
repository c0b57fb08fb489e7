package org.diameterjca.api;

import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.diameterjca.api.radius.RadiusAttribute;
import org.diameterjca.api.radius.RadiusDictionary;
import org.diameterjca.api.radius.RadiusText;
import org.diameterjca.api.radius.RadiusType;

/** The AVP definitions of RADIUS attributes (RFC 4005 sections 9.4 and 9.6), each made at its first use. */
final class RadiusAvps {
    /** Diameter says these in other AVPs, and forbids their codes (RFC 4005 section 9.4, RFC 4849 section 4). */
    private static final Set<Long> WITHOUT_AVP =
            Set.of(3L, 26L, 29L, 40L, 42L, 43L, 47L, 48L, 49L, 52L, 53L, 79L, 80L, 92L);

    private static final Pattern TAGGED_NAME = Pattern.compile("(.+):([0-9]{1,2})");

    final RadiusDictionary attributes;
    private final Map<RadiusLayout, AvpDefinition<?>> made = new ConcurrentHashMap<>();

    RadiusAvps(RadiusDictionary attributes) {
        this.attributes = attributes;
    }

    Optional<AvpDefinition<?>> withCode(long code, long vendorId) {
        return attributes.attribute(code, vendorId).filter(RadiusAvps::hasAvp).map(found -> definition(found, 0));
    }

    /** The name may end in a tag, as in {@code ERX-Service-Activate:1}. */
    Optional<AvpDefinition<?>> withName(String name) {
        Matcher tagged = TAGGED_NAME.matcher(name);
        int tag = tagged.matches() ? Integer.parseInt(tagged.group(2)) : 0;
        return attributes
                .attribute(tagged.matches() ? tagged.group(1) : name)
                .filter(found -> hasAvp(found) && tag <= (found.hasTag() ? RadiusAttribute.MAX_TAG : 0))
                .map(found -> definition(found, tag));
    }

    private static boolean hasAvp(RadiusAttribute attribute) {
        return !attribute.isInternal() && (attribute.vendorId() != 0 || !WITHOUT_AVP.contains(attribute.code()));
    }

    /** The definition of the one extended attribute, TLV or tagged value that is all of the AVP's data. */
    Optional<AvpDefinition<?>> ofWhole(Avp avp) {
        byte[] data = avp.data();
        List<RadiusAttribute> candidates = new ArrayList<>(attributes.members(avp.code(), avp.vendorId()));
        attributes
                .attribute(avp.code(), avp.vendorId())
                .filter(RadiusAvps::hasAvp)
                .ifPresent(candidates::add);
        for (RadiusAttribute attribute : candidates) {
            for (byte[] value : attribute.unwrap(data)) {
                if (Arrays.equals(attribute.wrap(value), data)) {
                    return Optional.of(definition(attribute, attribute.tagOf(value)));
                }
            }
        }
        return Optional.empty();
    }

    /** The known extended attributes and TLVs in the AVP, each as {@code Name = value}. */
    List<String> describeMembers(Avp avp) {
        List<String> lines = new ArrayList<>();
        for (RadiusAttribute member : attributes.members(avp.code(), avp.vendorId())) {
            for (byte[] value : member.unwrap(avp.data())) {
                lines.add(member.name() + " = " + (isSecret(member) ? "<hidden>" : formatValue(member, value)));
            }
        }
        return lines;
    }

    private AvpDefinition<?> definition(RadiusAttribute attribute, int tag) {
        return made.computeIfAbsent(
                new RadiusLayout(attribute, tag),
                layout -> AvpDefinition.ofRadius(
                        attribute.name() + (tag == 0 ? "" : ":" + tag),
                        layout,
                        typeOf(attribute),
                        holdsSecret(attribute)));
    }

    private boolean holdsSecret(RadiusAttribute attribute) {
        return isSecret(attribute)
                || (!attribute.isNested()
                        && attributes.members(attribute.code(), attribute.vendorId()).stream()
                                .anyMatch(RadiusAvps::isSecret));
    }

    private static boolean isSecret(RadiusAttribute attribute) {
        return attribute.isSecret()
                || Secrets.isSecret(
                        attribute.name(), Wire.key(attribute.code(), attribute.vendorId()), typeOf(attribute));
    }

    /** The type that a bean names to look the attribute up. The attribute's own has the same Java type. */
    static AvpType<?> publicTypeOf(RadiusType type) {
        return switch (type) {
            case TEXT -> AvpType.UTF8_STRING;
            case BYTE, SHORT, INTEGER -> AvpType.UNSIGNED32;
            case SIGNED -> AvpType.INTEGER32;
            case INTEGER64 -> AvpType.UNSIGNED64;
            case TIME -> AvpType.TIME;
            case IPV4ADDR -> AvpType.IPV4;
            case IPV6ADDR -> AvpType.IPV6;
            case IPV6PREFIX -> AvpType.IPV6_PREFIX;
            case OCTETS, COMBO_IP, IPV4PREFIX, IFID, ETHER, ASCEND_FILTER -> AvpType.OCTET_STRING;
        };
    }

    private static AvpType<?> typeOf(RadiusAttribute attribute) {
        RadiusType type = attribute.type();
        return switch (type) {
            case OCTETS, IPV4ADDR, IPV6ADDR, IPV6PREFIX -> publicTypeOf(type);
            case TEXT -> adapted(attribute, RadiusText::of, RadiusText::octets);
            case BYTE, SHORT, INTEGER, INTEGER64 ->
                adapted(attribute, RadiusAvps::unsigned, number -> attribute.parse(Long.toUnsignedString(number)));
            case SIGNED -> adapted(attribute, data -> new BigInteger(data).intValue(), Formats::writeInt);
            case TIME ->
                adapted(
                        attribute,
                        data -> Instant.ofEpochSecond(unsigned(data)),
                        time -> Formats.writeUnsigned(time.getEpochSecond()));
            case COMBO_IP, IPV4PREFIX, IFID, ETHER, ASCEND_FILTER -> adapted(attribute, data -> data, data -> data);
        };
    }

    private static long unsigned(byte[] data) {
        return new BigInteger(1, data).longValue();
    }

    private static <T> AvpType<T> adapted(
            RadiusAttribute attribute, Function<byte[], T> reader, Function<T, byte[]> writer) {
        return AvpType.ofRadius(
                attribute.type(),
                avp -> reader.apply(avp.data()),
                writer,
                text -> reader.apply(attribute.parse(text)),
                value -> formatValue(attribute, writer.apply(value)));
    }

    /** Like Diameter's values: text in quotes, and a named number as "Name (1)". */
    private static String formatValue(RadiusAttribute attribute, byte[] value) {
        String text = attribute.format(value);
        if (attribute.type() == RadiusType.TEXT) {
            return Notation.quote(text);
        }
        Number number = attribute.type() == RadiusType.SIGNED && value.length > 0
                ? new BigInteger(value)
                : new BigInteger(1, value);
        return attribute.nameOf(value).isPresent() ? text + " (" + number + ")" : text;
    }
}

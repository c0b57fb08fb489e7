package org.diameterjca.sample.users;

import java.math.BigInteger;
import java.net.InetAddress;
import java.util.Arrays;
import java.util.Optional;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.radius.RadiusAttribute;
import org.diameterjca.api.radius.RadiusText;
import org.diameterjca.api.radius.RadiusType;
import org.diameterjca.api.value.Address;

/**
 * What a name in a users file stands for: a RADIUS attribute, perhaps with a tag, or an AVP that only Diameter has.
 * What isn't supported throws {@link IllegalArgumentException}.
 */
sealed interface AttributeName {
    /** Diameter's AVP for it has another number, and a format of its own (RFC 4849 section 4). */
    String FILTER_RULE = "NAS-Filter-Rule";

    static AttributeName of(String written, Dictionary dictionary) {
        String[] parts = written.split(":", 2);
        RadiusAttribute attribute = parts[0].equalsIgnoreCase(FILTER_RULE)
                ? null
                : dictionary
                        .radius()
                        .attribute(parts[0])
                        .or(() -> dictionary.radius().rawAttribute(parts[0]))
                        .orElse(null);
        if (attribute == null) {
            return new Diameter(dictionary
                    .avp(written)
                    .orElseThrow(() ->
                            new IllegalArgumentException("it is not a known attribute; see the setting dictionaries")));
        }
        if (attribute.isInternal()) {
            throw new IllegalArgumentException("it is one of FreeRADIUS's internal attributes");
        }
        int tag = parts.length == 2 ? Integer.parseInt(parts[1]) : 0;
        if (tag > (attribute.hasTag() ? RadiusAttribute.MAX_TAG : 0)) {
            throw new IllegalArgumentException(attribute.hasTag() ? "a tag is at most 31" : "it can't have a tag");
        }
        return new Radius(attribute, tag);
    }

    /** The octets of a value, without a tag. */
    byte[] parse(String text);

    /** The text that a regular expression or an expansion sees. */
    String format(byte[] value);

    /** Whether the other is the same attribute. Tags don't count, as in FreeRADIUS. */
    boolean isSameAs(AttributeName other);

    /** Numbers and addresses are big-endian, so their octets order them. */
    default int compare(byte[] one, byte[] other) {
        return Arrays.compareUnsigned(one, other);
    }

    /** A RADIUS attribute. Its tag is 0 if it has none. */
    record Radius(RadiusAttribute attribute, int tag) implements AttributeName {
        @Override
        public byte[] parse(String text) {
            try {
                return attribute.parse(text);
            } catch (IllegalArgumentException notRadius) {
                // Diameter's names for values work too, such as FRAMED for Framed-User.
                AvpDefinition<?> avp = standardAvp()
                        .filter(found -> attribute.type().isNumber() || attribute.type() == RadiusType.IFID)
                        .orElseThrow(() -> notRadius);
                try {
                    return avp.parse(text.replaceFirst("(?i)-User$", "")).data();
                } catch (IllegalArgumentException notDiameter) {
                    throw notRadius;
                }
            }
        }

        /** The AVP that Diameter itself defines with this attribute's number. */
        Optional<AvpDefinition<?>> standardAvp() {
            return attribute.vendorId() != 0 || attribute.isNested()
                    ? Optional.empty()
                    : Dictionary.standard()
                            .avp(attribute.code(), 0)
                            .filter(avp -> avp.radiusAttribute().isEmpty());
        }

        boolean is(long standardType) {
            return attribute.vendorId() == 0 && attribute.code() == standardType;
        }

        @Override
        public String format(byte[] value) {
            return attribute.format(value);
        }

        @Override
        public boolean isSameAs(AttributeName other) {
            return other instanceof Radius radius && attribute.isSameAs(radius.attribute);
        }

        @Override
        public int compare(byte[] one, byte[] other) {
            return attribute.type() == RadiusType.SIGNED
                    ? new BigInteger(one).compareTo(new BigInteger(other))
                    : Arrays.compareUnsigned(one, other);
        }
    }

    /** An AVP with no RADIUS attribute, such as Origin-Host. */
    record Diameter(AvpDefinition<?> definition) implements AttributeName {
        @Override
        public byte[] parse(String text) {
            return definition.parse(text).data();
        }

        @Override
        public String format(byte[] value) {
            Object read = definition.read(Avp.of(definition.code(), definition.vendorId(), false, value));
            if (read instanceof byte[] octets) {
                return RadiusText.of(octets);
            }
            return read instanceof InetAddress address ? Address.of(address).toString() : read.toString();
        }

        @Override
        public boolean isSameAs(AttributeName other) {
            return equals(other);
        }
    }
}

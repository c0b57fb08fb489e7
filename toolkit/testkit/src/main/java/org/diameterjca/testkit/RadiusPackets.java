package org.diameterjca.testkit;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Dictionary;
import org.diameterjca.radius.codec.Attribute;
import org.diameterjca.radius.codec.AttributeType;
import org.diameterjca.radius.codec.Packet;

/** Converts between the AVPs that a test writes and reads, and RADIUS attributes. */
final class RadiusPackets {
    private static final int LAST_ATTRIBUTE = 255;

    private RadiusPackets() {}

    /** The counters are split as RFC 7155 section 4.6 and RFC 2869 section 5.1 have it. */
    static List<Attribute> attributesOf(List<Avp> avps) {
        List<Attribute> attributes = new ArrayList<>();
        for (Avp avp : avps) {
            if (avp.is(Avps.ACCOUNTING_INPUT_OCTETS)) {
                addCounter(attributes, AttributeType.ACCT_INPUT_OCTETS, AttributeType.ACCT_INPUT_GIGAWORDS, avp);
            } else if (avp.is(Avps.ACCOUNTING_OUTPUT_OCTETS)) {
                addCounter(attributes, AttributeType.ACCT_OUTPUT_OCTETS, AttributeType.ACCT_OUTPUT_GIGAWORDS, avp);
            } else if (avp.vendorId() == 0 && avp.code() > LAST_ATTRIBUTE) {
                throw new IllegalArgumentException("RADIUS has no attribute for " + avp);
            } else {
                attributes.add(Attribute.of(avp));
            }
        }
        return attributes;
    }

    private static void addCounter(List<Attribute> attributes, int low, int high, Avp avp) {
        long count = ByteBuffer.wrap(avp.data()).getLong();
        attributes.add(Attribute.of(low, count));
        attributes.add(Attribute.of(high, count >>> Integer.SIZE));
    }

    static String format(Packet packet, Dictionary dictionary) {
        StringBuilder text = new StringBuilder(Stream.of(packet.code().name().split("_"))
                .map(word -> word.equals("COA")
                        ? "CoA"
                        : word.charAt(0) + word.substring(1).toLowerCase(Locale.ROOT))
                .collect(Collectors.joining("-")));
        for (Attribute attribute : packet.attributes()) {
            text.append("\n  ")
                    .append(dictionary
                            .radius()
                            .attribute(attribute.type, attribute.vendor)
                            .map(known -> known.name() + " = "
                                    + (known.isSecret() ? "(hidden)" : known.format(attribute.value)))
                            .orElseGet(
                                    () -> attribute + " = 0x" + HexFormat.of().formatHex(attribute.value)));
        }
        return text.toString();
    }
}

package org.diameterjca.radius.codec;

import static org.diameterjca.radius.codec.PacketCode.ACCESS_ACCEPT;
import static org.diameterjca.radius.codec.PacketCode.ACCESS_CHALLENGE;
import static org.diameterjca.radius.codec.PacketCode.ACCESS_REJECT;
import static org.diameterjca.radius.codec.PacketCode.ACCESS_REQUEST;
import static org.diameterjca.radius.codec.PacketCode.ACCOUNTING_REQUEST;

import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Which packets must not have which attributes, by the RFCs' tables. Diameter allows more: it has one answer for
 * accepts, challenges and rejects, and one Tunneling group, with its password, for grants and records.
 */
public final class AttributeOccurrences {
    private static final AttributeOccurrences STANDARD = new AttributeOccurrences()
            // RFC 2868 section 4, RFC 2867 section 5
            .onlyIn(Set.of(ACCESS_REQUEST, ACCESS_ACCEPT, ACCOUNTING_REQUEST), 64, 65, 66, 67, 81, 90, 91)
            .onlyIn(Set.of(ACCESS_REQUEST, ACCESS_ACCEPT), 83)
            .onlyIn(Set.of(ACCESS_ACCEPT, ACCOUNTING_REQUEST), 82)
            .onlyIn(Set.of(ACCESS_ACCEPT), 69)
            // RFC 2869 section 5.19
            .onlyIn(Set.of(ACCESS_REQUEST, ACCESS_ACCEPT, ACCESS_REJECT, ACCESS_CHALLENGE), 79)
            .onlyIn(Set.of(ACCESS_REQUEST, ACCESS_CHALLENGE), 73, 74)
            .onlyIn(Set.of(ACCESS_REQUEST, ACCOUNTING_REQUEST), 77, 87)
            .onlyIn(Set.of(ACCESS_REQUEST), 70)
            .onlyIn(Set.of(ACCESS_ACCEPT, ACCESS_CHALLENGE), 71, 84)
            .onlyIn(Set.of(ACCESS_ACCEPT), 72, 78, 85, 88)
            .onlyIn(Set.of(ACCESS_REJECT), 75)
            .onlyIn(Set.of(ACCESS_CHALLENGE), 76)
            // RFC 3162 section 3
            .onlyIn(Set.of(ACCESS_REQUEST, ACCESS_ACCEPT, ACCOUNTING_REQUEST), 96, 97, 98)
            .onlyIn(Set.of(ACCESS_REQUEST, ACCOUNTING_REQUEST), 95)
            .onlyIn(Set.of(ACCESS_ACCEPT, ACCOUNTING_REQUEST), 99, 100);

    /** RFC 2548 section 3. */
    private static final AttributeOccurrences MICROSOFT = new AttributeOccurrences()
            .onlyIn(Set.of(ACCESS_REQUEST, ACCESS_CHALLENGE), 11)
            .onlyIn(Set.of(ACCESS_REQUEST, ACCOUNTING_REQUEST), 9, 18)
            .onlyIn(Set.of(ACCESS_REQUEST), 1, 3, 4, 5, 6, 19, 20, 25, 27, 33)
            .onlyIn(Set.of(ACCESS_ACCEPT, ACCOUNTING_REQUEST), 10, 22, 28, 29, 30, 31)
            .onlyIn(Set.of(ACCESS_ACCEPT), 7, 8, 12, 13, 14, 15, 16, 17, 26)
            .onlyIn(Set.of(ACCESS_REJECT), 2)
            .onlyIn(Set.of(ACCESS_CHALLENGE), 21)
            .onlyIn(Set.of(ACCOUNTING_REQUEST), 23, 24);

    /** Only for the packets that the tables have a column for. */
    private final Map<PacketCode, BitSet> forbidden = new EnumMap<>(PacketCode.class);

    private AttributeOccurrences() {
        List.of(ACCESS_REQUEST, ACCESS_ACCEPT, ACCESS_REJECT, ACCESS_CHALLENGE, ACCOUNTING_REQUEST)
                .forEach(code -> forbidden.put(code, new BitSet()));
    }

    public static boolean forbid(PacketCode code, Attribute attribute) {
        if (attribute.vendor == 0) {
            return STANDARD.forbid(code, attribute.type);
        }
        return attribute.vendor == AttributeType.MICROSOFT
                && attribute.type != AttributeType.UNDIVIDED
                && MICROSOFT.forbid(code, attribute.type);
    }

    private boolean forbid(PacketCode code, int type) {
        BitSet types = forbidden.get(code);
        return types != null && types.get(type);
    }

    private AttributeOccurrences onlyIn(Set<PacketCode> allowing, int... types) {
        forbidden.forEach((code, ofCode) -> {
            for (int type : types) {
                ofCode.set(type, !allowing.contains(code));
            }
        });
        return this;
    }
}

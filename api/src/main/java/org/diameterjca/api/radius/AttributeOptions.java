package org.diameterjca.api.radius;

import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.diameterjca.api.radius.RadiusAttribute.Encryption;

/** The type and the flags on an ATTRIBUTE line of a FreeRADIUS dictionary. */
final class AttributeOptions {
    private static final Set<String> CONTAINERS = Set.of("tlv", "extended", "long-extended", "evs", "vsa");

    /** These change nothing about a single value. */
    private static final Set<String> IGNORED_FLAGS = Set.of("", "array", "concat", "virtual", "internal");

    private static final Map<String, Encryption> ENCRYPTIONS = Map.of(
            "encrypt=0",
            Encryption.NONE,
            "encrypt=1",
            Encryption.USER_PASSWORD,
            "encrypt=2",
            Encryption.TUNNEL_PASSWORD,
            "encrypt=3",
            Encryption.ASCEND);

    private AttributeOptions() {}

    static Declaration declare(String name, Position position, String typeWord, String flags) {
        String type = typeWord.toLowerCase(Locale.ROOT).replaceFirst("^octets\\[[0-9]+]$", "octets");
        boolean hasTag = false;
        boolean secret = false;
        Encryption encryption = Encryption.NONE;
        for (String flag : flags.toLowerCase(Locale.ROOT).split(",", -1)) {
            if (flag.equals("has_tag") || flag.equals("has_tag=1")) {
                hasTag = true;
            } else if (flag.equals("secret")) {
                secret = true;
            } else if (ENCRYPTIONS.containsKey(flag)) {
                encryption = ENCRYPTIONS.get(flag);
            } else if (!IGNORED_FLAGS.contains(flag)) {
                throw new IllegalArgumentException("the type may be followed only by a known vendor, or by the "
                        + "flags has_tag, encrypt=1 to 3, secret, array, concat and virtual");
            }
        }
        boolean container = CONTAINERS.contains(type);
        return new Declaration(
                name, position, container ? RadiusType.OCTETS : typeOf(type), container, hasTag, encryption, secret);
    }

    private static RadiusType typeOf(String word) {
        return switch (word) {
            case "string" -> RadiusType.TEXT;
            case "octets" -> RadiusType.OCTETS;
            case "byte", "uint8" -> RadiusType.BYTE;
            case "short", "uint16" -> RadiusType.SHORT;
            case "integer", "uint32" -> RadiusType.INTEGER;
            case "signed", "int32" -> RadiusType.SIGNED;
            case "integer64", "uint64" -> RadiusType.INTEGER64;
            case "date" -> RadiusType.TIME;
            case "ipaddr" -> RadiusType.IPV4ADDR;
            case "ipv6addr" -> RadiusType.IPV6ADDR;
            case "combo-ip" -> RadiusType.COMBO_IP;
            case "ipv4prefix", "cidr" -> RadiusType.IPV4PREFIX;
            case "ipv6prefix" -> RadiusType.IPV6PREFIX;
            case "ifid" -> RadiusType.IFID;
            case "ether" -> RadiusType.ETHER;
            case "abinary" -> RadiusType.ASCEND_FILTER;
            default ->
                throw new IllegalArgumentException(
                        "the type is not one of string, octets, byte, short, integer, signed, "
                                + "integer64, date, ipaddr, ipv6addr, combo-ip, ipv4prefix, ipv6prefix, ifid, "
                                + "ether, abinary, tlv, extended, long-extended, evs and vsa");
        };
    }
}

package org.diameterjca.codegen;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.Locale;
import org.diameterjca.api.dictionary.DataFormat;
import org.diameterjca.api.dictionary.DictionaryModel.AvpEntry;
import org.diameterjca.api.dictionary.DictionaryModel.Trait;

/**
 * An AVP with its Java names, which are fully qualified.
 *
 * @param holder the class of its constant
 * @param ownType its enumeration or group class, or empty
 */
record JavaAvp(AvpEntry entry, String holder, String constantName, String ownType) {
    String name() {
        return entry.name();
    }

    String constant() {
        return holder + "." + constantName;
    }

    boolean isStandard() {
        return holder.equals(Scope.STANDARD_AVPS);
    }

    String simpleType() {
        return ownType.substring(ownType.lastIndexOf('.') + 1);
    }

    /** The Java type of its values. */
    String boxed() {
        return !ownType.isEmpty()
                ? ownType
                : switch (entry.format()) {
                    case OCTET_STRING -> "byte[]";
                    case INTEGER32, ENUMERATED -> "Integer";
                    case INTEGER64, UNSIGNED32, UNSIGNED64 -> "Long";
                    case FLOAT32 -> "Float";
                    case FLOAT64 -> "Double";
                    case GROUPED -> "org.diameterjca.api.Group";
                    case ADDRESS -> "org.diameterjca.api.value.Address";
                    case TIME -> "java.time.Instant";
                    case UTF8_STRING, DIAMETER_IDENTITY -> "String";
                    case DIAMETER_URI -> "org.diameterjca.api.value.DiameterUri";
                    case IP_FILTER_RULE -> "org.diameterjca.api.value.IpFilterRule";
                    case QOS_FILTER_RULE -> "org.diameterjca.api.value.QosFilterRule";
                    case SECONDS -> "java.time.Duration";
                    case RESULT_CODE -> "org.diameterjca.api.value.ResultCode";
                    case IPV4, IPV6, BARE_IP -> "java.net.InetAddress";
                    case IPV6_PREFIX -> "org.diameterjca.api.value.IpPrefix";
                };
    }

    String plain() {
        return switch (boxed()) {
            case "Integer" -> "int";
            case "Long", "Float", "Double" -> boxed().toLowerCase(Locale.ROOT);
            default -> boxed();
        };
    }

    /** The expression for its {@code AvpType}. */
    String avpType() {
        if (ownType.isEmpty()) {
            return "AvpType." + entry.format().name();
        }
        return entry.format() == DataFormat.GROUPED
                ? "AvpType.grouped(" + ownType + "::from)"
                : "AvpType.enumerated(%1$s::of, %1$s.values(), %2$b)"
                        .formatted(ownType, entry.traits().contains(Trait.CLOSED));
    }
}

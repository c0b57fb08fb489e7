package org.diameterjca.interop;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.AvpType;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Group;

/** Every AVP that Diameter defines in the standard dictionary, with a value. */
final class SampleAvps {
    /** In the order of their codes. */
    static final List<AvpDefinition<?>> DEFINITIONS = LongStream.range(0, 1 << 16)
            .mapToObj(code -> Dictionary.standard().avp(code, 0))
            .<AvpDefinition<?>>flatMap(Optional::stream)
            .filter(definition -> definition.radiusAttribute().isEmpty())
            .toList();

    private static final Map<AvpType<?>, String> BY_JAVA_TYPE =
            Map.of(AvpType.IPV4, "192.0.2.7", AvpType.IPV6, "2001:db8::7", AvpType.IPV6_PREFIX, "2001:db8:7::/48");

    private static final Map<String, String> BY_NAME = Map.of(
            "Auth-Application-Id",
            "1",
            "Acct-Application-Id",
            "1",
            "Result-Code",
            "4001",
            "CHAP-Algorithm",
            "5",
            "CHAP-Ident",
            "0x07",
            "EAP-Payload",
            "0x020100060161", // Response/Identity (RFC 3748 section 5.1)
            "EAP-Reissued-Payload",
            "0x0101000501",
            "Destination-Host",
            Partner.HOST,
            "Destination-Realm",
            Partner.REALM,
            "Framed-IPX-Network",
            Integer.toString(0x41424344)); // printable, as Wireshark takes it for text

    private static final Map<String, List<String>> MEMBERS = Map.of(
            "Vendor-Specific-Application-Id",
            List.of("Vendor-Id", "Acct-Application-Id"),
            "Failed-AVP",
            List.of("User-Name"),
            "Proxy-Info",
            List.of("Proxy-Host", "Proxy-State"),
            "Experimental-Result",
            List.of("Vendor-Id", "Experimental-Result-Code"),
            "E2E-Sequence",
            List.of("Class", "Event-Timestamp"),
            "Tunneling",
            List.of("Tunnel-Type", "Tunnel-Medium-Type", "Tunnel-Client-Endpoint", "Tunnel-Server-Endpoint"),
            "OC-Supported-Features",
            List.of("OC-Feature-Vector"),
            "OC-OLR",
            List.of("OC-Sequence-Number", "OC-Report-Type", "OC-Reduction-Percentage", "OC-Validity-Duration"),
            "CHAP-Auth",
            List.of("CHAP-Algorithm", "CHAP-Ident", "CHAP-Response"));

    private SampleAvps() {}

    static Avp of(String name) {
        AvpDefinition<?> definition = Dictionary.standard().avp(name).orElseThrow();
        if (definition.type().isGrouped()) {
            Group members =
                    Group.of(MEMBERS.get(name).stream().map(SampleAvps::of).toList());
            return AvpDefinition.of(name, definition.code(), AvpType.GROUPED)
                    .mandatory()
                    .of(members);
        }
        return definition.parse(BY_NAME.containsKey(name) ? BY_NAME.get(name) : text(definition));
    }

    private static String text(AvpDefinition<?> definition) {
        long code = definition.code();
        return switch (definition.type().toString()) {
            case "OctetString" -> BY_JAVA_TYPE.getOrDefault(definition.type(), "octets-%09d".formatted(code));
            case "UTF8String" -> "caf\u00e9 " + code;
            case "DiameterIdentity" -> "host" + code + ".example.org";
            case "DiameterURI" -> "aaa://host.example.org:3868;transport=sctp";
            case "Unsigned32" -> Long.toString(70_000 + code);
            case "Unsigned64" -> Long.toUnsignedString(Long.MIN_VALUE + code);
            case "Enumerated" -> "1";
            case "Address" -> "2001:db8::1";
            case "Time" -> "2038-01-19T03:14:08Z";
            case "IPFilterRule" -> "permit in ip from 192.0.2.0/24 to any";
            case "QoSFilterRule" -> "tag in ip from 192.0.2.0/24 to any DSCP 46";
            default -> throw new AssertionError("There is no sample of " + definition.type());
        };
    }
}

package org.diameterjca.api;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a file in the format of Wireshark's Diameter dictionaries defines. */
final class WiresharkFile {
    /** An AVP, and the file's label for its vendor. */
    record Entry(AvpDefinition<?> definition, String vendor) {}

    private static final long MAX_UNSIGNED = 0xffffffffL;
    private static final int MAX_DERIVATIONS = 32;
    private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}_./+&'-]{1,200}");
    private static final Set<String> AVP_ATTRIBUTES = Set.of(
            "name",
            "description",
            "code",
            "may-encrypt",
            "mandatory",
            "protected",
            "vendor-bit",
            "vendor-id",
            "constrained");
    private static final Map<String, AvpType<?>> TYPES = types();

    /** Codes by label, with those of earlier files. */
    final Map<String, Long> vendors = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    final List<Entry> avps = new ArrayList<>();
    final List<Command> commands = new ArrayList<>();

    private final Map<String, String> parentTypes = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final List<XmlElement> avpElements = new ArrayList<>();

    /** The AVPs come last, because they may stand before their vendor or type. */
    WiresharkFile(Path path, Map<String, Long> earlierVendors) throws IOException {
        vendors.put("None", 0L);
        vendors.putAll(earlierVendors);
        XmlElement root = XmlElement.read(path);
        collect(root, 0);
        for (XmlElement avp : avpElements) {
            avps.add(new Entry(definition(avp), avp.optional("vendor-id")));
        }
        if (avps.isEmpty() && commands.isEmpty() && vendors.size() == Math.max(1, earlierVendors.size())) {
            throw root.fault(
                    "it defines no AVP, command or vendor; a dictionary is XML, like Wireshark's, or has lines like"
                            + " FreeRADIUS's");
        }
    }

    private static Map<String, AvpType<?>> types() {
        Map<String, AvpType<?>> types = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        Stream.of(
                        AvpType.OCTET_STRING,
                        AvpType.INTEGER32,
                        AvpType.INTEGER64,
                        AvpType.UNSIGNED32,
                        AvpType.UNSIGNED64,
                        AvpType.FLOAT32,
                        AvpType.FLOAT64,
                        AvpType.ADDRESS,
                        AvpType.TIME,
                        AvpType.UTF8_STRING,
                        AvpType.DIAMETER_IDENTITY,
                        AvpType.DIAMETER_URI,
                        AvpType.ENUMERATED,
                        AvpType.IP_FILTER_RULE,
                        AvpType.QOS_FILTER_RULE,
                        AvpType.GROUPED)
                .forEach(type -> types.put(type.toString(), type));
        types.put("IPAddress", AvpType.ADDRESS);
        types.put("AppId", AvpType.UNSIGNED32);
        types.put("VendorId", AvpType.UNSIGNED32);
        types.put("OctetStringOrUTF8", AvpType.OCTET_STRING);
        return types;
    }

    private void collect(XmlElement parent, long applicationId) throws IOException {
        for (XmlElement element : parent.children()) {
            switch (element.name()) {
                case XmlFiles.WRAPPER, "dictionary", "base" -> collect(element, 0);
                case "application" -> collect(element, element.number("id", 0, MAX_UNSIGNED));
                case "vendor" -> {
                    vendors.put(element.required("vendor-id"), element.number("code", 0, MAX_UNSIGNED));
                    collect(element, applicationId);
                }
                case "typedefn" -> parentTypes.put(element.required("type-name"), element.optional("type-parent"));
                case "command" ->
                    commands.add(
                            Command.named(name(element), (int) element.number("code", 0, 0xffffff), applicationId));
                case "avp" -> avpElements.add(element);
                default -> throw misplaced(element);
            }
        }
    }

    private static IOException misplaced(XmlElement element) {
        return element.fault("Wireshark's format has no <" + element.name() + "> here");
    }

    /** One word, so that it can stand in a request file. */
    private static String name(XmlElement element) throws IOException {
        String name =
                element.required("name").replaceAll("[\\s()]+", " ").strip().replace(' ', '-');
        if (!NAME.matcher(name).matches()) {
            throw element.fault("'" + name + "' is not a name like CC-Request-Type");
        }
        return name;
    }

    private AvpDefinition<?> definition(XmlElement avp) throws IOException {
        for (String attribute : avp.attributes().keySet()) {
            if (!AVP_ATTRIBUTES.contains(attribute)) {
                throw avp.fault("<avp> has no attribute " + attribute + "; it has " + new TreeSet<>(AVP_ATTRIBUTES));
            }
        }
        String name = name(avp);
        long code = avp.number("code", 0, MAX_UNSIGNED);
        long key = Wire.key(code, vendorId(avp));
        boolean mandatory = switch (avp.optional("mandatory").toLowerCase(Locale.ROOT)) {
            case "must" -> true;
            case "", "may", "mustnot", "shouldnot" -> false;
            default -> throw avp.fault("mandatory is must, may, mustnot or shouldnot");
        };
        AvpType<?> type = type(avp, code);
        return AvpDefinition.fromFile(name, key, type, mandatory, Secrets.isSecret(name, key, type));
    }

    private long vendorId(XmlElement avp) throws IOException {
        String label = avp.optional("vendor-id");
        Long known = vendors.get(label.isEmpty() ? "None" : label);
        if (known == null && !label.matches("[0-9]+")) {
            throw avp.fault("no <vendor> has the vendor-id '" + label + "'; load the file that has it first");
        }
        return known != null ? known : avp.number("vendor-id", 0, MAX_UNSIGNED);
    }

    private AvpType<?> type(XmlElement avp, long code) throws IOException {
        AvpType<?> type = null;
        Map<Integer, String> names = new TreeMap<>();
        for (XmlElement child : avp.children()) {
            switch (child.name()) {
                case "grouped" -> type = AvpType.GROUPED;
                case "type" -> type = AvpType.GROUPED.equals(type) ? type : namedType(child, code);
                case "enum" ->
                    names.putIfAbsent(
                            (int) child.number("code", Integer.MIN_VALUE, MAX_UNSIGNED),
                            Notation.escape(child.required("name")));
                default -> throw misplaced(child);
            }
        }
        if (type == null) {
            throw avp.fault("<avp> needs a <type> or <grouped>");
        }
        return type.fromFile(names);
    }

    private AvpType<?> namedType(XmlElement element, long code) throws IOException {
        String name = element.required("type-name");
        for (int i = 0; i < MAX_DERIVATIONS && name != null; i++) {
            AvpType<?> type = TYPES.get(name);
            if (type != null) {
                // As in Wireshark, an IPAddress with one of RADIUS's codes has no family in front.
                return code < 256 && name.equalsIgnoreCase("IPAddress") ? AvpType.BARE_IP : type;
            }
            name = parentTypes.get(name);
        }
        throw element.fault(
                "the type '" + element.required("type-name") + "' is not derived from one of " + TYPES.keySet());
    }
}

package org.diameterjca.api.dictionary;

import static org.diameterjca.api.dictionary.DictionaryModel.MAX_COMMAND_CODE;
import static org.diameterjca.api.dictionary.DictionaryModel.MAX_UNSIGNED;
import static org.diameterjca.api.dictionary.DictionaryModel.UNBOUNDED;

import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.diameterjca.api.dictionary.DictionaryModel.Application;
import org.diameterjca.api.dictionary.DictionaryModel.AvpEntry;
import org.diameterjca.api.dictionary.DictionaryModel.CommandEntry;
import org.diameterjca.api.dictionary.DictionaryModel.Format;
import org.diameterjca.api.dictionary.DictionaryModel.MandatoryBit;
import org.diameterjca.api.dictionary.DictionaryModel.Rules;
import org.diameterjca.api.dictionary.DictionaryModel.Value;
import org.diameterjca.api.dictionary.DictionaryModel.Vendor;

/**
 * Reads Wireshark's XML format, and jDiameter's, which has the same ancestor. jDiameter's defines AVPs in {@code
 * <avpdefn>}, uses {@code <avp>} for rules, and has a {@code <command>} for each request and each answer.
 */
final class WiresharkFormat {
    private static final int MAX_DERIVATIONS = 32;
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
    private static final Map<String, DataFormat> ALIASES = Map.of(
            "ipaddress",
            DataFormat.ADDRESS,
            "appid",
            DataFormat.UNSIGNED32,
            "vendorid",
            DataFormat.UNSIGNED32,
            "octetstringorutf8",
            DataFormat.OCTET_STRING);
    private static final Pattern MULTIPLICITY = Pattern.compile("([0-9]{1,9})(?:(\\+)|-([0-9]{1,9}))?");

    private record CommandKey(XmlElement application, long code) {}

    private final Map<String, Long> vendors;
    private final XmlElement root;
    private final boolean jdiameter;
    private final Map<String, String> parentTypes = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final List<XmlElement> avpElements = new ArrayList<>();
    private final Map<String, Long> keysByName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final Map<Long, String> namesByKey = new HashMap<>();
    private final Map<CommandKey, List<XmlElement>> commandElements = new LinkedHashMap<>();

    WiresharkFormat(Map<String, Long> vendors, XmlElement root) {
        this.vendors = vendors;
        this.root = root;
        this.jdiameter = root.holds("avpdefn") || hasHalfCommand(root);
    }

    private static boolean hasHalfCommand(XmlElement element) {
        return (element.name().equals("command") && !element.optional("request").isEmpty())
                || element.children().stream().anyMatch(WiresharkFormat::hasHalfCommand);
    }

    /** AVPs and commands come last, because they may stand before their vendor or type. */
    DictionaryModel read(String name) throws IOException {
        collect(root, withoutChildren(root));
        List<AvpEntry> avps = new ArrayList<>();
        for (XmlElement avp : avpElements) {
            avps.add(jdiameter ? uniquelyNamed(avp(avp)) : avp(avp));
        }
        List<CommandEntry> commands = new ArrayList<>();
        for (Map.Entry<CommandKey, List<XmlElement>> each : commandElements.entrySet()) {
            commands.add(command(each.getKey().application(), each.getValue()));
        }
        return new DictionaryModel(name, jdiameter ? Format.JDIAMETER : Format.WIRESHARK, avps, commands);
    }

    /** jDiameter's rules go by code and vendor, so its files give one name to AVPs of several vendors. */
    private AvpEntry uniquelyNamed(AvpEntry avp) {
        boolean first = keysByName.computeIfAbsent(avp.name(), free -> avp.key()) == avp.key();
        String name = first || avp.vendor().id() == 0
                ? avp.name()
                : avp.vendor().label().replaceAll("\\W", "") + "-" + avp.name();
        namesByKey.put(avp.key(), name);
        return avp.named(name);
    }

    private String nameIn(XmlElement rule) throws IOException {
        if (rule.optional("code").isEmpty() || !rule.optional("vendor").matches("[0-9]+")) {
            return rule.word("name");
        }
        return namesByKey.getOrDefault(
                (rule.number("vendor", 0, MAX_UNSIGNED) << 32) | rule.number("code", 0, MAX_UNSIGNED),
                rule.word("name"));
    }

    private static XmlElement withoutChildren(XmlElement element) {
        return new XmlElement(element.name(), element.attributes(), List.of(), element.place());
    }

    private void collect(XmlElement parent, XmlElement application) throws IOException {
        for (XmlElement element : parent.children()) {
            switch (element.name()) {
                case XmlFiles.WRAPPER, "dictionary", "base" -> collect(element, withoutChildren(root));
                case "application" -> {
                    element.number("id", 0, MAX_UNSIGNED);
                    collect(element, withoutChildren(element));
                }
                case "vendor" -> {
                    vendors.put(element.required("vendor-id"), element.number("code", 0, MAX_UNSIGNED));
                    collect(element, application);
                }
                case "typedefn" -> parentTypes.put(element.required("type-name"), element.optional("type-parent"));
                case "command" ->
                    commandElements
                            .computeIfAbsent(
                                    new CommandKey(application, element.number("code", 0, MAX_COMMAND_CODE)),
                                    first -> new ArrayList<>())
                            .add(element);
                case "avp", "avpdefn" -> avpElements.add(element);
                default -> throw misplaced(element);
            }
        }
    }

    private IOException misplaced(XmlElement element) {
        return element.fault(
                (jdiameter ? "jDiameter's" : "Wireshark's") + " format has no <" + element.name() + "> here");
    }

    private CommandEntry command(XmlElement scope, List<XmlElement> elements) throws IOException {
        Application application = scope.name().equals("application")
                ? new Application(
                        scope.optional("name"),
                        scope.number("id", 0, MAX_UNSIGNED),
                        jdiameter ? vendor(scope).id() : 0,
                        false)
                : new Application("", 0, 0, false);
        XmlElement named = elements.get(elements.size() - 1);
        Rules request = Rules.ANY;
        Rules answer = Rules.ANY;
        for (XmlElement element : jdiameter ? elements : List.<XmlElement>of()) {
            switch (element.required("request").toLowerCase(Locale.ROOT)) {
                case "true" -> {
                    request = rules(element);
                    named = element;
                }
                case "false" -> answer = rules(element);
                default -> throw element.fault("request must be true or false");
            }
        }
        return CommandEntry.ofXml(named, application, request, answer);
    }

    /** Wireshark's members have no counts, and it ignores any other element here. */
    private Rules rules(XmlElement parent) throws IOException {
        XmlRules rules = new XmlRules();
        for (XmlElement rule : parent.children()) {
            if (!jdiameter) {
                if (rule.optional("name").matches("[\\w -]{1,200}")) {
                    rules.add(rule, rule.word("name"), 0, UNBOUNDED);
                }
                continue;
            }
            if (!rule.name().equals("avp") && !rule.name().equals("gavp")) {
                throw misplaced(rule);
            }
            Matcher count = MULTIPLICITY.matcher(
                    rule.optional("multiplicity").isEmpty() ? "0+" : rule.optional("multiplicity"));
            if (!count.matches()) {
                throw rule.fault("multiplicity must be like 0, 1, 0-1, 0+ or 1+");
            }
            int min = Integer.parseInt(count.group(1));
            rules.add(
                    rule,
                    nameIn(rule),
                    min,
                    count.group(2) != null
                            ? UNBOUNDED
                            : count.group(3) != null ? Integer.parseInt(count.group(3)) : min);
        }
        return rules.build();
    }

    private AvpEntry avp(XmlElement avp) throws IOException {
        for (String attribute : avp.attributes().keySet()) {
            if (!AVP_ATTRIBUTES.contains(attribute)) {
                throw avp.fault("<" + avp.name() + "> has no attribute " + attribute + "; it has "
                        + new TreeSet<>(AVP_ATTRIBUTES));
            }
        }
        String name = avp.word("name");
        long code = avp.number("code", 0, MAX_UNSIGNED);
        Vendor vendor = vendor(avp);
        MandatoryBit mandatoryBit = switch (avp.optional("mandatory").toLowerCase(Locale.ROOT)) {
            case "must" -> MandatoryBit.USUALLY_SET;
            case "", "may", "mustnot", "shouldnot" -> MandatoryBit.EITHER;
            default -> throw avp.fault("mandatory must be one of must, may, mustnot or shouldnot");
        };
        DataFormat format = null;
        Rules members = Rules.ANY;
        List<Value> values = new ArrayList<>();
        for (XmlElement child : avp.children()) {
            switch (child.name()) {
                case "grouped" -> {
                    format = DataFormat.GROUPED;
                    members = rules(child);
                }
                case "type" -> {
                    format = format == DataFormat.GROUPED ? format : format(child, code);
                    for (XmlElement value : jdiameter ? child.children() : List.<XmlElement>of()) {
                        values.add(value(value));
                    }
                }
                default -> values.add(value(child));
            }
        }
        if (format == null) {
            throw avp.fault("<" + avp.name() + "> needs a <type> or <grouped>");
        }
        return new AvpEntry(
                name,
                code,
                vendor,
                format,
                mandatoryBit,
                Set.of(),
                values,
                members,
                avp.optional("description"),
                avp.place());
    }

    private Value value(XmlElement element) throws IOException {
        if (!element.name().equals("enum")) {
            throw misplaced(element);
        }
        int code = (int) element.number("code", Integer.MIN_VALUE, MAX_UNSIGNED);
        return new Value(SourceText.escape(element.required("name")), code);
    }

    private Vendor vendor(XmlElement element) throws IOException {
        String label = element.optional("vendor-id");
        Long known = vendors.get(label.isEmpty() ? "None" : label);
        if (known == null && !label.matches("[0-9]+")) {
            throw element.fault("no <vendor> has the vendor-id '" + label + "'; load the file that has it first");
        }
        return new Vendor(label, known != null ? known : element.number("vendor-id", 0, MAX_UNSIGNED));
    }

    private DataFormat format(XmlElement element, long code) throws IOException {
        String name = element.required("type-name");
        for (int i = 0; i < MAX_DERIVATIONS && name != null; i++) {
            // Our own readings, such as Seconds, give way to a file's type of the same name.
            DataFormat format = DataFormat.named(name)
                    .filter(found -> found.compareTo(DataFormat.SECONDS) < 0)
                    .orElse(ALIASES.get(name.toLowerCase(Locale.ROOT)));
            if (format != null) {
                // As in Wireshark, an IPAddress with one of RADIUS's codes has no family in front.
                return code < 256 && name.equalsIgnoreCase("IPAddress") ? DataFormat.BARE_IP : format;
            }
            name = parentTypes.get(name);
        }
        throw element.fault("the type '" + element.required("type-name") + "' is not derived from one of "
                + EnumSet.range(DataFormat.OCTET_STRING, DataFormat.QOS_FILTER_RULE));
    }
}

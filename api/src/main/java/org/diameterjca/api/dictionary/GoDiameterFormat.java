package org.diameterjca.api.dictionary;

import static org.diameterjca.api.dictionary.DictionaryModel.MAX_UNSIGNED;
import static org.diameterjca.api.dictionary.DictionaryModel.UNBOUNDED;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.diameterjca.api.dictionary.DictionaryModel.Application;
import org.diameterjca.api.dictionary.DictionaryModel.AvpEntry;
import org.diameterjca.api.dictionary.DictionaryModel.CommandEntry;
import org.diameterjca.api.dictionary.DictionaryModel.Format;
import org.diameterjca.api.dictionary.DictionaryModel.MandatoryBit;
import org.diameterjca.api.dictionary.DictionaryModel.Value;
import org.diameterjca.api.dictionary.DictionaryModel.Vendor;

/** Reads go-diameter's XML format. Like go-diameter, it ignores the attributes that it doesn't know. */
final class GoDiameterFormat {
    private final Map<String, Long> vendors;
    private final List<AvpEntry> avps = new ArrayList<>();
    private final List<CommandEntry> commands = new ArrayList<>();

    GoDiameterFormat(Map<String, Long> vendors) {
        this.vendors = vendors;
    }

    DictionaryModel read(String name, XmlElement root) throws IOException {
        collect(root);
        return new DictionaryModel(name, Format.GO_DIAMETER, avps, commands);
    }

    private void collect(XmlElement parent) throws IOException {
        for (XmlElement element : parent.children()) {
            switch (element.name()) {
                case XmlFiles.WRAPPER, "diameter" -> collect(element);
                case "application" -> readApplication(element);
                default -> throw misplaced(element);
            }
        }
    }

    private static IOException misplaced(XmlElement element) {
        return element.fault("go-diameter's format has no <" + element.name() + "> here");
    }

    private void readApplication(XmlElement element) throws IOException {
        long vendorId = 0;
        for (XmlElement child : element.children()) {
            if (child.name().equals("vendor")) {
                long id = child.number("id", 0, MAX_UNSIGNED);
                vendors.put(child.optional("name").isEmpty() ? Long.toString(id) : child.optional("name"), id);
                vendorId = vendorId == 0 ? id : vendorId;
            }
        }
        long id = element.number("id", 0, MAX_UNSIGNED);
        // The ids up to 0x00ffffff are the IETF's (RFC 3588 section 11.3). There a <vendor> only has AVPs.
        Application application = new Application(
                element.optional("name"),
                id,
                id > 0xffffff ? vendorId : 0,
                element.optional("type").equalsIgnoreCase("acct"));
        for (XmlElement child : element.children()) {
            switch (child.name()) {
                case "vendor" -> {}
                case "command" -> commands.add(command(child, application));
                case "avp" -> avps.add(avp(child));
                default -> throw misplaced(child);
            }
        }
    }

    private static CommandEntry command(XmlElement element, Application application) throws IOException {
        XmlRules request = new XmlRules();
        XmlRules answer = new XmlRules();
        for (XmlElement message : element.children()) {
            XmlRules rules = switch (message.name()) {
                case "request" -> request;
                case "answer" -> answer;
                default -> throw misplaced(message);
            };
            for (XmlElement rule : message.children()) {
                addRule(rule, rules);
            }
        }
        return CommandEntry.ofXml(element, application, request.build(), answer.build());
    }

    private static void addRule(XmlElement rule, XmlRules rules) throws IOException {
        if (!rule.name().equals("rule")) {
            throw misplaced(rule);
        }
        boolean required = switch (rule.optional("required").toLowerCase(Locale.ROOT)) {
            case "true", "1" -> true;
            case "false", "0", "" -> false;
            default -> throw rule.fault("required must be true or false");
        };
        int max = count(rule, "max");
        rules.add(rule, rule.word("avp"), required ? Math.max(1, count(rule, "min")) : 0, max == 0 ? UNBOUNDED : max);
    }

    private static int count(XmlElement rule, String attribute) throws IOException {
        return rule.optional(attribute).isEmpty() ? 0 : (int) rule.number(attribute, 0, UNBOUNDED);
    }

    private AvpEntry avp(XmlElement avp) throws IOException {
        if (avp.children().size() != 1 || !avp.children().get(0).name().equals("data")) {
            throw avp.fault("<avp> needs one <data>");
        }
        XmlElement data = avp.children().get(0);
        String type = data.required("type");
        DataFormat format = DataFormat.named(type)
                .orElseThrow(() -> data.fault("the type '" + type + "' is not one of " + List.of(DataFormat.values())));
        List<Value> values = new ArrayList<>();
        XmlRules members = new XmlRules();
        for (XmlElement child : data.children()) {
            if (child.name().equals("item")) {
                values.add(new Value(SourceText.escape(child.required("name")), (int)
                        child.number("code", Integer.MIN_VALUE, MAX_UNSIGNED)));
            } else {
                addRule(child, members);
            }
        }
        long vendorId = avp.optional("vendor-id").isEmpty() ? 0 : avp.number("vendor-id", 0, MAX_UNSIGNED);
        String label = vendors.entrySet().stream()
                .filter(vendor -> vendor.getValue() == vendorId)
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse(Long.toString(vendorId));
        boolean mandatory = avp.optional("must").toUpperCase(Locale.ROOT).contains("M");
        return new AvpEntry(
                avp.word("name"),
                avp.number("code", 0, MAX_UNSIGNED),
                new Vendor(label, vendorId),
                format,
                mandatory ? MandatoryBit.USUALLY_SET : MandatoryBit.EITHER,
                Set.of(),
                values,
                members.build(),
                "",
                avp.place());
    }
}

package org.diameterjca.api;

import java.util.List;
import java.util.StringJoiner;

/** Formats messages and AVPs as indented text. It also handles malformed data. */
final class Printer {
    private static final int MAX_DEPTH = 64;

    private final Dictionary dictionary;
    private final StringJoiner lines = new StringJoiner("\n");

    private Printer(Dictionary dictionary) {
        this.dictionary = dictionary;
    }

    static String print(Dictionary dictionary, Message message) {
        Printer printer = new Printer(dictionary);
        printer.lines.add("%s (%d) application=%d flags=%s hop-by-hop=0x%08x end-to-end=0x%08x"
                .formatted(
                        dictionary.nameOf(message),
                        message.commandCode(),
                        message.applicationId(),
                        flags(message),
                        message.hopByHopId(),
                        message.endToEndId()));
        printer.add(message.avps(), 1);
        return printer.lines.toString();
    }

    static String print(Dictionary dictionary, List<Avp> avps) {
        Printer printer = new Printer(dictionary);
        printer.add(avps, 0);
        return printer.lines.toString();
    }

    static String unknownName(Avp avp) {
        return "AVP " + avp.code() + (avp.vendorId() == 0 ? "" : " of vendor " + avp.vendorId());
    }

    private static String flags(Message message) {
        StringBuilder flags = new StringBuilder();
        for (int i = 0; i < 4; i++) {
            flags.append(message.hasFlag(Wire.REQUEST >> i) ? "RPET".charAt(i) : '-');
        }
        return flags.toString();
    }

    private void add(List<Avp> avps, int depth) {
        String indent = "  ".repeat(depth);
        for (Avp avp : avps) {
            AvpDefinition<?> definition = dictionary.avp(avp).orElse(null);
            if (definition == null) {
                lines.add(indent + unknownName(avp) + (avp.isMandatory() ? " (mandatory)" : "") + " = "
                        + (dictionary.isSecret(avp) ? "<hidden>" : Notation.formatOctets(avp.data())));
            } else {
                try {
                    add(definition, avp, indent, depth);
                } catch (InvalidMessageException e) {
                    // Its octets stay out: a broken group may hold a secret.
                    lines.add(indent + definition.name() + " = <" + avp.dataLength() + " octets, not a valid "
                            + definition.type() + ">");
                }
            }
        }
    }

    private void add(AvpDefinition<?> definition, Avp avp, String indent, int depth) {
        if (definition.isNested() ? definition.isSecret() : dictionary.isSecret(avp)) {
            lines.add(indent + definition.name() + " = <hidden>" + radiusMembers(definition, avp));
        } else if (!definition.type().isGrouped()) {
            lines.add(indent + definition.name() + " = " + definition.format(avp) + radiusMembers(definition, avp));
        } else if (depth >= MAX_DEPTH) {
            lines.add(indent + definition.name() + " = <nested too deep to print>");
        } else {
            List<Avp> members = Group.inside(avp).avps();
            lines.add(indent + definition.name() + " = {");
            add(members, depth + 1);
            lines.add(indent + "}");
        }
    }

    private String radiusMembers(AvpDefinition<?> definition, Avp avp) {
        List<String> members = definition.radiusAttribute().isEmpty() || definition.isNested()
                ? List.of()
                : dictionary.formatRadiusMembers(avp);
        return members.isEmpty() ? "" : " # " + String.join(", ", members);
    }
}

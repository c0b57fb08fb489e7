package org.diameterjca.api.dictionary;

import java.io.IOException;
import java.util.List;
import java.util.Set;

/**
 * Internal: the definitions in one dictionary file. Rules refer to AVPs by name, and those AVPs may be defined in
 * another file. Each {@code place} is a file name and a line number, for error messages.
 *
 * @param name the file's name
 */
public record DictionaryModel(String name, Format format, List<AvpEntry> avps, List<CommandEntry> commands) {
    /** The maximum of a rule that has none. */
    public static final int UNBOUNDED = Integer.MAX_VALUE;

    static final long MAX_UNSIGNED = 0xffffffffL;
    static final int MAX_COMMAND_CODE = 0xffffff;

    /** The formats of files. */
    public enum Format {
        OWN,
        WIRESHARK,
        JDIAMETER,
        GO_DIAMETER
    }

    /** How the M bit is sent and checked. */
    public enum MandatoryBit {
        SET,
        USUALLY_SET,
        CLEAR,
        EITHER
    }

    /** Properties that a dictionary can give an AVP in addition to those of the RFC. */
    public enum Trait {
        SECRET,
        CLOSED,
        LENIENT
    }

    /** What a request does to its session. */
    public enum SessionRole {
        OPENS,
        CONTINUES,
        ENDS
    }

    /** A vendor. The id 0 is the IETF. */
    public record Vendor(String label, long id) {}

    /** An application. Its name is empty if the file gives none. */
    public record Application(String name, long id, long vendorId, boolean accounting) {}

    /** A named value of an AVP. */
    public record Value(String name, int code) {}

    /** How often an AVP may occur (RFC 6733 section 3.2). A {@code fixed} one comes first. */
    public record Rule(String avp, int min, int max, boolean fixed, String place) {}

    /** The rules of a message or group, and whether they end in {@code *[ AVP ]}. */
    public record Rules(List<Rule> rules, boolean extensible) {
        static final Rules ANY = new Rules(List.of(), true);
    }

    /** An AVP. */
    public record AvpEntry(
            String name,
            long code,
            Vendor vendor,
            DataFormat format,
            MandatoryBit mandatoryBit,
            Set<Trait> traits,
            List<Value> values,
            Rules members,
            String description,
            String place) {
        /** The same AVP under another name. */
        public AvpEntry named(String other) {
            return new AvpEntry(other, code, vendor, format, mandatoryBit, traits, values, members, description, place);
        }

        /** Returns the vendor and the code packed into one number. */
        public long key() {
            return (vendor.id() << 32) | code;
        }
    }

    /** A request or an answer. */
    public record MessageEntry(String abbreviation, Rules grammar) {}

    /** Requests in which the AVP has this value have this role. With an empty {@code avp}, all have it. */
    public record SessionRule(SessionRole role, String avp, String value, String place) {}

    /**
     * A command.
     *
     * @param typed false if it is to get no classes
     * @param echoed what its answers repeat, besides what both messages require
     */
    public record CommandEntry(
            String name,
            int code,
            Application application,
            boolean proxiable,
            boolean typed,
            MessageEntry request,
            MessageEntry answer,
            List<Rule> echoed,
            List<SessionRule> sessionRules,
            String description,
            String place) {
        /** Of an XML file. Without an abbreviation it gets its initials, as most have them: CCR, ULR. */
        static CommandEntry ofXml(XmlElement element, Application application, Rules request, Rules answer)
                throws IOException {
            String name = element.word("name").replaceFirst("(?i)(?<=.)-(Request(/Answer)?|Answer)$", "");
            String initials = element.optional("short").isEmpty()
                    ? name.replaceFirst("^3GPP-", "").replaceAll("([^-])[^-]*-?", "$1")
                    : element.word("short");
            return new CommandEntry(
                    name,
                    (int) element.number("code", 0, MAX_COMMAND_CODE),
                    application,
                    true,
                    true,
                    new MessageEntry(initials + "R", request),
                    new MessageEntry(initials + "A", answer),
                    List.of(),
                    List.of(),
                    "",
                    element.place());
        }

        /** Returns false if the file gives only the command's name and code. */
        public boolean hasGrammar() {
            return !request.grammar().rules().isEmpty();
        }
    }
}

package org.diameterjca.api.dictionary;

import static org.diameterjca.api.dictionary.DictionaryModel.MAX_COMMAND_CODE;
import static org.diameterjca.api.dictionary.DictionaryModel.MAX_UNSIGNED;
import static org.diameterjca.api.dictionary.DictionaryModel.UNBOUNDED;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.diameterjca.api.dictionary.DictionaryModel.Application;
import org.diameterjca.api.dictionary.DictionaryModel.AvpEntry;
import org.diameterjca.api.dictionary.DictionaryModel.CommandEntry;
import org.diameterjca.api.dictionary.DictionaryModel.Format;
import org.diameterjca.api.dictionary.DictionaryModel.MandatoryBit;
import org.diameterjca.api.dictionary.DictionaryModel.MessageEntry;
import org.diameterjca.api.dictionary.DictionaryModel.Rule;
import org.diameterjca.api.dictionary.DictionaryModel.Rules;
import org.diameterjca.api.dictionary.DictionaryModel.SessionRole;
import org.diameterjca.api.dictionary.DictionaryModel.SessionRule;
import org.diameterjca.api.dictionary.DictionaryModel.Trait;
import org.diameterjca.api.dictionary.DictionaryModel.Value;
import org.diameterjca.api.dictionary.DictionaryModel.Vendor;
import org.diameterjca.api.dictionary.Statement.Word;

/** Parses the {@code .dict} format, which docs/reference/dictionaries.md describes. */
final class OwnFormat {
    private static final Pattern RULE = Pattern.compile("(?:(\\d{0,9})(\\*)(\\d{0,9}))?([<{\\[])([\\w.-]+)([>}\\]])");
    private static final List<String> BRACKETS = List.of("<>", "{}", "[]");
    private static final List<String> PARTS_OF_COMMAND =
            List.of("request", "answer", "echo", "opens", "continues", "ends");

    private final Map<String, Long> vendors;
    private final Map<String, Application> applications = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final Map<String, List<Word>> tables = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final Map<String, CommandEntry> lastCommands = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    OwnFormat(Map<String, Long> vendors) {
        this.vendors = vendors;
    }

    DictionaryModel read(String name, String path, String text) throws IOException {
        List<AvpEntry> avps = new ArrayList<>();
        List<CommandEntry> commands = new ArrayList<>();
        Deque<Statement> statements = new ArrayDeque<>(Statement.allOf(path, text));
        while (!statements.isEmpty()) {
            Statement statement = statements.pop();
            switch (statement.keyword()) {
                case "vendor" -> readVendor(statement);
                case "application" -> readApplication(statement);
                case "avp" -> avps.add(avp(statement));
                case "table" -> {
                    statement.require("table NAME AVP...");
                    tables.put(statement.word(1).name(), statement.from(2));
                }
                case "command" -> commands.add(command(statement, statements));
                case "shares" -> commands.addAll(shared(statement));
                default -> throw statement.word(0).fault("'" + statement.keyword() + "' belongs right after a command");
            }
        }
        checkUnique(avps, commands);
        return new DictionaryModel(name, Format.OWN, avps, commands);
    }

    private static void checkUnique(List<AvpEntry> avps, List<CommandEntry> commands) throws IOException {
        Map<String, String> places = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (AvpEntry avp : avps) {
            claim(places, "the name " + avp.name(), avp.place());
            claim(
                    places,
                    "the code " + avp.code() + " of vendor " + avp.vendor().id(),
                    avp.place());
        }
        for (CommandEntry command : commands) {
            claim(
                    places,
                    "command " + command.code() + " of application "
                            + command.application().id(),
                    command.place());
        }
    }

    private static void claim(Map<String, String> places, String what, String place) throws IOException {
        String earlier = places.put(what, place);
        if (earlier != null) {
            throw SourceText.fault(place, what + " is already defined at " + earlier);
        }
    }

    private static void refuseAny(List<Word> words, String expected) throws IOException {
        if (!words.isEmpty()) {
            throw words.get(0).fault("'" + words.get(0).text() + "' is not expected here; " + expected);
        }
    }

    private void readVendor(Statement statement) throws IOException {
        statement.require("vendor NAME ID");
        refuseAny(statement.from(3), "a vendor needs a name and an id");
        vendors.put(statement.word(1).name(), statement.word(2).number(0, MAX_UNSIGNED));
    }

    private Vendor vendor(Word word) throws IOException {
        Long id = vendors.get(word.text());
        if (id == null && !word.text().matches("[0-9]+")) {
            throw word.fault("no earlier 'vendor' has the name '" + word.text() + "'");
        }
        return new Vendor(word.text(), id != null ? id : word.number(0, MAX_UNSIGNED));
    }

    private void readApplication(Statement statement) throws IOException {
        statement.require("application NAME ID [VENDOR] [accounting]");
        List<Word> rest = statement.from(3);
        boolean accounting = rest.removeIf(word -> word.is("accounting"));
        long vendorId = rest.isEmpty() ? 0 : vendor(rest.remove(0)).id();
        refuseAny(rest, "an application may have a vendor and 'accounting'");
        String name = statement.word(1).name();
        Application application =
                new Application(name, statement.word(2).number(0, MAX_UNSIGNED - 1), vendorId, accounting);
        applications.put(name, application);
        applications.put(Long.toString(application.id()), application);
    }

    private Application application(Word word) throws IOException {
        Application known = applications.get(word.text());
        if (known == null && !word.text().matches("[0-9]+")) {
            throw word.fault("no earlier 'application' has the name '" + word.text() + "'");
        }
        return known != null ? known : new Application("", word.number(0, MAX_UNSIGNED - 1), 0, false);
    }

    private AvpEntry avp(Statement statement) throws IOException {
        statement.require("avp NAME CODE TYPE M-BIT");
        Word code = statement.word(2);
        int colon = code.text().indexOf(':');
        Word type = statement.word(3);
        DataFormat format = DataFormat.named(type.text())
                .orElseThrow(() ->
                        type.fault("the type '" + type.text() + "' is not one of " + List.of(DataFormat.values())));
        List<Word> rest = statement.from(5);
        Set<Trait> traits = EnumSet.noneOf(Trait.class);
        for (Trait trait : Trait.values()) {
            if (rest.removeIf(word -> word.is(trait.name()))) {
                traits.add(trait);
            }
        }
        if (format != DataFormat.GROUPED && format != DataFormat.ENUMERATED) {
            refuseAny(rest, "only an Enumerated has values, and only a Grouped has rules");
        }
        if (traits.contains(Trait.CLOSED) && (format != DataFormat.ENUMERATED || rest.isEmpty())) {
            throw type.fault("only an Enumerated with values can be closed");
        }
        if (traits.contains(Trait.LENIENT) && format != DataFormat.GROUPED) {
            throw type.fault("only a Grouped can be lenient");
        }
        return new AvpEntry(
                statement.word(1).name(),
                code.part(code.text().substring(colon + 1)).number(0, MAX_UNSIGNED),
                vendor(code.part(colon < 0 ? "None" : code.text().substring(0, colon))),
                format,
                mandatoryBit(statement.word(4)),
                traits,
                format == DataFormat.ENUMERATED ? values(rest) : List.of(),
                format == DataFormat.GROUPED && !rest.isEmpty() ? rules(rest) : Rules.ANY,
                statement.description(),
                statement.place());
    }

    private static MandatoryBit mandatoryBit(Word word) throws IOException {
        return switch (word.text()) {
            case "M" -> MandatoryBit.SET;
            case "m" -> MandatoryBit.USUALLY_SET;
            case "!M" -> MandatoryBit.CLEAR;
            case "-" -> MandatoryBit.EITHER;
            default -> throw word.fault("the M bit '" + word.text() + "' is not one of M, m, !M or -");
        };
    }

    private static List<Value> values(List<Word> words) throws IOException {
        List<Value> values = new ArrayList<>();
        Map<String, String> places = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (Word word : words) {
            String[] parts = pair(word, "NAME=1");
            Value value = new Value(
                    word.part(parts[0]).name(), (int) word.part(parts[1]).number(Integer.MIN_VALUE, MAX_UNSIGNED));
            claim(places, "the name " + value.name(), word.place());
            claim(places, "the value " + value.code(), word.place());
            values.add(value);
        }
        return values;
    }

    private static String[] pair(Word word, String form) throws IOException {
        String[] parts = word.text().split("=", -1);
        if (parts.length != 2) {
            throw word.fault("'" + word.text() + "' does not have the form " + form);
        }
        return parts;
    }

    private CommandEntry command(Statement statement, Deque<Statement> following) throws IOException {
        statement.require("command NAME CODE APPLICATION [PXY]");
        List<Word> rest = statement.from(4);
        boolean proxiable = rest.removeIf(word -> word.is("PXY"));
        boolean typed = !rest.removeIf(word -> word.is("untyped"));
        refuseAny(rest, "a command may have PXY and 'untyped'");
        Map<String, MessageEntry> messages = new HashMap<>();
        List<Rule> echoed = new ArrayList<>();
        List<SessionRule> sessionRules = new ArrayList<>();
        while (!following.isEmpty()
                && PARTS_OF_COMMAND.contains(following.element().keyword())) {
            Statement part = following.pop();
            switch (part.keyword()) {
                case "request", "answer" -> {
                    part.require(part.keyword() + " ABBREVIATION RULE...");
                    if (messages.put(
                                    part.keyword(),
                                    new MessageEntry(part.word(1).name(), rules(part.from(2))))
                            != null) {
                        throw part.word(0).fault("the command has its " + part.keyword() + " already");
                    }
                }
                case "echo" ->
                    part.from(1).forEach(word -> echoed.add(new Rule(word.text(), 0, 1, false, word.place())));
                default -> sessionRules.addAll(sessionRules(part));
            }
        }
        MessageEntry request = messages.get("request");
        MessageEntry answer = messages.get("answer");
        if (request == null || answer == null) {
            throw statement.word(0).fault("the command has no " + (request == null ? "request" : "answer"));
        }
        if (!sessionRules.isEmpty()
                && request.grammar().rules().stream()
                        .noneMatch(rule -> rule.avp().equalsIgnoreCase("Session-Id") && rule.min() > 0)) {
            throw SourceText.fault(sessionRules.get(0).place(), "a request of a session must require Session-Id");
        }
        CommandEntry command = new CommandEntry(
                statement.word(1).name(),
                (int) statement.word(2).number(0, MAX_COMMAND_CODE),
                application(statement.word(3)),
                proxiable,
                typed,
                request,
                answer,
                echoed,
                sessionRules,
                statement.description(),
                statement.place());
        lastCommands.put(command.name(), command);
        return command;
    }

    private static List<SessionRule> sessionRules(Statement statement) throws IOException {
        SessionRole role = SessionRole.valueOf(statement.keyword().toUpperCase(Locale.ROOT));
        List<SessionRule> rules = new ArrayList<>();
        for (Word word : statement.from(1)) {
            String[] parts = pair(word, "CC-Request-Type=INITIAL_REQUEST");
            rules.add(new SessionRule(role, parts[0], parts[1], word.place()));
        }
        return rules.isEmpty() ? List.of(new SessionRule(role, "", "", statement.place())) : rules;
    }

    private List<CommandEntry> shared(Statement statement) throws IOException {
        statement.require("shares APPLICATION COMMAND...");
        List<CommandEntry> commands = new ArrayList<>();
        for (Word name : statement.from(2)) {
            CommandEntry last = lastCommands.get(name.text());
            if (last == null) {
                throw name.fault("no earlier 'command' has the name '" + name.text() + "'");
            }
            commands.add(new CommandEntry(
                    last.name(),
                    last.code(),
                    application(statement.word(1)),
                    last.proxiable(),
                    false,
                    last.request(),
                    last.answer(),
                    last.echoed(),
                    last.sessionRules(),
                    "",
                    name.place()));
        }
        return commands;
    }

    private Rules rules(List<Word> words) throws IOException {
        Map<String, Rule> rules = new LinkedHashMap<>();
        boolean extensible = false;
        for (Word word : words) {
            if (word.text().startsWith("!")) {
                List<Word> table = tables.get(word.text().substring(1));
                if (table == null) {
                    throw word.fault(
                            "no earlier 'table' has the name '" + word.text().substring(1) + "'");
                }
                table.forEach(avp -> rules.putIfAbsent(
                        avp.text().toLowerCase(Locale.ROOT), new Rule(avp.text(), 0, 0, false, avp.place())));
                continue;
            }
            Rule rule = rule(word);
            if (rule.avp().equalsIgnoreCase("AVP")) {
                extensible = true;
            } else if (rule.fixed() && (!rules.isEmpty() || rule.max() > 1)) {
                throw word.fault("only the first AVP can have a fixed position");
            } else if (rules.put(rule.avp().toLowerCase(Locale.ROOT), rule) != null) {
                throw word.fault(rule.avp() + " has two rules");
            }
        }
        return new Rules(List.copyOf(rules.values()), extensible);
    }

    /** The counts default as in RFC 6733 section 3.2. */
    private static Rule rule(Word word) throws IOException {
        Matcher rule = RULE.matcher(word.text());
        if (!rule.matches() || !BRACKETS.contains(rule.group(4) + rule.group(6))) {
            throw word.fault("'" + word.text() + "' is not a rule like {Origin-Host} or *[Proxy-Info]");
        }
        String bracket = rule.group(4);
        boolean counted = rule.group(2) != null;
        int min = counted ? count(rule.group(1), bracket.equals("{") ? 1 : 0) : bracket.equals("[") ? 0 : 1;
        int max = counted ? count(rule.group(3), UNBOUNDED) : 1;
        if (min > max) {
            throw word.fault("in '" + word.text() + "' the minimum is above the maximum");
        }
        return new Rule(rule.group(5), min, max, bracket.equals("<"), word.place());
    }

    private static int count(String digits, int otherwise) {
        return digits.isEmpty() ? otherwise : Integer.parseInt(digits);
    }
}

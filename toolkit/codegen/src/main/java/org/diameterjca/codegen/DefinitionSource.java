package org.diameterjca.codegen;

import static org.diameterjca.api.dictionary.DictionaryModel.UNBOUNDED;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.diameterjca.api.dictionary.DictionaryModel.AvpEntry;
import org.diameterjca.api.dictionary.DictionaryModel.CommandEntry;
import org.diameterjca.api.dictionary.DictionaryModel.MandatoryBit;
import org.diameterjca.api.dictionary.DictionaryModel.MessageEntry;
import org.diameterjca.api.dictionary.DictionaryModel.Rule;
import org.diameterjca.api.dictionary.DictionaryModel.Rules;
import org.diameterjca.api.dictionary.DictionaryModel.SessionRule;
import org.diameterjca.api.dictionary.DictionaryModel.Trait;
import org.diameterjca.api.dictionary.DictionaryModel.Value;
import org.diameterjca.api.dictionary.SourceText;

/** The source of the constants: AVPs, enumerations and commands. */
final class DefinitionSource {
    /** A class's initializer has at most 64 KiB, so further constants go into its superclasses. */
    private static final int AVPS_PER_CLASS = 500;

    private final Scope scope;

    DefinitionSource(Scope scope) {
        this.scope = scope;
    }

    List<SourceFile> avps() throws IOException {
        Map<String, List<JavaAvp>> byHolder = scope.avps().stream()
                .collect(Collectors.groupingBy(JavaAvp::holder, LinkedHashMap::new, Collectors.toList()));
        List<SourceFile> files = new ArrayList<>();
        List<String> lists = new ArrayList<>();
        for (Map.Entry<String, List<JavaAvp>> holder : byHolder.entrySet()) {
            List<JavaAvp> avps = holder.getValue();
            String superclass = "";
            for (int from = 0; from < avps.size(); from += AVPS_PER_CLASS) {
                int to = Math.min(avps.size(), from + AVPS_PER_CLASS);
                String name = to == avps.size()
                        ? holder.getKey()
                        : scope.javaPackage() + "."
                                + scope.newType(SourceFile.simpleName(holder.getKey()) + "Part", "");
                files.add(new SourceFile(
                        name,
                        holder(SourceFile.simpleName(name), superclass, avps.subList(from, to), to == avps.size())));
                lists.add(name + ".all()");
                superclass = " extends " + name;
            }
        }
        if (!scope.isStandard()) {
            files.add(new SourceFile(scope.javaPackage() + "." + scope.dictionaryClass(), dictionary(lists)));
        }
        return files;
    }

    private String holder(String name, String superclass, List<JavaAvp> avps, boolean last) throws IOException {
        StringBuilder constants = new StringBuilder();
        for (JavaAvp avp : avps) {
            constants.append(constant(avp));
        }
        return """
                /** %s */
                public %s class %s%s {
                %s    %s%3$s() {}

                    static List<AvpDefinition<?>> all() {
                        return List.<AvpDefinition<?>>of(
                                %s);
                    }
                }
                """.formatted(
                        scope.isStandard()
                                ? "The definitions of the base protocol, NASREQ and EAP AVPs (RFC 6733, 7155 and 4072)."
                                : "The definitions of the AVPs in one dictionary file.",
                        last ? "final" : "abstract",
                        name,
                        superclass,
                        constants,
                        last ? "private " : "",
                        Names.join(avps, JavaAvp::constantName, ",\n                "));
    }

    private String dictionary(List<String> lists) {
        return """
                /** The dictionary of this package. */
                public final class %1$s {
                    /** The standard dictionary, extended with the AVPs of this package. */
                    public static final Dictionary AVPS = create();

                    private %1$s() {}

                    private static Dictionary create() {
                        List<AvpDefinition<?>> all = new ArrayList<>();
                %2$s        return Dictionary.standard().withAll(all);
                    }
                }
                """.formatted(
                        scope.dictionaryClass(), Names.join(lists, list -> "        all.addAll(" + list + ");\n", ""));
    }

    private String constant(JavaAvp avp) throws IOException {
        AvpEntry entry = avp.entry();
        long vendorId = entry.vendor().id();
        boolean secret = entry.traits().contains(Trait.SECRET);
        String traits = (vendorId == 0 ? "" : ".vendor(" + vendorId + "L)")
                + switch (entry.mandatoryBit()) {
                    case SET -> ".mandatory()";
                    case USUALLY_SET -> ".usuallyMandatory()";
                    case CLEAR -> ".neverMandatory()";
                    case EITHER -> "";
                }
                + (secret ? ".secret()" : scope.isStandard() ? "" : ".secretIfSensitive()")
                + (entry.traits().contains(Trait.LENIENT) ? ".lenient()" : "")
                + (entry.members().rules().isEmpty() ? "" : ".withGrammar(() -> " + grammar(entry.members()) + ")");
        boolean mandatory =
                entry.mandatoryBit() == MandatoryBit.SET || entry.mandatoryBit() == MandatoryBit.USUALLY_SET;
        return """
                    /** The %s AVP, code %d%s%s.%s%s */
                    public static final AvpDefinition<%s> %s =
                            AvpDefinition.of(%s, %2$dL, %s)%s;

                """.formatted(
                        Names.javadoc(avp.name()),
                        entry.code(),
                        vendorId == 0 ? "" : " of vendor " + vendorId,
                        mandatory ? ", sent with the M bit" : "",
                        secret ? " Its value is masked in logs." : "",
                        Names.remark(entry.description()),
                        avp.boxed(),
                        avp.constantName(),
                        Names.literal(avp.name()),
                        avp.avpType(),
                        traits);
    }

    String standardCommands(List<CommandEntry> commands) throws IOException {
        StringJoiner all = new StringJoiner(",\n            ");
        for (CommandEntry command : commands) {
            all.add(command(command));
        }
        return """
                /** The commands of the standard dictionary. */
                final class Commands {
                    static final List<Command> ALL = List.of(
                            %s);

                    private Commands() {}
                }
                """.formatted(all);
    }

    /** The expression that defines it. */
    String command(CommandEntry command) throws IOException {
        List<String> calls = new ArrayList<>();
        calls.add("Command.builder(%s, %d, %dL)"
                .formatted(
                        Names.literal(command.name()),
                        command.code(),
                        command.application().id()));
        if (command.application().vendorId() != 0) {
            calls.add("vendor(" + command.application().vendorId() + "L)");
        }
        if (command.application().accounting()) {
            calls.add("accounting()");
        }
        if (command.proxiable()) {
            calls.add("proxiable()");
        }
        calls.add("request(" + message(command.request()) + ")");
        calls.add("answer(" + message(command.answer()) + ")");
        for (Rule echoed : command.echoed()) {
            calls.add("echo(" + scope.avp(echoed.avp(), echoed.place()).constant() + ")");
        }
        for (SessionRule rule : command.sessionRules()) {
            calls.add("session(SessionRole." + rule.role() + (rule.avp().isEmpty() ? "" : ", " + valueOf(rule)) + ")");
        }
        calls.add(
                scope.isStandard()
                        ? "build()"
                        : "build(" + scope.javaPackage() + "." + scope.dictionaryClass() + ".AVPS)");
        return String.join("\n            .", calls);
    }

    private String valueOf(SessionRule rule) throws IOException {
        JavaAvp avp = scope.avp(rule.avp(), rule.place());
        List<Value> values = avp.entry().values();
        Value value = values.stream()
                .filter(each -> each.name().equalsIgnoreCase(rule.value())
                        || rule.value().equals(Integer.toString(each.code())))
                .findFirst()
                .orElseThrow(() -> SourceText.fault(
                        rule.place(),
                        "'" + rule.value() + "' is not one of the values of " + avp.name() + ", "
                                + values.stream().map(Value::name).toList()));
        return avp.constant() + ".parse(\"" + value.code() + "\")";
    }

    private String message(MessageEntry message) throws IOException {
        return Names.literal(message.abbreviation()) + ", " + grammar(message.grammar());
    }

    private String grammar(Rules rules) throws IOException {
        return "new Grammar(" + rules.extensible()
                + Names.join(
                        scope.members(rules),
                        member -> ",\n                    new Grammar.Rule(%s, %d, %s, %b)"
                                .formatted(
                                        member.avp().constant(),
                                        member.rule().min(),
                                        member.rule().max() == UNBOUNDED
                                                ? "Integer.MAX_VALUE"
                                                : member.rule().max(),
                                        member.rule().fixed()),
                        "")
                + ")";
    }

    /** Of two names for one code, the first counts. */
    static String enumeration(JavaAvp avp) {
        String type = avp.simpleType();
        Set<String> taken = new HashSet<>(Set.of(type));
        Map<Integer, String> names = new LinkedHashMap<>();
        StringBuilder constants = new StringBuilder();
        for (Value value : avp.entry().values()) {
            if (!names.containsKey(value.code())) {
                String name =
                        Names.unique(taken, Names.constant(value.name()), "_" + Integer.toUnsignedString(value.code()));
                names.put(value.code(), name);
                constants.append("""
                            /** The value %3$d. */
                            public static final %1$s %2$s = new %1$s(%3$d, %4$s);

                        """.formatted(
                                type,
                                name,
                                value.code(),
                                Names.literal(value.name().matches("-?[0-9]+") ? name : value.name())));
            }
        }
        return """
                /** The values of the %2$s AVP. The named values can be compared with {@code ==}.%6$s */
                public final class %1$s extends Enumerated {
                %3$s    private %1$s(int code, String name) {
                        super(code, name);
                    }

                    /** Returns the value with this code, whether or not it has a name. */
                    public static %1$s of(int code) {
                        return switch (code) {
                %4$s            default -> new %1$s(code, Integer.toString(code));
                        };
                    }

                    /** Returns all named values. */
                    public static List<%1$s> values() {
                        return List.of(%5$s);
                    }
                }
                """.formatted(
                        type,
                        Names.javadoc(avp.name()),
                        constants,
                        Names.join(
                                names.entrySet(),
                                name -> "            case " + name.getKey() + " -> " + name.getValue() + ";\n",
                                ""),
                        String.join(", ", names.values()),
                        Names.remark(avp.entry().description()));
    }
}

package org.diameterjca.codegen;

import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.diameterjca.api.dictionary.DataFormat;
import org.diameterjca.api.dictionary.DictionaryModel;
import org.diameterjca.api.dictionary.DictionaryModel.AvpEntry;
import org.diameterjca.api.dictionary.DictionaryModel.Format;
import org.diameterjca.api.dictionary.DictionaryModel.Rule;
import org.diameterjca.api.dictionary.DictionaryModel.Rules;
import org.diameterjca.api.dictionary.SourceText;
import org.jspecify.annotations.Nullable;

/** The files that become one Java package: their AVPs with Java names, over those of the built-in dictionaries. */
final class Scope {
    static final String API = "org.diameterjca.api";
    static final String STANDARD_AVPS = API + ".Avps";

    /** A rule with the AVP that it names. */
    record Member(JavaAvp avp, Rule rule) {}

    private final String javaPackage;
    private final @Nullable Scope parent;
    private final Consumer<String> warnings;
    private final Map<String, JavaAvp> byName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final Map<Long, JavaAvp> byKey = new LinkedHashMap<>();
    /** Some file systems ignore letter case. */
    private final Set<String> types = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

    private final Set<String> constants = new HashSet<>();
    private final Set<String> foreignPlaces = new HashSet<>();
    private final String dictionaryClass;

    /** The standard dictionary has no parent. */
    Scope(String javaPackage, @Nullable Scope parent, List<DictionaryModel> files, Consumer<String> warnings)
            throws IOException {
        this.javaPackage = javaPackage;
        this.parent = parent;
        this.warnings = warnings;
        types.addAll(SourceFile.RESERVED_TYPES);
        this.dictionaryClass = newType(baseName(files.get(0)) + "Dictionary", "Class");
        Map<Long, AvpEntry> last = new HashMap<>();
        for (DictionaryModel file : files) {
            for (AvpEntry avp : file.avps()) {
                AvpEntry earlier = last.put(avp.key(), avp);
                if (earlier != null
                        && file.format() == Format.OWN
                        && !avp.name().equalsIgnoreCase(earlier.name())) {
                    throw SourceText.fault(
                            avp.place(), "the code of " + avp.name() + " is already defined at " + earlier.place());
                }
            }
        }
        for (DictionaryModel file : files) {
            add(file, last);
        }
    }

    private static String baseName(DictionaryModel file) {
        return Names.type(file.name().replaceFirst("\\.[^.]*$", ""));
    }

    /** Of several AVPs with one code the last counts, and the names of the others stand for it. */
    private void add(DictionaryModel file, Map<Long, AvpEntry> last) throws IOException {
        String holder = isStandard() ? STANDARD_AVPS : javaPackage + "." + newType(baseName(file) + "Avps", "Class");
        boolean own = file.format() == Format.OWN;
        for (AvpEntry entry : file.avps()) {
            JavaAvp standard = parent == null ? null : parent.standard().byKey.get(entry.key());
            if (standard != null && own) {
                throw SourceText.fault(
                        entry.place(),
                        "the code of " + entry.name() + " is already used by the standard " + standard.name());
            }
            JavaAvp avp = standard != null ? standard : byKey.get(entry.key());
            if (avp == null) {
                avp = named(last.getOrDefault(entry.key(), entry), holder, own);
                byKey.put(entry.key(), avp);
                byName.put(avp.name(), avp);
            }
            if (!isTaken(entry.name())) {
                byName.put(entry.name(), avp);
            }
        }
        if (!own) {
            Stream.concat(
                            file.avps().stream().map(AvpEntry::members),
                            file.commands().stream()
                                    .flatMap(command -> Stream.of(
                                            command.request().grammar(),
                                            command.answer().grammar())))
                    .forEach(rules -> rules.rules().forEach(rule -> foreignPlaces.add(rule.place())));
        }
    }

    private boolean isTaken(String name) {
        return byName.containsKey(name) || standard().byName.containsKey(name);
    }

    private JavaAvp named(AvpEntry entry, String holder, boolean own) throws IOException {
        String name = entry.name();
        if (isTaken(name) && own) {
            throw SourceText.fault(entry.place(), "another AVP has the name " + name);
        }
        if (isTaken(name) && entry.vendor().id() != 0) {
            name = entry.vendor().label().replaceAll("\\W", "") + "-" + name;
        }
        while (isTaken(name)) {
            name += "-" + entry.code();
        }
        boolean enumeration =
                entry.format() == DataFormat.ENUMERATED && !entry.values().isEmpty();
        boolean group =
                entry.format() == DataFormat.GROUPED && !entry.members().rules().isEmpty();
        String typePackage = isStandard() && enumeration ? API + ".value" : javaPackage;
        return new JavaAvp(
                entry.named(name),
                holder,
                Names.unique(constants, Names.constant(name), "_" + entry.code()),
                enumeration || group ? typePackage + "." + newType(Names.ownType(name), "Avp") : "");
    }

    private Scope standard() {
        return parent == null ? this : parent.standard();
    }

    boolean isStandard() {
        return parent == null;
    }

    String javaPackage() {
        return javaPackage;
    }

    /** The simple name of the class that holds the dictionary of the package. */
    String dictionaryClass() {
        return dictionaryClass;
    }

    /** A class name that is still free in the package. */
    String newType(String name, String suffix) {
        return Names.unique(types, name, suffix);
    }

    Collection<JavaAvp> avps() {
        return byKey.values();
    }

    private @Nullable JavaAvp find(String name) {
        JavaAvp own = byName.get(name);
        JavaAvp inherited = own != null || parent == null ? own : parent.find(name);
        return inherited == null ? null : byKey.getOrDefault(inherited.entry().key(), inherited);
    }

    JavaAvp avp(String name, String place) throws IOException {
        JavaAvp avp = find(name);
        if (avp == null) {
            throw SourceText.fault(place, "no AVP has the name '" + name + "'");
        }
        return avp;
    }

    /** XML files name many an AVP that they don't define, which costs only its rule. */
    List<Member> members(Rules rules) throws IOException {
        Map<Long, Member> members = new LinkedHashMap<>();
        for (Rule rule : rules.rules()) {
            if (find(rule.avp()) == null && foreignPlaces.contains(rule.place())) {
                warnings.accept(rule.place() + ": no AVP has the name '" + rule.avp() + "', so its rule is left out");
            } else {
                JavaAvp avp = avp(rule.avp(), rule.place());
                members.putIfAbsent(avp.entry().key(), new Member(avp, rule));
            }
        }
        return List.copyOf(members.values());
    }
}

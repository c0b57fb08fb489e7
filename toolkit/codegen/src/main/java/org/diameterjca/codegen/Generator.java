package org.diameterjca.codegen;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.SourceVersion;
import org.diameterjca.api.dictionary.DataFormat;
import org.diameterjca.api.dictionary.DictionaryModel;
import org.diameterjca.api.dictionary.DictionaryModel.CommandEntry;
import org.diameterjca.api.dictionary.DictionaryModel.Format;
import org.diameterjca.api.dictionary.DictionaryReader;

/**
 * Internal: generates Java classes from dictionaries, for the Maven plugin. An error in a dictionary is reported as an
 * {@link IOException} that names the file and the line.
 */
public final class Generator {
    private static final String RESOURCES = "/org/diameterjca/api/";

    /** The same mistake may be met by several classes. */
    private final Set<String> warnings = new LinkedHashSet<>();

    private final List<DictionaryModel> standardFiles = new ArrayList<>();
    private final DictionaryModel creditControlFile;
    private final Scope standard;
    private final Scope creditControl;

    public Generator() throws IOException {
        DictionaryReader reader = new DictionaryReader(Map.of());
        for (String name : List.of("base.dict", "nasreq.dict", "eap.dict")) {
            standardFiles.add(builtIn(reader, name));
        }
        this.creditControlFile = builtIn(reader, "creditcontrol/credit-control.dict");
        this.standard = new Scope(Scope.API, null, standardFiles, warnings::add);
        this.creditControl =
                new Scope(Scope.API + ".creditcontrol", standard, List.of(creditControlFile), warnings::add);
    }

    private static DictionaryModel builtIn(DictionaryReader reader, String name) throws IOException {
        try (InputStream in = Objects.requireNonNull(Generator.class.getResourceAsStream(RESOURCES + name), name)) {
            return reader.readText(name.substring(name.indexOf('/') + 1), new String(in.readAllBytes(), UTF_8));
        }
    }

    /** Returns a warning, with file and line, for each rule or definition that has been skipped so far. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** Writes the API's own classes, and returns how many files have changed. */
    int writeApi(Path output) throws IOException {
        List<SourceFile> sources = avpClasses(standard);
        List<CommandEntry> commands =
                standardFiles.stream().flatMap(file -> file.commands().stream()).toList();
        sources.add(new SourceFile(Scope.API + ".Commands", new DefinitionSource(standard).standardCommands(commands)));
        for (DictionaryModel file : standardFiles) {
            sources.addAll(
                    commandClasses(standard, Scope.API + "." + file.name().replace(".dict", ""), file.commands()));
        }
        sources.addAll(classesOf(creditControl, List.of(creditControlFile)));
        return OutputFolder.update(output, sources);
    }

    /**
     * Writes the classes of a tree of dictionaries, and returns how many files have changed. Each folder is a package:
     * the top one is {@code topPackage}, and any other has its path as its name.
     */
    public int write(Path source, String topPackage, Path output) throws IOException {
        List<SourceFile> sources = new ArrayList<>();
        if (Files.isDirectory(source)) {
            collect(source, "", topPackage, new DictionaryReader(Map.of()), sources);
        }
        return OutputFolder.update(output, sources);
    }

    private void collect(Path folder, String path, String topPackage, DictionaryReader reader, List<SourceFile> sources)
            throws IOException {
        List<DictionaryModel> files = reader.readFolder(folder);
        String javaPackage = path.isEmpty() ? topPackage : path;
        if (!files.isEmpty()) {
            if (!SourceVersion.isName(javaPackage) || !javaPackage.matches("[a-z_]\\w*(\\.[a-z_]\\w*)*")) {
                throw new IOException(folder + ": '" + javaPackage + "' is not a package name like com.example.gx");
            }
            sources.addAll(classesOf(new Scope(javaPackage, creditControl, files, warnings::add), files));
        }
        List<Path> folders;
        try (Stream<Path> all = Files.list(folder)) {
            folders = all.filter(each -> Files.isDirectory(each, LinkOption.NOFOLLOW_LINKS))
                    .sorted()
                    .toList();
        }
        for (Path each : folders) {
            String name = String.valueOf(each.getFileName());
            if (!name.startsWith(".")) {
                collect(each, path.isEmpty() ? name : path + "." + name, topPackage, reader, sources);
            }
        }
    }

    private List<SourceFile> classesOf(Scope scope, List<DictionaryModel> files) throws IOException {
        Map<List<Long>, CommandEntry> commands = new LinkedHashMap<>();
        for (DictionaryModel file : files) {
            for (CommandEntry command : file.commands()) {
                // An XML dictionary usually has the base protocol too, whose classes are the API's.
                if (command.hasGrammar() && (file.format() == Format.OWN || !isStandard(command))) {
                    commands.put(List.of(command.application().id(), (long) command.code()), command);
                }
            }
        }
        List<SourceFile> sources = avpClasses(scope);
        sources.addAll(commandClasses(scope, scope.javaPackage(), commands.values()));
        return sources;
    }

    private boolean isStandard(CommandEntry command) {
        return standardFiles.stream()
                .flatMap(file -> file.commands().stream())
                .anyMatch(known -> known.code() == command.code()
                        && (known.application().id() == command.application().id()
                                || command.application().id() == 0));
    }

    private static List<SourceFile> avpClasses(Scope scope) throws IOException {
        List<SourceFile> sources = new DefinitionSource(scope).avps();
        for (JavaAvp avp : scope.avps()) {
            if (!avp.ownType().isEmpty()) {
                sources.add(new SourceFile(
                        avp.ownType(),
                        avp.entry().format() == DataFormat.GROUPED
                                ? new TypedSource(scope).group(avp)
                                : DefinitionSource.enumeration(avp)));
            }
        }
        return sources;
    }

    /** Commands of several applications that have one name get their application's name in front. */
    private static List<SourceFile> commandClasses(Scope scope, String javaPackage, Collection<CommandEntry> all)
            throws IOException {
        List<CommandEntry> commands = all.stream().filter(CommandEntry::typed).toList();
        List<SourceFile> sources = new ArrayList<>();
        for (CommandEntry command : commands) {
            boolean shared = commands.stream()
                            .filter(other -> other.name().equalsIgnoreCase(command.name()))
                            .count()
                    > 1;
            String application = command.application().name().isEmpty()
                    ? "Application-" + command.application().id()
                    : command.application().name();
            String type = Names.type((shared ? application + "-" : "") + command.name());
            String request = scope.newType(type + "Request", "Message");
            String answer = scope.newType(type + "Answer", "Message");
            sources.add(new SourceFile(
                    javaPackage + "." + request, new TypedSource(scope).request(command, request, answer)));
            sources.add(new SourceFile(
                    javaPackage + "." + answer, new TypedSource(scope).answer(command, request, answer)));
        }
        return sources;
    }
}

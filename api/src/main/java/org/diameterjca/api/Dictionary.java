package org.diameterjca.api;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diameterjca.api.dictionary.DictionaryModel;
import org.diameterjca.api.dictionary.DictionaryModel.AvpEntry;
import org.diameterjca.api.dictionary.DictionaryReader;
import org.diameterjca.api.radius.RadiusDictionary;
import org.jspecify.annotations.Nullable;

/**
 * A set of AVP and command definitions. Messages can be decoded without a dictionary, but validating and printing them
 * needs one. A dictionary is immutable and thread-safe; the {@code with} methods return an extended copy.
 *
 * <p>In a bean, {@link DiameterConnection#dictionary} returns the node's dictionary, which includes the files of the
 * setting {@code dictionaries}. Elsewhere, start from {@link #standard} and add files with {@link #withFile}.
 *
 * <p>To use an AVP or a RADIUS attribute that has no constant in {@link Avps}, look it up once with {@link #avp(String,
 * AvpType)}, as in {@code avp("Mikrotik-Rate-Limit", AvpType.UTF8_STRING)}, and keep the definition. To log a message
 * with its passwords and keys masked, use {@link #format}.
 */
public final class Dictionary {
    private static final Dictionary STANDARD = new Dictionary(Avps.all());

    private static final long NASREQ = 1;

    private final List<Command> commands = Commands.ALL;
    private final AvpTable<AvpDefinition<?>> avpsByKey;
    private final Map<String, AvpDefinition<?>> avpsByName;

    // From files
    private final List<Command> fileCommands;
    private final Map<String, Long> vendors;

    /** The dictionary of one command, whose AVPs come before these. */
    private final @Nullable Dictionary above;

    /** Null stands for the built-in attributes, so that they are read only when needed. */
    private final @Nullable RadiusAvps radiusFromFiles;

    /** The commands with a grammar, by the low bits of their code. */
    private static final class Known {
        static final int MASK = 63;
        static final Command[][] BY_LOW_BITS = IntStream.rangeClosed(0, MASK)
                .mapToObj(bits -> Commands.ALL.stream()
                        .filter(command -> (command.code() & MASK) == bits)
                        .toArray(Command[]::new))
                .toArray(Command[][]::new);
    }

    private static final class BuiltIn {
        static final RadiusAvps RADIUS = new RadiusAvps(RadiusDictionary.standard());
    }

    /**
     * Credit control's names. They lie under all others and validate nothing, so that a program or a file may have its
     * own definitions of them.
     */
    private static final class CreditControl {
        static final Dictionary NAMES = FileDefinitions.creditControl();
    }

    private Dictionary(List<AvpDefinition<?>> avps) {
        avpsByKey = new AvpTable<>();
        avpsByName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        fileCommands = List.of();
        vendors = Map.of();
        radiusFromFiles = null;
        above = null;
        avps.forEach(this::add);
    }

    /** A copy, to be added to before anybody sees it. */
    private Dictionary(Dictionary other, @Nullable RadiusAvps radiusFromFiles) {
        this.radiusFromFiles = radiusFromFiles;
        avpsByKey = other.avpsByKey.copy();
        avpsByName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        avpsByName.putAll(other.avpsByName);
        fileCommands = new ArrayList<>(other.fileCommands);
        vendors = new HashMap<>(other.vendors);
        above = null;
    }

    /** A view, which copies nothing. */
    private Dictionary(Dictionary other, Dictionary above) {
        this.radiusFromFiles = other.radiusFromFiles;
        this.avpsByKey = other.avpsByKey;
        this.avpsByName = other.avpsByName;
        this.fileCommands = other.fileCommands;
        this.vendors = other.vendors;
        this.above = above;
    }

    Dictionary under(Dictionary own) {
        return new Dictionary(this, own);
    }

    private void add(AvpDefinition<?> avp) {
        AvpDefinition<?> other = avpsByKey.get(avp.key());
        if (other != null || (other = avpsByName.put(avp.name(), avp)) != null) {
            throw new IllegalArgumentException(avp + " clashes with " + other);
        }
        avpsByKey.put(avp.key(), avp);
    }

    /**
     * Returns the built-in dictionary: the base protocol, NASREQ, EAP and the {@linkplain RadiusDictionary#standard
     * standard RADIUS attributes}. The credit-control AVPs can be looked up by name and are printed by name, but cannot
     * be looked up by code.
     */
    public static Dictionary standard() {
        return STANDARD;
    }

    /**
     * Returns a copy with additional AVPs. They take precedence over RADIUS attributes with the same name or code.
     *
     * @throws IllegalArgumentException if a name, or a combination of code and vendor, is already defined
     */
    public Dictionary with(AvpDefinition<?>... more) {
        Dictionary larger = new Dictionary(this, radiusFromFiles);
        Stream.of(more).forEach(larger::add);
        return larger;
    }

    /** Like {@link #with(AvpDefinition...)}. */
    public Dictionary withAll(List<AvpDefinition<?>> more) {
        return with(more.toArray(AvpDefinition<?>[]::new));
    }

    /**
     * Returns a copy with the AVPs and commands of a dictionary file. The file may be in the adapter's {@code .dict}
     * format, or in the XML format of Wireshark, jDiameter or go-diameter. For a folder, its {@code dictionary.xml} is
     * read, or all of its files if it has none. A file or folder in FreeRADIUS format adds to the {@linkplain #radius
     * RADIUS attributes} instead.
     *
     * <p>A new AVP replaces an existing one with the same code and vendor only if the existing one came from an XML
     * file. If a different AVP already has its name, the new AVP's name is prefixed with its vendor's name.
     *
     * @throws IOException if the file is unreadable or invalid; the message gives the cause, the file and the line
     */
    public Dictionary withFile(Path file) throws IOException {
        if (RadiusDictionary.isFreeRadiusFormat(file) && !DictionaryReader.isOwnFormat(file)) {
            return new Dictionary(this, new RadiusAvps(radius().withFile(file)));
        }
        DictionaryReader reader = new DictionaryReader(vendors);
        boolean several = Files.isDirectory(file)
                && !Files.exists(file.resolve("dictionary.xml"))
                && !DictionaryReader.filesOf(file).isEmpty();
        return with(several ? reader.readFolder(file) : List.of(reader.read(file)), reader.vendors());
    }

    Dictionary with(List<DictionaryModel> files, Map<String, Long> moreVendors) throws IOException {
        Dictionary larger = new Dictionary(this, radiusFromFiles);
        larger.vendors.putAll(moreVendors);
        FileDefinitions definitions = new FileDefinitions(larger);
        for (DictionaryModel file : files) {
            for (AvpEntry avp : file.avps()) {
                larger.merge(definitions.avp(file, avp), avp.vendor().label());
            }
        }
        for (DictionaryModel file : files) {
            definitions.commands(file).forEach(larger::merge);
        }
        return larger;
    }

    /** A grammar gives way only to a later grammar for the same application, and a mere name to any later command. */
    private void merge(Command command) {
        boolean hasGrammar = command.ownDictionary != null;
        if (hasGrammar
                ? STANDARD.known(command.applicationId(), command.code()) != null
                : commands.stream().anyMatch(standard -> standard.code() == command.code())) {
            return;
        }
        fileCommands.removeIf(earlier -> earlier.code() == command.code()
                && (earlier.ownDictionary == null
                        || (hasGrammar && earlier.applicationId() == command.applicationId())));
        if (hasGrammar || fileCommands.stream().noneMatch(earlier -> earlier.code() == command.code())) {
            fileCommands.add(command);
        }
    }

    private void merge(AvpDefinition<?> defined, String vendor) {
        AvpDefinition<?> avp = defined;
        AvpDefinition<?> earlier = avpsByKey.get(avp.key());
        if (earlier != null && !earlier.isFromFile()) {
            avpsByName.putIfAbsent(avp.name(), earlier);
            return;
        }
        if (isAnothersName(avp) && avp.vendorId() != 0) {
            avp = avp.named(vendor.replaceAll("\\W", "") + "-" + avp.name());
        }
        while (isAnothersName(avp)) {
            avp = avp.named(avp.name() + "-" + avp.code());
        }
        avpsByName.put(avp.name(), avp);
        avpsByKey.put(avp.key(), avp);
    }

    private boolean isAnothersName(AvpDefinition<?> avp) {
        AvpDefinition<?> owner = avpsByName.get(avp.name());
        return owner != null && owner.key() != avp.key();
    }

    /** Finds the definition with this code and vendor. Use a {@code vendorId} of 0 for an IETF AVP. */
    public Optional<AvpDefinition<?>> avp(long code, long vendorId) {
        AvpDefinition<?> own = definition(Wire.key(code, vendorId));
        return own != null ? Optional.of(own) : radiusAvps().withCode(code, vendorId);
    }

    /** Finds the definition of this AVP. For a RADIUS attribute, the tag or the extended type is considered too. */
    public Optional<AvpDefinition<?>> avp(Avp avp) {
        AvpDefinition<?> own = definition(avp.key());
        return own != null ? Optional.of(own) : radiusAvps().ofWhole(avp).or(() -> creditControl(avp.key()));
    }

    private static Optional<AvpDefinition<?>> creditControl(long key) {
        return Optional.ofNullable(CreditControl.NAMES.definition(key));
    }

    /**
     * Whether the AVP may have the M bit. Credit control's AVPs may only in a command that has a dictionary of its own.
     */
    boolean supports(Avp avp) {
        return avp(avp.code(), avp.vendorId()).isPresent()
                || (above != null && creditControl(avp.key()).isPresent());
    }

    /** The AVP that a rule of a file names. A RADIUS attribute is none. */
    @Nullable
    AvpDefinition<?> member(String name) {
        AvpDefinition<?> own = avpsByName.get(name);
        AvpDefinition<?> found = own != null ? own : CreditControl.NAMES.avpsByName.get(name);
        return found == null ? null : Objects.requireNonNullElse(definition(found.key()), found);
    }

    /** Returns the RADIUS attributes. The {@code avp} methods search them too, so few callers need this. */
    public RadiusDictionary radius() {
        return radiusAvps().attributes;
    }

    private RadiusAvps radiusAvps() {
        return radiusFromFiles == null ? BuiltIn.RADIUS : radiusFromFiles;
    }

    /** Internal: formats the RADIUS TLVs (RFC 6929) in the AVP, each as {@code Name = value} with secrets masked. */
    public List<String> formatRadiusMembers(Avp avp) {
        return radiusAvps().describeMembers(avp);
    }

    /**
     * Finds the definition with this name, ignoring letter case. For a vendor's tagged RADIUS attribute, append a colon
     * and the tag to the name.
     */
    public Optional<AvpDefinition<?>> avp(String name) {
        AvpDefinition<?> own = avpsByName.get(name);
        if (own != null) {
            return Optional.of(own);
        }
        // Another name for one of Diameter's own AVPs gives that AVP, whose data has no tag.
        return radiusAvps()
                .withName(name)
                .flatMap(found -> {
                    AvpDefinition<?> standard = STANDARD.definition(found.key());
                    return standard == null
                            ? Optional.of(found)
                            : name.contains(":") ? Optional.empty() : Optional.of(standard);
                })
                .or(() -> Optional.ofNullable(CreditControl.NAMES.avpsByName.get(name)));
    }

    /**
     * Returns the definition with this name, with values of the given Java type, as in {@code avp("CC-Time",
     * AvpType.SECONDS)}. The type must match the AVP's data format, or be {@link AvpType#OCTET_STRING}.
     *
     * @throws IllegalArgumentException if there is no such AVP, or it has a different data format
     */
    public <T> AvpDefinition<T> avp(String name, AvpType<T> type) {
        return avp(name)
                .orElseThrow(() -> new IllegalArgumentException("'" + name + "' is not in the dictionary"))
                .as(type);
    }

    /** Finds a command whose grammar is known: one of the base protocol, NASREQ, EAP or a dictionary file. */
    public Optional<Command> command(long applicationId, int code) {
        return Optional.ofNullable(known(applicationId, code));
    }

    @Nullable
    Command known(long applicationId, int code) {
        for (Command command : Known.BY_LOW_BITS[code & Known.MASK]) {
            if (command.code() == code && command.applicationId() == applicationId) {
                return command;
            }
        }
        for (int i = 0; i < fileCommands.size(); i++) {
            Command command = fileCommands.get(i);
            if (command.code() == code && command.applicationId() == applicationId && command.ownDictionary != null) {
                return command;
            }
        }
        return null;
    }

    @Nullable
    Command commandOf(Message message) {
        return message.command != null ? message.command : known(message.applicationId(), message.commandCode());
    }

    /**
     * Internal: attaches the {@linkplain Message#command command} that a dictionary file defines for this request. The
     * request is returned unchanged if it already has a command, or no file defines one.
     */
    public Request recognize(Request request) {
        Command command = fileCommands.isEmpty() || request.command != null ? null : commandOf(request);
        return command == null || command.ownDictionary == null ? request : request.as(command);
    }

    /**
     * Finds a command by a name such as {@code AAR}, {@code AA} or {@code AA-Request}, ignoring letter case. If several
     * standard applications share the command, the NASREQ form is returned. A command that a file declares outside any
     * application has the application id 0.
     *
     * @throws IllegalArgumentException if the name matches several commands from files
     */
    public Optional<Command> command(String name) {
        Optional<Command> standard = commands.stream()
                .filter(command -> command.isCalled(name))
                .reduce((earlier, later) -> later.applicationId() == NASREQ ? later : earlier);
        if (standard.isPresent()) {
            return standard;
        }
        List<Command> named =
                fileCommands.stream().filter(command -> command.isCalled(name)).toList();
        if (named.size() > 1) {
            throw new IllegalArgumentException("'" + name + "' matches each of " + named + "; give the code");
        }
        return named.stream()
                .findFirst()
                .or(() -> CreditControl.NAMES.fileCommands.stream()
                        .filter(command -> command.isCalled(name))
                        .findFirst());
    }

    /**
     * Returns the message's name, such as "AA-Request" or "Unknown-Answer". The name of a command code is used in every
     * application.
     */
    public String nameOf(Message message) {
        String command = withCode(commands, message)
                .or(() -> Optional.ofNullable(commandOf(message)))
                .or(() -> withCode(fileCommands, message))
                .or(() -> withCode(CreditControl.NAMES.fileCommands, message))
                .map(Command::name)
                .orElse("Unknown");
        return command + (message instanceof Request ? "-Request" : "-Answer");
    }

    private static Optional<Command> withCode(List<Command> some, Message message) {
        return some.stream()
                .filter(command -> command.code() == message.commandCode())
                .findFirst();
    }

    /**
     * Internal: returns a copy that also masks the secret AVPs of the other dictionary. The copy keeps no reference to
     * the other dictionary's classes.
     */
    public Dictionary withSecretsOf(Dictionary other) {
        Dictionary larger = new Dictionary(this, radiusFromFiles);
        for (AvpDefinition<?> avp : other.avpsByName.values()) {
            if (avp.isSecret() && STANDARD.definition(avp.key()) == null) {
                larger.avpsByKey.put(
                        avp.key(), AvpDefinition.fromFile(avp.name(), avp.key(), AvpType.OCTET_STRING, false, true));
            }
        }
        return larger;
    }

    /** Returns true if the AVP's data must not be logged. A few well-known keys are secret even if undefined. */
    public boolean isSecret(Avp avp) {
        AvpDefinition<?> definition = definition(avp.key());
        if (definition != null && !definition.isFromFile()) {
            return definition.isSecret();
        }
        return (definition != null ? definition.isSecret() : Secrets.isSecret(avp.key()))
                || radiusAvps()
                        .withCode(avp.code(), avp.vendorId())
                        .filter(AvpDefinition::isSecret)
                        .isPresent();
    }

    /** Formats a message on several lines, with AVP names. Secrets are masked, and control characters are escaped. */
    public String format(Message message) {
        Dictionary own = message.command == null ? null : message.command.ownDictionary;
        return Printer.print(own == null ? this : under(own), message);
    }

    @Nullable
    AvpDefinition<?> definition(long key) {
        AvpDefinition<?> first = above == null ? null : above.definition(key);
        return first != null ? first : avpsByKey.get(key);
    }

    /** Each file adds at least the IETF to the vendors. */
    boolean hasFiles() {
        return !vendors.isEmpty();
    }
}

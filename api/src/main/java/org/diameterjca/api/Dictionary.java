package org.diameterjca.api;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diameterjca.api.radius.RadiusDictionary;
import org.jspecify.annotations.Nullable;

/** The known AVPs and commands. Decoding needs none; validating and printing do. It is immutable. */
public final class Dictionary {
    private static final Dictionary STANDARD = new Dictionary(Avps.ALL);

    private static final long NASREQ = 1;

    private final List<Command> commands = Commands.ALL;
    private final AvpTable<AvpDefinition<?>> avpsByKey;
    private final Map<String, AvpDefinition<?>> avpsByName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    // From files
    private final Map<Integer, Command> namedCommands = new TreeMap<>();
    private final Map<String, Long> vendors = new HashMap<>();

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

    private Dictionary(List<AvpDefinition<?>> avps) {
        avpsByKey = new AvpTable<>();
        radiusFromFiles = null;
        avps.forEach(this::add);
    }

    private Dictionary(Dictionary other, @Nullable RadiusAvps radiusFromFiles) {
        this.radiusFromFiles = radiusFromFiles;
        avpsByKey = other.avpsByKey.copy();
        avpsByName.putAll(other.avpsByName);
        namedCommands.putAll(other.namedCommands);
        vendors.putAll(other.vendors);
    }

    private void add(AvpDefinition<?> avp) {
        AvpDefinition<?> other = avpsByKey.get(avp.key());
        if (other != null || (other = avpsByName.put(avp.name(), avp)) != null) {
            throw new IllegalArgumentException(avp + " clashes with " + other);
        }
        avpsByKey.put(avp.key(), avp);
    }

    /**
     * The base protocol, NASREQ and EAP, with the {@linkplain RadiusDictionary#standard standard RADIUS attributes}.
     */
    public static Dictionary standard() {
        return STANDARD;
    }

    /**
     * This dictionary with more AVPs. They take precedence over RADIUS attributes with the same name or code.
     *
     * @throws IllegalArgumentException if a name, or a code with its vendor, is taken
     */
    public Dictionary with(AvpDefinition<?>... more) {
        Dictionary larger = new Dictionary(this, radiusFromFiles);
        Stream.of(more).forEach(larger::add);
        return larger;
    }

    /**
     * This dictionary with the AVPs and command names of a file in Wireshark's XML format; a folder stands for its
     * {@code dictionary.xml}. An AVP replaces one of the same code and vendor only if that came from a file too. If its
     * name is another AVP's, it gets its vendor's label in front. A file or folder in FreeRADIUS's format adds to the
     * {@linkplain #radius RADIUS attributes} instead.
     *
     * @throws IOException if the file can't be used; the text names the cause, the file and the line
     */
    public Dictionary withFile(Path file) throws IOException {
        if (RadiusDictionary.isFreeRadiusFormat(file)) {
            return new Dictionary(this, new RadiusAvps(radius().withFile(file)));
        }
        WiresharkFile read = new WiresharkFile(file, vendors);
        Dictionary larger = new Dictionary(this, radiusFromFiles);
        larger.vendors.putAll(read.vendors);
        read.avps.forEach(larger::merge);
        read.commands.forEach(command -> larger.namedCommands.put(command.code(), command));
        commands.forEach(command -> larger.namedCommands.remove(command.code()));
        return larger;
    }

    private void merge(WiresharkFile.Entry entry) {
        AvpDefinition<?> avp = entry.definition();
        AvpDefinition<?> earlier = avpsByKey.get(avp.key());
        if (earlier != null && !earlier.isFromFile()) {
            avpsByName.putIfAbsent(avp.name(), earlier);
            return;
        }
        if (isAnothersName(avp) && avp.vendorId() != 0) {
            avp = avp.named(entry.vendor().replaceAll("\\W", "") + "-" + avp.name());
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

    /** The definition with this code and vendor. A {@code vendorId} of 0 is the IETF. */
    public Optional<AvpDefinition<?>> avp(long code, long vendorId) {
        AvpDefinition<?> own = definition(Wire.key(code, vendorId));
        return own != null ? Optional.of(own) : radiusAvps().withCode(code, vendorId);
    }

    /** The definition that reads this AVP. For a RADIUS attribute, it goes by the tag or extended type too. */
    public Optional<AvpDefinition<?>> avp(Avp avp) {
        AvpDefinition<?> own = definition(avp.key());
        return own != null ? Optional.of(own) : radiusAvps().ofWhole(avp);
    }

    /** The RADIUS attributes. {@link #avp(String)} and its kin fall back on them, so few callers need this. */
    public RadiusDictionary radius() {
        return radiusAvps().attributes;
    }

    private RadiusAvps radiusAvps() {
        return radiusFromFiles == null ? BuiltIn.RADIUS : radiusFromFiles;
    }

    /** The RADIUS TLVs (RFC 6929) that the AVP holds, each as {@code Name = value} with secrets hidden. */
    public List<String> formatRadiusMembers(Avp avp) {
        return radiusAvps().describeMembers(avp);
    }

    /** The definition with this name, in any letter case. A vendor's RADIUS attribute may have a tag after a colon. */
    public Optional<AvpDefinition<?>> avp(String name) {
        AvpDefinition<?> own = avpsByName.get(name);
        if (own != null) {
            return Optional.of(own);
        }
        // Another name for one of Diameter's own AVPs gives that AVP, whose data has no tag.
        return radiusAvps().withName(name).flatMap(found -> {
            AvpDefinition<?> standard = STANDARD.definition(found.key());
            return standard == null
                    ? Optional.of(found)
                    : name.contains(":") ? Optional.empty() : Optional.of(standard);
        });
    }

    /**
     * The AVP of that name, with values of that type, as in {@code avp("CC-Time", AvpType.SECONDS)}. The type must be
     * of the AVP's data format, or {@link AvpType#OCTET_STRING}.
     *
     * @throws IllegalArgumentException if there is no such AVP, or it has another format
     */
    public <T> AvpDefinition<T> avp(String name, AvpType<T> type) {
        return avp(name)
                .orElseThrow(() -> new IllegalArgumentException("'" + name + "' is not in the dictionary"))
                .as(type);
    }

    /** A command whose grammar is known: one of the base protocol, NASREQ or EAP. */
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
        return null;
    }

    /**
     * The command named like {@code AAR}, {@code AA} or {@code AA-Request}, in any letter case. Of a command that
     * several applications have, it is NASREQ's form. One that a file names outside any application has application 0.
     *
     * @throws IllegalArgumentException if the name fits several commands of files
     */
    public Optional<Command> command(String name) {
        Optional<Command> standard = commands.stream()
                .filter(command -> command.isCalled(name))
                .reduce((earlier, later) -> later.applicationId() == NASREQ ? later : earlier);
        if (standard.isPresent()) {
            return standard;
        }
        List<Command> named = namedCommands.values().stream()
                .filter(command -> command.isCalled(name))
                .toList();
        if (named.size() > 1) {
            throw new IllegalArgumentException("'" + name + "' fits each of " + named + "; give the code");
        }
        return named.stream().findFirst();
    }

    /** Such as "AA-Request" or "Unknown-Answer". A command code has its name in every application. */
    public String nameOf(Message message) {
        String command = commands.stream()
                .filter(known -> known.code() == message.commandCode())
                .findFirst()
                .or(() -> Optional.ofNullable(namedCommands.get(message.commandCode())))
                .map(Command::name)
                .orElse("Unknown");
        return command + (message instanceof Request ? "-Request" : "-Answer");
    }

    /** Whether the AVP's data must stay out of logs. A few well-known keys are secret with no definition. */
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

    /** The message on several lines, with names. Secrets are hidden, and control characters escaped. */
    public String format(Message message) {
        return Printer.print(this, message);
    }

    @Nullable
    AvpDefinition<?> definition(long key) {
        return avpsByKey.get(key);
    }

    /** Each file adds at least the IETF to the vendors. */
    boolean hasFiles() {
        return !vendors.isEmpty();
    }
}

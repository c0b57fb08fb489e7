package org.diameterjca.sample.users;

import java.io.IOException;
import java.io.InputStream;
import java.lang.ref.SoftReference;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.diameterjca.api.Dictionary;
import org.diameterjca.sample.users.UsersSyntax.RawEntry;
import org.jspecify.annotations.Nullable;

/** Reads a users file and those that it includes, within a limit on the memory that their entries take. */
final class UsersLoader implements UsersSyntax.Listener {
    private static final long MAX_FILE_OCTETS = 256 << 20;
    private static final int MAX_FILES = 10_000;
    private static final int MAX_INCLUDE_DEPTH = 16;
    private static final int MAX_WARNINGS = 1000;
    private static final int MIB = 1 << 20;
    private static final int RESERVE_OCTETS = 16 * MIB;

    private final long maxOctets;
    private final Consumer<Path> onFile;
    private final EntryParser parser;
    private final Map<String, List<Entry>> byName = new HashMap<>();
    private final List<Entry> defaults = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private final Deque<Path> openFiles = new ArrayDeque<>();
    private long warningCount;
    private long fileOctets;
    private int files;

    /**
     * The JVM clears it before it runs out of memory. A large file then gives way, and the server's other threads have
     * this much left until it has.
     */
    private @Nullable SoftReference<byte[]> reserve;

    /** {@code onFile} learns of each file before it is read, and of one that is missing. */
    UsersLoader(Dictionary dictionary, long maxOctets, Consumer<Path> onFile) {
        this.maxOctets = maxOctets;
        this.onFile = onFile;
        this.parser = new EntryParser(dictionary, warning -> {
            if (++warningCount <= MAX_WARNINGS) {
                warnings.add(warning);
            }
        });
    }

    UsersFile load(Path file) throws UsersFileException {
        onFile.accept(file);
        read(file);
        if (byName.isEmpty() && defaults.isEmpty()) {
            warnings.add(file + " has no entries, so nobody can log in");
        }
        return result();
    }

    UsersFile load(InputStream in, String name) throws IOException, UsersFileException {
        new UsersSyntax(name, this).parse(in);
        return result();
    }

    private UsersFile result() {
        if (warningCount > MAX_WARNINGS) {
            warnings.add("There are " + (warningCount - MAX_WARNINGS) + " more warnings");
        }
        return new UsersFile(byName, defaults, warnings, parser.octets());
    }

    private void read(Path file) throws UsersFileException {
        try (InputStream in = Files.newInputStream(file)) {
            fileOctets += Files.size(file);
            if (fileOctets > MAX_FILE_OCTETS || ++files > MAX_FILES) {
                throw new IOException("with all that it includes, a users file has at most 256 MiB and 10,000 files");
            }
            openFiles.push(file);
            new UsersSyntax(file.toString(), this).parse(in);
            openFiles.pop();
        } catch (IOException e) {
            throw new UsersFileException(
                    file.toString(),
                    e instanceof NoSuchFileException ? "there is no such file" : "it can't be read: " + e);
        }
    }

    @Override
    public void onInclude(String name, boolean optional, String place) throws UsersFileException {
        if (openFiles.isEmpty() || openFiles.size() >= MAX_INCLUDE_DEPTH) {
            throw new UsersFileException(
                    place, "$INCLUDE nests at most " + MAX_INCLUDE_DEPTH + " deep; does a file include itself?");
        }
        Path file;
        try {
            file = openFiles.element().resolveSibling(name);
        } catch (InvalidPathException e) {
            throw new UsersFileException(place, "no file can have that name");
        }
        onFile.accept(file);
        if (Files.isRegularFile(file)) {
            read(file);
        } else if (!optional) {
            throw new UsersFileException(place, "there is no file " + file);
        }
    }

    @Override
    public void onEntry(RawEntry raw) throws UsersFileException {
        Entry entry = parser.parse(raw);
        if (raw.name().equals("DEFAULT")) {
            defaults.add(entry);
        } else {
            byName.merge(raw.name(), List.of(entry), UsersLoader::append);
        }
        if (reserve == null && parser.octets() > MIB) {
            reserve = new SoftReference<>(new byte[RESERVE_OCTETS]);
        }
        if (parser.octets() > maxOctets || (reserve != null && reserve.get() == null)) {
            throw new UsersFileException(
                    raw.file(),
                    "it doesn't fit in memory: there was room for " + entry.position() + " entries in "
                            + parser.octets() / MIB + " MiB. Give the server a larger heap (-Xmx)");
        }
    }

    /** Nearly every user has one entry, and a list of one takes the least memory. */
    private static List<Entry> append(List<Entry> earlier, List<Entry> next) {
        List<Entry> all = earlier.size() == 1 ? new ArrayList<>(earlier) : earlier;
        all.addAll(next);
        return all;
    }
}

package org.diameterjca.sample.users;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Request;

/** The contents of a users file. Immutable. */
public final class UsersFile {
    private static final System.Logger LOG = System.getLogger("org.diameterjca.sample");

    private final Map<String, List<Entry>> byName;
    private final List<Entry> defaults;
    private final List<String> warnings;
    private final long octets;
    private final ReplyCache replies = new ReplyCache();

    UsersFile(Map<String, List<Entry>> byName, List<Entry> defaults, List<String> warnings, long octets) {
        this.byName = byName;
        this.defaults = defaults;
        this.warnings = warnings;
        this.octets = octets;
    }

    /** With the attributes that are known without a dictionary file. */
    public static UsersFile read(Path file) throws UsersFileException {
        return read(file, Dictionary.standard());
    }

    public static UsersFile read(Path file, Dictionary dictionary) throws UsersFileException {
        return new UsersLoader(dictionary, Runtime.getRuntime().maxMemory() / 3 * 2, each -> {}).load(file);
    }

    /** The file that the sample comes with. */
    public static UsersFile sample() {
        try (InputStream in = Objects.requireNonNull(UsersFile.class.getResourceAsStream("users"))) {
            return new UsersLoader(Dictionary.standard(), Long.MAX_VALUE, each -> {}).load(in, "the sample's users");
        } catch (IOException | UsersFileException e) {
            throw new IllegalStateException(e);
        }
    }

    /** About how much memory it takes. */
    long octets() {
        return octets;
    }

    /** The unsupported items, each with its line. */
    public List<String> warnings() {
        return Collections.unmodifiableList(warnings);
    }

    /**
     * Goes through the user's entries and the DEFAULT ones in the file's order, until one matches with no
     * Fall-Through.
     */
    public Profile profile(String userName, Request request) {
        return profile(userName, request, Instant.now());
    }

    Profile profile(String userName, Request request, Instant now) {
        Profile profile = new Profile(userName, request, now);
        try {
            applyEntries(profile);
            profile.complete(replies);
        } catch (IllegalArgumentException wrongExpansion) {
            // The item may be a restriction. Its message isn't logged, because it may quote the request.
            LOG.log(
                    System.Logger.Level.DEBUG,
                    "A login is rejected, because a %{...} gave no valid value for its item");
            profile.refuse("a %{...} in the users file gave no valid value");
        }
        return profile;
    }

    private void applyEntries(Profile profile) {
        List<Entry> own = byName.getOrDefault(profile.userName, List.of());
        int nextOwn = 0;
        int nextDefault = 0;
        while (nextOwn < own.size() || nextDefault < defaults.size()) {
            boolean ownFirst = nextDefault == defaults.size()
                    || (nextOwn < own.size()
                            && own.get(nextOwn).position()
                                    < defaults.get(nextDefault).position());
            Entry entry = ownFirst ? own.get(nextOwn++) : defaults.get(nextDefault++);
            if (!entry.applyTo(profile)) {
                break;
            }
        }
    }
}

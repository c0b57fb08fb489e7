package org.diameterjca.sample.users;

import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Request;
import org.jspecify.annotations.Nullable;

/**
 * The users in force: a file that is read again when it has changed and then stayed the same for a while. A bad change
 * leaves the last good one in force.
 */
public final class Users implements UserSource, AutoCloseable {
    private static final System.Logger LOG = System.getLogger("org.diameterjca.sample");
    private static final Duration CHECK_INTERVAL = Duration.ofMillis(500);

    /** A script that rewrites the file in place may pause, and half a file would reject half the users. */
    static final Duration QUIET_TIME = Duration.ofSeconds(3);

    private final @Nullable Path path;
    private final Dictionary dictionary;
    private final LongSupplier nanoTime;
    private final long heap;
    private final AtomicBoolean checking = new AtomicBoolean();
    private volatile UsersFile current;
    private volatile long lastCheck;

    /** Runs the checks that logins start. It is null if a timer runs them. */
    private @Nullable Executor checker;

    private @Nullable ScheduledExecutorService timer;

    /** The versions of the files that were last read, whether or not they were good. */
    private Map<Path, String> read = Map.of();

    private Map<Path, String> seen = Map.of();
    private long seenSince;

    Users(@Nullable Path path, Dictionary dictionary, LongSupplier nanoTime, long heap) throws UsersFileException {
        this.path = path;
        this.dictionary = dictionary;
        this.nanoTime = nanoTime;
        this.heap = heap;
        this.lastCheck = nanoTime.getAsLong();
        this.current = path == null ? UsersFile.sample() : logWarnings(load(path, 0));
    }

    /** With no path, the sample's own users. Logins check for changes, and one of them waits while the file is read. */
    public static Users open(@Nullable Path path) throws UsersFileException {
        return open(path, Runnable::run);
    }

    /** Logins check for changes on this executor. */
    public static Users open(@Nullable Path path, Executor checker) throws UsersFileException {
        Users users = new Users(
                path,
                Dictionary.standard(),
                System::nanoTime,
                Runtime.getRuntime().maxMemory());
        users.checker = checker;
        return users;
    }

    /** One thread checks for changes and reads them, until {@link #close}. No login waits for it. */
    public static Users watch(@Nullable Path path, Dictionary dictionary, ThreadFactory threads)
            throws UsersFileException {
        Users users = new Users(
                path, dictionary, System::nanoTime, Runtime.getRuntime().maxMemory());
        if (path != null) {
            long millis = CHECK_INTERVAL.toMillis();
            users.timer = Executors.newSingleThreadScheduledExecutor(threads);
            users.timer.scheduleWithFixedDelay(users::check, millis, millis, TimeUnit.MILLISECONDS);
        }
        return users;
    }

    @Override
    public Profile profile(String userName, Request request) {
        if (checker != null
                && nanoTime.getAsLong() - lastCheck >= CHECK_INTERVAL.toNanos()
                && checking.compareAndSet(false, true)) {
            checker.execute(() -> {
                check();
                lastCheck = nanoTime.getAsLong();
                checking.set(false);
            });
        }
        return current.profile(userName, request);
    }

    /** It throws nothing, because that would end the timer's schedule. */
    synchronized void check() {
        Map<Path, String> now = versionsOf(read.keySet());
        if (!now.equals(seen)) {
            seen = now;
            seenSince = nanoTime.getAsLong();
        }
        if (path == null || now.equals(read) || nanoTime.getAsLong() - seenSince < QUIET_TIME.toNanos()) {
            return;
        }
        try {
            UsersFile changed = load(path, current.octets());
            // A file that was written to meanwhile is read again when it has become quiet.
            if (versionsOf(read.keySet()).equals(read)) {
                current = logWarnings(changed);
                LOG.log(Level.INFO, "Read the changed " + path);
            }
        } catch (UsersFileException | RuntimeException | OutOfMemoryError e) {
            LOG.log(Level.WARNING, "The previous users stay in force. " + e.getMessage());
        }
    }

    /** The old and the new file may take two thirds of the heap together, and one alone half of it. */
    private UsersFile load(Path file, long octetsInUse) throws UsersFileException {
        Map<Path, String> versions = new HashMap<>();
        read = versions;
        long room = Math.min(heap / 2, heap / 3 * 2 - octetsInUse);
        return new UsersLoader(dictionary, room, each -> versions.putIfAbsent(each, versionOf(each))).load(file);
    }

    private static UsersFile logWarnings(UsersFile users) {
        users.warnings().forEach(warning -> LOG.log(Level.WARNING, warning));
        return users;
    }

    private static Map<Path, String> versionsOf(Set<Path> files) {
        return files.stream().collect(Collectors.toMap(file -> file, Users::versionOf));
    }

    private static String versionOf(Path file) {
        try {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
            return attributes.lastModifiedTime() + " " + attributes.size() + " " + attributes.fileKey() + " "
                    + Files.isReadable(file);
        } catch (IOException e) {
            return "unreadable";
        }
    }

    @Override
    public void close() {
        if (timer != null) {
            timer.shutdownNow();
        }
    }
}

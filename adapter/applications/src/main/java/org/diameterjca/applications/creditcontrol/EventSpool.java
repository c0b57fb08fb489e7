package org.diameterjca.applications.creditcontrol;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.api.creditcontrol.CreditControlRequest;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.support.Log;
import org.jspecify.annotations.Nullable;

/**
 * The stored debits and refunds, and the state PendingB of RFC 8506 table 5, which sends them one by one. In a folder,
 * each is a file of the message's octets, whose suffix names the format. Any thread that may block can use it.
 */
final class EventSpool {
    private static final Log LOG = new Log("session");
    private static final int MAX_REQUESTS = 100_000;
    private static final String SUFFIX = ".ccr1";
    private static final Pattern NAME = Pattern.compile("[0-9]{18}\\.ccr1");

    private final Interrogations interrogations;
    private final @Nullable Path folder;
    /** By number. A request in the folder is read when its turn comes. */
    private final NavigableMap<Long, Optional<Request>> waiting = new TreeMap<>();

    private long nextNumber;
    private long lastTried = -1;
    private boolean replaying;

    EventSpool(Interrogations interrogations) {
        this.interrogations = interrogations;
        this.folder = interrogations
                .context()
                .config()
                .find(CreditControlSettings.SPOOL)
                .orElse(null);
        if (folder != null) {
            try (Stream<Path> files = Files.list(Files.createDirectories(folder))) {
                files.map(file -> String.valueOf(file.getFileName()))
                        .filter(NAME.asMatchPredicate())
                        .forEach(name -> waiting.put(Long.valueOf(name.replace(SUFFIX, "")), Optional.empty()));
            } catch (IOException e) {
                throw new UncheckedIOException("creditControlSpool " + folder + " can't be used: " + e, e);
            }
        }
        nextNumber = waiting.isEmpty() ? 0 : waiting.lastKey() + 1;
        replayLater();
    }

    private Path fileOf(long number) {
        return Objects.requireNonNull(folder).resolve(String.format(Locale.ROOT, "%018d", number) + SUFFIX);
    }

    /** It is on the disk when this returns. */
    synchronized void add(Request request) throws IOException {
        if (waiting.size() >= MAX_REQUESTS) {
            throw new IOException(MAX_REQUESTS + " requests are stored, which is the limit");
        }
        long number = nextNumber++;
        if (folder != null) {
            Path partial = folder.resolve("partial");
            Files.write(
                    partial,
                    request.encode(),
                    StandardOpenOption.CREATE,
                    StandardOpenOption.TRUNCATE_EXISTING,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.SYNC);
            Files.move(partial, fileOf(number));
            syncFolder(folder);
        }
        waiting.put(number, folder == null ? Optional.of(request) : Optional.empty());
        replayLater();
    }

    private static void syncFolder(Path folder) {
        try (FileChannel directory = FileChannel.open(folder)) {
            directory.force(true);
        } catch (IOException e) {
            LOG.debug("This system can't sync the folder " + folder);
        }
    }

    private synchronized void replayLater() {
        if (!replaying && !waiting.isEmpty()) {
            replaying = true;
            interrogations
                    .context()
                    .later(interrogations.context().config().get(Timers.RECONNECT_INTERVAL), this::sendNext);
        }
    }

    /** They take turns, so that one unreachable realm holds up no other's requests. */
    private synchronized void sendNext() {
        while (!waiting.isEmpty()) {
            long number = Objects.requireNonNullElse(waiting.higherKey(lastTried), waiting.firstKey());
            lastTried = number;
            Request request = Objects.requireNonNull(waiting.get(number)).orElseGet(() -> read(number));
            if (request != null) {
                interrogations
                        .send(request, () -> true)
                        .thenAcceptAsync(
                                reply -> onReply(number, request, reply),
                                interrogations.context().background());
                return;
            }
            waiting.remove(number);
        }
        replaying = false;
    }

    /** A damaged file stays where it is. */
    private @Nullable Request read(long number) {
        try {
            if (Message.decode(Files.readAllBytes(fileOf(number))) instanceof Request request) {
                return CreditControlRequest.from(request);
            }
            LOG.warning(fileOf(number) + " is not sent, because it does not hold a request");
        } catch (IOException | InvalidMessageException | IllegalArgumentException e) {
            LOG.warning(fileOf(number) + " is not sent. " + e);
        }
        return null;
    }

    private synchronized void onReply(long number, Request request, Reply reply) {
        if (reply.isUndelivered()) {
            replaying = false;
            replayLater();
            return;
        }
        if (reply.kind() != Reply.Kind.SUCCESS) {
            Answer answer = reply.answer();
            LOG.warning("The stored request of session "
                    + request.find(Avps.SESSION_ID).orElse("") + " was refused, and is deleted. "
                    + (answer != null ? "The result is " + answer.resultNumber() : reply.failure()));
        }
        waiting.remove(number);
        try {
            if (folder != null) {
                Files.deleteIfExists(fileOf(number));
            }
        } catch (IOException e) {
            LOG.warning(fileOf(number) + " can't be deleted, so the next start sends it again. " + e);
        }
        sendNext();
    }
}

package org.diameterjca.core.metrics;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.WritableByteChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Message;
import org.diameterjca.core.application.ApplicationPlugin;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.transport.Link;

/** One peer's messages on their way from the loops to a file. A slow disk costs messages, never time on a loop. */
final class Trace {

    private static final Log LOG = new Log("trace");
    private static final int MAX_WAITING_OCTETS = 32 << 20;

    /** What a waiting message costs besides its octets. */
    private static final int OVERHEAD = 256;

    private static final Duration PATIENCE = Duration.ofSeconds(10);

    record Seen(Instant time, Link link, Message message, boolean sent) {}

    private final String host;
    private final Path file;
    private final long maxSize;
    private final NodeConfig config;
    private final Supplier<Dictionary> secrets;
    private final OutputStream out;

    /** An empty one is the end. */
    private final BlockingQueue<Optional<Seen>> waiting = new LinkedBlockingQueue<>();

    private final Semaphore room = new Semaphore(MAX_WAITING_OCTETS);
    private final LongAdder missed = new LongAdder();
    private final CompletableFuture<String> summary = new CompletableFuture<>();
    private long written;

    Trace(String host, Path file, long maxSize, NodeConfig config, Supplier<Dictionary> secrets) throws IOException {
        this.secrets = secrets;
        this.config = config;
        this.host = host;
        this.file = file;
        this.maxSize = maxSize;
        this.out = new BufferedOutputStream(Channels.newOutputStream(create(file)), 1 << 16);
    }

    /** Only its owner may read it, since it names users. */
    private static WritableByteChannel create(Path file) throws IOException {
        Set<OpenOption> options = Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        try {
            return file.getFileSystem().supportedFileAttributeViews().contains("posix")
                    ? Files.newByteChannel(
                            file,
                            options,
                            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")))
                    : Files.newByteChannel(file, options);
        } catch (FileAlreadyExistsException e) {
            throw new IOException(file + " exists already", e);
        } catch (NoSuchFileException e) {
            throw new IOException("There is no folder " + file.getParent(), e);
        } catch (AccessDeniedException e) {
            throw new IOException("This process may not write " + file, e);
        }
    }

    Path file() {
        return file;
    }

    void offer(Seen seen) {
        if (room.tryAcquire(seen.message().length() + OVERHEAD)) {
            waiting.add(Optional.of(seen));
        } else {
            missed.increment();
        }
    }

    /** Runs until the trace is stopped or full. */
    void write(Runnable onEnd) {
        LOG.info("Peer " + host + " is being traced to " + file);
        String ending = "has failed";
        try (OutputStream closing = out) {
            ending = copyTo(closing);
        } catch (IOException e) {
            ending = "has failed (" + e.getMessage() + ")";
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            onEnd.run();
            String line = "The trace of " + host + " " + ending + ": " + file + " has " + written + " messages"
                    + (missed.sum() == 0 ? "" : ", and lacks " + missed.sum() + " that came too fast");
            LOG.info(line);
            summary.complete(line);
        }
    }

    private String copyTo(OutputStream target) throws IOException, InterruptedException {
        PcapFormat pcap = new PcapFormat();
        byte[] header = PcapFormat.fileHeader();
        target.write(header);
        for (long size = header.length; ; written++) {
            if (waiting.isEmpty()) {
                target.flush();
            }
            Seen seen = waiting.take().orElse(null);
            if (seen == null) {
                return "is stopped";
            }
            room.release(seen.message().length() + OVERHEAD);
            byte[] packets = pcap.packets(
                    seen.time(),
                    seen.link(),
                    seen.sent(),
                    SecretMasker.mask(secrets.get(), config.plugins(ApplicationPlugin.class), seen.message()));
            size += packets.length;
            if (size > maxSize) {
                return "is full";
            }
            target.write(packets);
        }
    }

    String stop() {
        waiting.add(Optional.empty());
        try {
            return summary.get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException | TimeoutException e) {
            LOG.warning("The disk of " + file + " is slow");
        }
        return "The trace of " + host + " is stopped, but " + file + " is still being written";
    }

    /** In place of {@link #write}. */
    void abandon() throws IOException {
        out.close();
        Files.delete(file);
    }
}

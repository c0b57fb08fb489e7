package org.diameterjca.stack.accounting;

import static org.diameterjca.stack.config.value.ValueParsers.sizeIn;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import org.diameterjca.api.Answer;
import org.diameterjca.api.ErrorAnswerException;
import org.diameterjca.api.OverloadException;
import org.diameterjca.api.RecordStatus;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.stack.Node;
import org.diameterjca.stack.config.Setting;
import org.diameterjca.stack.peer.config.PeerSettings;
import org.diameterjca.stack.peer.config.Timers;
import org.diameterjca.stack.result.ResultPolicy;
import org.diameterjca.stack.support.WorkQueue;
import org.jspecify.annotations.Nullable;

/**
 * The accounting client of RFC 6733 sections 8.2 and 9.4. It sends records, and spools those that can't be delivered.
 */
public final class AccountingClient {
    public static final Setting<Path> SPOOL_FOLDER =
            Setting.of("spoolFolder", null, Path::of, "Where undelivered records wait.");
    public static final Setting<Long> MAX_SPOOL_SIZE =
            Setting.of("maxSpoolSize", "1GiB", sizeIn(64 << 10, 1L << 40), "The largest size of the spool.");

    private final Node node;
    private final @Nullable SpoolReplayer replayer;
    private final Executor disk;
    private final Runnable stopDisk;

    private AccountingClient(Node node, @Nullable SpoolReplayer replayer, Executor disk, Runnable stopDisk) {
        this.node = node;
        this.replayer = replayer;
        this.disk = disk;
        this.stopDisk = stopDisk;
    }

    /** Opens the spool if the node has one, with one thread for it. */
    public static AccountingClient start(Node node, Executor threads) throws IOException {
        if (node.config().find(SPOOL_FOLDER).isEmpty()) {
            return withoutSpool(node);
        }
        WorkQueue<Runnable> queue =
                new WorkQueue<>(threads, 1, node.config().get(PeerSettings.MAX_PENDING_REQUESTS), () -> Runnable::run);
        Runnable stop =
                () -> queue.stop(node.config().get(Timers.SHUTDOWN_TIMEOUT)).forEach(Runnable::run);
        queue.start();
        try {
            return start(
                    node,
                    task -> {
                        if (!queue.offer(task)) {
                            throw new RejectedExecutionException("its queue is full, or the node has stopped");
                        }
                    },
                    stop);
        } catch (IOException e) {
            stop.run();
            throw e;
        }
    }

    /** {@code disk} must run one task at a time, in order. */
    public static AccountingClient start(Node node, Executor disk, Runnable stopDisk) throws IOException {
        Path folder = node.config().find(SPOOL_FOLDER).orElse(null);
        return new AccountingClient(
                node,
                folder == null
                        ? null
                        : SpoolReplayer.open(
                                node, Spool.open(folder, node.config().get(MAX_SPOOL_SIZE)), disk),
                disk,
                stopDisk);
    }

    public static AccountingClient withoutSpool(Node node) {
        return new AccountingClient(node, null, Runnable::run, () -> {});
    }

    public static void requireRecord(Request request) {
        if (request.commandCode() != AccountingRequest.COMMAND.code()) {
            throw new IllegalArgumentException(
                    "A record is an Accounting-Request, not command " + request.commandCode());
        }
    }

    /**
     * Completes when the record is safe, and fails if it is neither delivered nor spooled.
     *
     * @param onAnswer gets the acknowledgement if it comes at once, on a loop
     */
    public CompletableFuture<RecordStatus> record(Request given, boolean mayStore, Consumer<Answer> onAnswer) {
        requireRecord(given);
        Request record = node.complete(given);
        SpoolReplayer spool = mayStore ? replayer : null;
        if (spool != null && spool.isAhead(record)) {
            return store(spool, record);
        }
        return send(node, record)
                .handle((answer, failure) -> {
                    if (answer != null) {
                        onAnswer.accept(answer);
                        return CompletableFuture.completedFuture(RecordStatus.DELIVERED);
                    }
                    return spool != null
                                    && ResultPolicy.of(record)
                                            .actionFor(failure)
                                            .allowsRetry()
                            ? store(spool, record)
                            : CompletableFuture.<RecordStatus>failedFuture(failure);
                })
                .thenCompose(result -> result);
    }

    private CompletableFuture<RecordStatus> store(SpoolReplayer spool, Request record) {
        try {
            return CompletableFuture.supplyAsync(() -> spool.add(record), disk);
        } catch (RejectedExecutionException e) {
            return CompletableFuture.failedFuture(
                    new OverloadException("The spool takes no more records: " + e.getMessage()));
        }
    }

    /** Any answer but a success fails with an {@link ErrorAnswerException}. */
    static CompletableFuture<Answer> send(Node node, Request record) {
        return node.sendRecord(record).thenApply(answer -> {
            if (!answer.isSuccess()) {
                throw new ErrorAnswerException(answer);
            }
            return answer;
        });
    }

    /** After the node has closed, so that the records which were in flight are spooled. */
    public void stop() {
        stopDisk.run();
        if (replayer != null) {
            replayer.close();
        }
    }
}

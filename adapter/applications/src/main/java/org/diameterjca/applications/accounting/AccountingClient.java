package org.diameterjca.applications.accounting;

import static org.diameterjca.core.config.value.ValueParsers.sizeIn;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.ErrorAnswerException;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.RecordStatus;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.core.application.ResultPolicy;
import org.diameterjca.core.config.Setting;
import org.diameterjca.core.extension.NodeContext;
import org.diameterjca.core.peer.config.PeerSettings;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.support.TaskExecutor;
import org.jspecify.annotations.Nullable;

/**
 * The accounting client of RFC 6733 sections 8.2 and 9.4. It sends records, and spools those that can't be delivered.
 */
public final class AccountingClient {
    public static final Setting<Path> SPOOL_FOLDER = Setting.of(
            "spoolFolder",
            null,
            Path::of,
            "The folder where accounting records are stored until they can be delivered.");
    public static final Setting<Long> MAX_SPOOL_SIZE =
            Setting.of("maxSpoolSize", "1GiB", sizeIn(64 << 10, 1L << 40), "The maximum size of the accounting spool.");

    /** A record that is given up is lost, so every 4xxx result is worth another attempt. */
    public static final ResultPolicy RESULT_POLICY = new ResultPolicy(Set.of(), true);

    private static final Log LOG = new Log("accounting");

    private final NodeContext node;
    private final @Nullable SpoolReplayer replayer;
    private final TaskExecutor disk;

    private AccountingClient(NodeContext node, @Nullable SpoolReplayer replayer, TaskExecutor disk) {
        this.node = node;
        this.replayer = replayer;
        this.disk = disk;
    }

    /** Opens the spool if the node has one, with one thread for it. */
    public static AccountingClient start(NodeContext node) throws IOException {
        return node.config().find(SPOOL_FOLDER).isEmpty()
                ? withoutSpool(node)
                : start(node, node.network().newExecutor(1, node.config().get(PeerSettings.MAX_PENDING_REQUESTS)));
    }

    /** {@code disk} must run one task at a time, in order. */
    public static AccountingClient start(NodeContext node, TaskExecutor disk) throws IOException {
        Path folder = node.config().find(SPOOL_FOLDER).orElse(null);
        try {
            return new AccountingClient(
                    node,
                    folder == null
                            ? null
                            : SpoolReplayer.open(
                                    node, Spool.open(folder, node.config().get(MAX_SPOOL_SIZE)), disk),
                    disk);
        } catch (IOException e) {
            disk.stop(node.config().get(Timers.SHUTDOWN_TIMEOUT));
            throw e;
        }
    }

    public static AccountingClient withoutSpool(NodeContext node) {
        return new AccountingClient(node, null, TaskExecutor.on(Runnable::run));
    }

    public static void requireRecord(Request request) {
        if (request.commandCode() != AccountingRequest.COMMAND.code()) {
            throw new IllegalArgumentException(
                    "A record is an Accounting-Request, not command " + request.commandCode());
        }
    }

    /** For a record that belongs to no client session. */
    public CompletableFuture<RecordStatus> record(Request given) {
        return record(given, true, answer -> {});
    }

    /**
     * Completes when the record is safe, and fails if it is neither delivered nor spooled.
     *
     * @param onAnswer gets the acknowledgement if it comes at once, on a loop
     */
    public CompletableFuture<RecordStatus> record(Request given, boolean mayStore, Consumer<Answer> onAnswer) {
        requireRecord(given);
        Request record = node.originator().complete(given);
        SpoolReplayer spool = mayStore ? replayer : null;
        if (spool != null && spool.isAhead(record)) {
            return spool.add(record);
        }
        return send(node, record)
                .handle((answer, failure) -> {
                    if (answer != null) {
                        onAnswer.accept(answer);
                        return CompletableFuture.completedFuture(RecordStatus.DELIVERED);
                    }
                    return spool != null && RESULT_POLICY.actionFor(failure).allowsRetry()
                            ? spool.add(record)
                            : CompletableFuture.<RecordStatus>failedFuture(failure);
                })
                .thenCompose(result -> result);
    }

    /** Any answer but a success fails with an {@link ErrorAnswerException}. */
    static CompletableFuture<Answer> send(NodeContext node, Request record) {
        return node.originator()
                .send(record, node.config().get(Timers.REQUEST_TIMEOUT), AccountingClient::resultOnly)
                .thenApply(answer -> {
                    if (!answer.isSuccess()) {
                        throw new ErrorAnswerException(answer);
                    }
                    return answer;
                });
    }

    /**
     * The result of an invalid answer still counts, or a server with a faulty ACA would get each record again for ever.
     * Nothing else is kept, so that no caller acts on an AVP that was not checked.
     */
    private static Answer resultOnly(Answer answer, InvalidMessageException fault) {
        Answer stripped = answer.withAvps(answer.avps().stream()
                .filter(avp -> avp.is(Avps.RESULT_CODE) || avp.is(Avps.EXPERIMENTAL_RESULT))
                .limit(1)
                .toList());
        if (stripped.resultNumber() == 0 || stripped.resultNumber() != answer.resultNumber()) {
            throw fault;
        }
        LOG.warning("An Accounting-Answer is invalid, but is accepted with its Result-Code " + stripped.resultNumber()
                + ". " + fault.getMessage());
        return stripped;
    }

    /** After the node has closed, so that the records which were in flight are spooled. */
    public void stop() {
        disk.stop(node.config().get(Timers.SHUTDOWN_TIMEOUT));
        if (replayer != null) {
            replayer.close();
        }
    }
}

package org.diameterjca.applications.accounting;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.OverloadException;
import org.diameterjca.api.RecordStatus;
import org.diameterjca.api.Request;
import org.diameterjca.api.Validator;
import org.diameterjca.applications.accounting.RecordsInDoubt.Verdict;
import org.diameterjca.core.extension.NodeContext;
import org.diameterjca.core.support.Futures;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.transport.EventLoop;
import org.jspecify.annotations.Nullable;

/**
 * The spool's replayer: it resends spooled accounting records, in order for each Destination-Realm, so that one dead
 * realm holds up no other. Everything but {@link #isAhead} and {@link #add} runs on the spool's thread.
 */
final class SpoolReplayer {
    private static final Log LOG = new Log("accounting");
    private static final Duration RETRY_INTERVAL = Duration.ofSeconds(1);

    /** After a failure one record goes alone; each success doubles the number in flight, up to this. */
    private static final int MAX_WINDOW = 256;

    private static final Duration DEFERRED_INTERVAL = Duration.ofMinutes(1);

    /** It is small, because a server that answers 5012 may be overloaded. */
    private static final int DEFERRED_WINDOW = 8;

    private static final int MAX_GROUP = 256;
    private static final Validator VALIDATOR =
            Validator.of(Dictionary.standard()).ignoringUnknownAvps().ignoringFlagRules();

    private final Queue<Unwritten> unwrittenRecords = new ArrayDeque<>();
    private final NodeContext node;
    private final Spool spool;
    private final Executor disk;
    private final EventLoop loop;
    private final Set<String> waitingRealms = ConcurrentHashMap.newKeySet();
    private final RecordsInDoubt inDoubt = new RecordsInDoubt();

    /** The reason last logged for each waiting realm, so that an outage takes one line and not one a second. */
    private final Map<String, String> loggedReasons = new HashMap<>();

    private boolean deferredRoundPlanned;

    private SpoolReplayer(NodeContext node, Spool spool, Executor disk) {
        this.node = node;
        this.spool = spool;
        this.disk = disk;
        this.loop = node.network().nextLoop();
    }

    static SpoolReplayer open(NodeContext node, Spool spool, Executor disk) throws IOException {
        SpoolReplayer replayer = new SpoolReplayer(node, spool, disk);
        try {
            spool.realms().forEach(replayer::begin);
            node.monitor().showSpool(spool::counts);
            return replayer;
        } catch (SQLException e) {
            replayer.close();
            throw new IOException("The spool " + spool + " can't be read: " + e.getMessage(), e);
        }
    }

    private static String realmOf(Request record) {
        return record.find(Avps.DESTINATION_REALM).orElse("").toLowerCase(Locale.ROOT);
    }

    /** Whether earlier records for the same realm are waiting, which this one must not overtake. */
    boolean isAhead(Request record) {
        return waitingRealms.contains(realmOf(record));
    }

    /** Any thread may call it. The records that have gathered while the disk was busy are synced together. */
    CompletableFuture<RecordStatus> add(Request record) {
        Unwritten unwritten =
                new Unwritten(new Spool.Addition(realmOf(record), record.asRetransmitted()), new CompletableFuture<>());
        try {
            // It may not have been sent yet, and so not checked.
            VALIDATOR.validate(record);
            synchronized (unwrittenRecords) {
                // Each record has a task, so the disk's queue bounds them. Most tasks find their record written.
                disk.execute(this::writeGathered);
                unwrittenRecords.add(unwritten);
            }
        } catch (InvalidMessageException fault) {
            unwritten.status().completeExceptionally(fault);
        } catch (RejectedExecutionException e) {
            unwritten
                    .status()
                    .completeExceptionally(new OverloadException("The spool takes no more records: " + e.getMessage()));
        }
        return unwritten.status();
    }

    private record Unwritten(Spool.Addition addition, CompletableFuture<RecordStatus> status) {}

    private void writeGathered() {
        List<Unwritten> group = new ArrayList<>();
        synchronized (unwrittenRecords) {
            while (group.size() < MAX_GROUP && !unwrittenRecords.isEmpty()) {
                group.add(unwrittenRecords.remove());
            }
        }
        if (!group.isEmpty()) {
            write(group);
        }
    }

    /** If the spool has no room for all, as many as fit are written singly. */
    private void write(List<Unwritten> group) {
        try {
            spool.add(group.stream().map(Unwritten::addition).toList());
        } catch (RuntimeException failure) {
            if (group.size() == 1) {
                group.get(0).status().completeExceptionally(failure);
            } else {
                group.forEach(one -> write(List.of(one)));
            }
            return;
        }
        group.forEach(written -> begin(written.addition().realm()));
        group.forEach(written -> written.status().complete(RecordStatus.SPOOLED));
    }

    private void begin(String realm) {
        if (waitingRealms.add(realm)) {
            LOG.warning("Accounting records for " + realm + " are waiting in " + spool);
            retryLater(realm);
        }
    }

    private void retryLater(String realm) {
        later(RETRY_INTERVAL, () -> onDisk(() -> send(realm, 1), () -> retryLater(realm)));
    }

    private void later(Duration delay, Runnable task) {
        try {
            loop.schedule(delay, task);
        } catch (RejectedExecutionException stopped) {
            LOG.debug("The records in " + spool + " wait for the next start");
        }
    }

    private interface Step {
        void run() throws SQLException;
    }

    private void onDisk(Step step, Runnable onFailure) {
        try {
            disk.execute(() -> {
                try {
                    step.run();
                } catch (SQLException | RuntimeException e) {
                    LOG.warning("The spool " + spool + " failed", e);
                    onFailure.run();
                }
            });
        } catch (RejectedExecutionException busy) {
            onFailure.run();
        }
    }

    private void send(String realm, int window) throws SQLException {
        List<Spool.Spooled> batch = spool.oldest(realm, window, inDoubt.deferred());
        if (batch.isEmpty()) {
            waitingRealms.remove(realm);
            loggedReasons.remove(realm);
            LOG.info("No more records for " + realm + " are waiting");
            return;
        }
        sendAll(batch)
                .thenAccept(attempts -> onDisk(
                        () -> {
                            if (settle(attempts)) {
                                send(realm, Math.min(2 * window, MAX_WINDOW));
                            } else {
                                retryLater(realm);
                            }
                        },
                        () -> retryLater(realm)));
    }

    private void planDeferredRound() {
        if (!deferredRoundPlanned) {
            deferredRoundPlanned = true;
            retryDeferredLater();
        }
    }

    private void retryDeferredLater() {
        later(DEFERRED_INTERVAL, () -> onDisk(() -> sendDeferred(inDoubt.deferred()), this::retryDeferredLater));
    }

    private void sendDeferred(List<Long> numbers) throws SQLException {
        if (numbers.isEmpty()) {
            deferredRoundPlanned = false;
            if (!inDoubt.deferred().isEmpty()) {
                planDeferredRound();
            }
            return;
        }
        int count = Math.min(numbers.size(), DEFERRED_WINDOW);
        sendAll(spool.withNumbers(numbers.subList(0, count)))
                .thenAccept(attempts -> onDisk(
                        () -> {
                            settle(attempts);
                            sendDeferred(numbers.subList(count, numbers.size()));
                        },
                        this::retryDeferredLater));
    }

    /** {@code failure} is null if the record was delivered. */
    private record Attempt(Spool.Spooled spooled, @Nullable Throwable failure) {}

    private CompletableFuture<List<Attempt>> sendAll(List<Spool.Spooled> batch) {
        List<CompletableFuture<Attempt>> attempts = batch.stream()
                .map(each -> AccountingClient.send(node, each.record())
                        .handle((answer, failure) -> new Attempt(each, Futures.cause(failure))))
                .toList();
        return CompletableFuture.allOf(attempts.toArray(CompletableFuture<?>[]::new))
                .thenApply(
                        done -> attempts.stream().map(CompletableFuture::join).toList());
    }

    /** Returns whether later records may go now. */
    private boolean settle(List<Attempt> attempts) throws SQLException {
        List<Long> delivered = attempts.stream()
                .filter(attempt -> attempt.failure == null)
                .map(attempt -> attempt.spooled.number())
                .toList();
        if (!delivered.isEmpty()) {
            spool.remove(delivered);
            delivered.forEach(inDoubt::forget);
        }
        boolean mayGoOn = true;
        for (Attempt attempt : attempts) {
            if (attempt.failure != null) {
                mayGoOn &= settleFailure(attempt.spooled, attempt.failure);
            }
        }
        return mayGoOn;
    }

    /** Returns whether the record has left its place in the order. */
    private boolean settleFailure(Spool.Spooled spooled, Throwable failure) {
        String reason = String.valueOf(failure.getMessage());
        Verdict verdict = switch (AccountingClient.RESULT_POLICY.actionFor(failure)) {
            case GIVE_UP -> Verdict.SET_ASIDE;
            case TRY_FOR_A_WHILE -> inDoubt.countAttempt(spooled.number(), loop.nanoTime());
            default -> Verdict.KEEP_PLACE;
        };
        if (verdict == Verdict.SET_ASIDE) {
            return setAside(spooled.number(), reason);
        }
        String realm = realmOf(spooled.record());
        if (!reason.equals(loggedReasons.put(realm, reason))) {
            LOG.warning("Record " + spooled.number() + " for " + realm + " stays in " + spool + ". " + reason);
        }
        if (verdict == Verdict.DEFER) {
            planDeferredRound();
        }
        return verdict == Verdict.DEFER;
    }

    private boolean setAside(long number, String reason) {
        try {
            spool.setAside(number, reason);
            inDoubt.forget(number);
            LOG.warning("Record " + number + " of " + spool + " was refused, and is set aside. " + reason);
            return true;
        } catch (SQLException e) {
            // On a full disk, the records behind this one must go first, because that makes room.
            LOG.warning("Record " + number + " of " + spool + " can't be set aside yet: " + e.getMessage());
            planDeferredRound();
            return inDoubt.defer(number);
        }
    }

    void close() {
        try {
            spool.close();
        } catch (SQLException | IOException e) {
            LOG.warning("The spool " + spool + " was not closed", e);
        }
    }
}

package org.diameterjca.core.duplicate;

import static org.diameterjca.core.config.value.ValueParsers.durationFrom;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.application.Applications;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.Setting;
import org.diameterjca.core.config.value.ValueParsers;
import org.diameterjca.core.local.LocalNode;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.pipeline.RequestHeader;
import org.diameterjca.core.pipeline.Stage;
import org.diameterjca.core.support.IntrusiveHashTable;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.support.SpinLock;
import org.jspecify.annotations.Nullable;

/**
 * Duplicate detection (RFC 6733 sections 3 and 5.5.4). A handler runs once for a request, whichever peers its copies
 * come from.
 */
public final class DuplicateDetector implements Stage {
    public static final Setting<Long> CACHE_SIZE = Setting.of(
            "duplicateCacheSize",
            "64MiB",
            text -> text.equals("0") ? 0 : ValueParsers.size(text, 64 << 10, 1L << 36),
            "The memory for answers that are kept for duplicate requests; 0 turns duplicate" + " detection off.");
    public static final Setting<Duration> WINDOW = Setting.of(
            "duplicateWindow", "4m", durationFrom("1s"), "How long an answer is kept for duplicate detection.");

    private static final Log LOG = new Log("duplicates");
    private static final long OCTETS_PER_STRIPE = 8 << 20;
    private static final int MAX_STRIPES = 16;
    private static final int MAX_WAITING_COPIES = 16;
    private static final long NANOS_BETWEEN_WARNINGS = TimeUnit.MINUTES.toNanos(10);

    private final Applications rules;
    private final LongSupplier nanoTime;
    private final long windowNanos;
    private final List<Stripe> stripes;
    private final AtomicLong nextWarning;

    public DuplicateDetector(LocalNode local, LongSupplier nanoTime) {
        NodeConfig config = local.config();
        this.rules = local.rules();
        this.nanoTime = nanoTime;
        this.windowNanos = config.get(WINDOW).toNanos();
        this.nextWarning = new AtomicLong(nanoTime.getAsLong());
        long size = config.get(CACHE_SIZE);
        long count = size == 0 ? 0 : Math.max(1, Math.min(MAX_STRIPES, size / OCTETS_PER_STRIPE));
        this.stripes =
                Stream.generate(() -> new Stripe(size / count)).limit(count).toList();
    }

    /** A duplicate is answered from here. A gateway and a proxy's server detect their own duplicates. */
    @Override
    public boolean onRequest(InboundTransaction transaction) {
        if (!watches(transaction)) {
            return true;
        }
        long locality = transaction.header().locality();
        Runnable reaction = stripeOf(locality).admit(locality, transaction);
        if (reaction != null) {
            reaction.run();
        }
        return reaction == null;
    }

    @Override
    public Answer onAnswer(InboundTransaction transaction, Answer answer) {
        if (watches(transaction)) {
            long locality = transaction.header().locality();
            boolean keeps = rules.resultPolicy(answer).keepsForDuplicates(answer);
            List<InboundTransaction> copies =
                    stripeOf(locality).finish(locality, transaction.header(), keeps ? answer : null);
            for (int i = 0; i < copies.size(); i++) {
                if (transaction.isAbandoned()) {
                    retry(copies.get(i), answer);
                } else {
                    replay(answer, copies.get(i));
                }
            }
        }
        return answer;
    }

    private boolean watches(InboundTransaction transaction) {
        return !stripes.isEmpty()
                && transaction.isForThisNode()
                && transaction.source().isPeer();
    }

    private Stripe stripeOf(long locality) {
        return stripes.get((int) ((((locality >>> 32) & 0xffff) * stripes.size()) >>> 16));
    }

    /** After a failover the first copy's connection is gone, and this one takes its place. */
    private static void retry(InboundTransaction copy, Answer refusal) {
        try {
            copy.loop().execute(copy::proceed);
        } catch (RejectedExecutionException stopped) {
            replay(refusal, copy);
        }
    }

    /** How late a repeat can come and be known: {@code duplicateWindow}, or less if the cache fills sooner. */
    public Duration effectiveWindow() {
        return Duration.ofNanos(
                stripes.stream().mapToLong(Stripe::reachNanos).min().orElse(0));
    }

    private static void replay(Answer first, InboundTransaction copy) {
        List<Avp> avps = new ArrayList<>(first.without(Avps.PROXY_INFO).avps());
        copy.request().avps().stream().filter(avp -> avp.is(Avps.PROXY_INFO)).forEach(avps::add);
        copy.pass(first.withAvps(avps));
    }

    private void warnIfShort(long reachNanos, long now) {
        long due = nextWarning.get();
        if (reachNanos < windowNanos
                && now - due >= 0
                && nextWarning.compareAndSet(due, now + NANOS_BETWEEN_WARNINGS)) {
            LOG.warning("At this rate, duplicateCacheSize keeps answers for only "
                    + ValueParsers.format(Duration.ofNanos(reachNanos)) + ", less than the duplicateWindow of "
                    + ValueParsers.format(Duration.ofNanos(windowNanos)));
        }
    }

    /** A share of the fingerprints, with its own lock. */
    private final class Stripe {
        private final SpinLock lock = new SpinLock();
        private final AnswerCache answers;

        /** The requests that are with a handler. */
        private final IntrusiveHashTable<RequestHeader> running = new IntrusiveHashTable<>();

        Stripe(long size) {
            this.answers = new AnswerCache(size);
        }

        /** What to do for a repeat, outside the lock; null for a new request. */
        @Nullable
        Runnable admit(long locality, InboundTransaction transaction) {
            RequestHeader header = transaction.header();
            lock.lock();
            try {
                byte[] answer = answers.find(
                        locality,
                        header.key(),
                        transaction.request().endToEndId(),
                        transaction.arrival() - windowNanos);
                if (answer != null) {
                    return () -> replay((Answer) Message.decode(answer), transaction);
                }
                RequestHeader first = running.get(header.key());
                if (first == null) {
                    running.add(header);
                    return null;
                }
                if (first.duplicates.size() >= MAX_WAITING_COPIES) {
                    return () ->
                            transaction.refuse(ResultCode.TOO_BUSY, "Too many duplicates of this request are waiting");
                }
                first.duplicates = Stream.concat(first.duplicates.stream(), Stream.of(transaction))
                        .toList();
                return () -> {};
            } finally {
                lock.unlock();
            }
        }

        /** Keeps the answer if there is one, and returns the copies that have waited. */
        List<InboundTransaction> finish(long locality, RequestHeader header, @Nullable Answer answer) {
            long now = nanoTime.getAsLong();
            long reach = Long.MAX_VALUE;
            lock.lock();
            try {
                running.remove(header);
                if (answer != null) {
                    answers.add(locality, header.key(), answer, now);
                    reach = now - nextWarning.get() >= 0 && answers.hasBegunChunk() ? answers.reachNanos(now) : reach;
                }
            } finally {
                lock.unlock();
            }
            warnIfShort(reach, now);
            return header.duplicates;
        }

        long reachNanos() {
            lock.lock();
            try {
                return Math.min(windowNanos, answers.reachNanos(nanoTime.getAsLong()));
            } finally {
                lock.unlock();
            }
        }
    }
}

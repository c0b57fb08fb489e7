package org.diameterjca.core.duplicate;

import static org.diameterjca.core.config.value.ValueParsers.durationFrom;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.random.RandomGenerator;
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
import org.diameterjca.core.pipeline.Stage;
import org.diameterjca.core.support.Log;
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
            "For the answers to duplicates; 0 turns detection off.");
    public static final Setting<Duration> WINDOW =
            Setting.of("duplicateWindow", "4m", durationFrom("1s"), "How long a duplicate is known.");

    private static final Log LOG = new Log("duplicates");
    private static final long OCTETS_PER_STRIPE = 8 << 20;
    private static final int MAX_STRIPES = 16;
    private static final int MAX_WAITING_COPIES = 16;
    private static final long NANOS_BETWEEN_WARNINGS = TimeUnit.MINUTES.toNanos(10);

    /** Where a request's answer is to be kept. */
    private record Place(Stripe stripe, long neighbours, long key) {}

    private final Applications rules;
    private final RequestFingerprint fingerprint;
    private final LongSupplier nanoTime;
    private final long windowNanos;
    private final List<Stripe> stripes;
    private final AtomicLong nextWarning;

    public DuplicateDetector(LocalNode local, LongSupplier nanoTime, RandomGenerator random) {
        NodeConfig config = local.config();
        this.rules = local.rules();
        this.fingerprint = RequestFingerprint.secret(random);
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
        if (stripes.isEmpty() || !transaction.source().isPeer() || !transaction.isForThisNode()) {
            return true;
        }
        long key = fingerprint.of(transaction.request());
        long neighbours = fingerprint.ofNeighbours(transaction.request());
        Stripe stripe = stripes.get((int) (neighbours >>> 32) % stripes.size());
        Runnable reaction = stripe.admit(neighbours, key, transaction);
        if (reaction != null) {
            reaction.run();
            return false;
        }
        transaction.attach(new Place(stripe, neighbours, key));
        return true;
    }

    @Override
    public Answer onAnswer(InboundTransaction transaction, Answer answer) {
        Place place = transaction.attachment(Place.class);
        if (place != null) {
            for (InboundTransaction copy : place.stripe.finish(place.neighbours, place.key, answer)) {
                replay(answer, copy);
            }
        }
        return answer;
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
            LOG.warning("At this rate, duplicateCacheSize holds the answers of "
                    + ValueParsers.format(Duration.ofNanos(reachNanos)) + ", less than the duplicateWindow of "
                    + ValueParsers.format(Duration.ofNanos(windowNanos)));
        }
    }

    /** A share of the fingerprints, with its own lock. */
    private final class Stripe {
        private final AnswerCache answers;

        /** The requests that are with a handler, each with the copies that wait for its answer. */
        private final Map<Long, List<InboundTransaction>> running = new HashMap<>();

        Stripe(long size) {
            this.answers = new AnswerCache(size);
        }

        /** What to do for a repeat, outside the lock; null for a new request. */
        synchronized @Nullable Runnable admit(long neighbours, long key, InboundTransaction transaction) {
            byte[] answer = answers.find(
                    neighbours, key, transaction.request().endToEndId(), nanoTime.getAsLong() - windowNanos);
            if (answer != null) {
                return () -> replay((Answer) Message.decode(answer), transaction);
            }
            List<InboundTransaction> copies = running.putIfAbsent(key, List.of());
            if (copies == null) {
                return null;
            }
            if (copies.size() >= MAX_WAITING_COPIES) {
                return () -> transaction.refuse(ResultCode.TOO_BUSY, "Too many copies of this request are waiting");
            }
            running.put(
                    key, Stream.concat(copies.stream(), Stream.of(transaction)).toList());
            return () -> {};
        }

        /** Returns the copies that have waited. */
        synchronized List<InboundTransaction> finish(long neighbours, long key, Answer answer) {
            if (rules.resultPolicy(answer).keepsForDuplicates(answer)) {
                long now = nanoTime.getAsLong();
                answers.add(neighbours, key, answer, now);
                if (now - nextWarning.get() >= 0) {
                    warnIfShort(answers.reachNanos(now), now);
                }
            }
            return Objects.requireNonNull(running.remove(key));
        }

        synchronized long reachNanos() {
            return Math.min(windowNanos, answers.reachNanos(nanoTime.getAsLong()));
        }
    }
}

package org.diameterjca.e2e;

import java.nio.ByteBuffer;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.diameterjca.api.Answer;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.config.value.ValueParsers;
import org.diameterjca.e2e.signature.E2eFaults;

/**
 * The replay cache: the signed requests that this node has accepted, with their answers. When one is evicted, its
 * signer's oldest accepted Timestamp moves past it. So a full cache shortens the replay window, and never lets a replay
 * in.
 */
final class ReplayCache {
    private static final int MAX_COPIES = 16;
    private static final int OCTETS_PER_ENTRY = 384;

    /** The one run of a request. */
    final class Entry {
        private final UUID key;
        private final String signer;
        private final Instant timestamp;
        private final CompletableFuture<Answer> answer = new CompletableFuture<>();
        private int copies;
        private int octets = OCTETS_PER_ENTRY;

        private Entry(UUID key, String signer, Instant timestamp) {
            this.key = key;
            this.signer = signer;
            this.timestamp = timestamp;
        }

        CompletableFuture<Answer> answer() {
            return answer;
        }

        /** After a protocol error, the request has not run, and its sender may try another way with no T bit. */
        void finish(Answer result) {
            synchronized (ReplayCache.this) {
                if (result.resultNumber() / 1000 == 3) {
                    size -= entries.remove(key, this) ? octets : 0;
                } else if (equals(entries.get(key))) {
                    octets += result.length();
                    size += result.length();
                }
            }
            answer.complete(result);
        }
    }

    /** Whether a request is new, and its entry either way. */
    record Admission(Entry entry, boolean isFirst) {}

    private final Clock clock;
    private final Duration maxAge;
    private final long maxSize;
    private final Instant start;
    private final Map<UUID, Entry> entries = new LinkedHashMap<>();
    private final Map<String, Instant> floors = new HashMap<>();
    private long size;

    ReplayCache(Clock clock, Duration maxAge, long maxSize) {
        this.clock = clock;
        this.maxAge = maxAge;
        this.maxSize = maxSize;
        this.start = clock.instant().truncatedTo(ChronoUnit.SECONDS);
    }

    void checkAge(Instant timestamp) {
        Instant now = clock.instant().truncatedTo(ChronoUnit.SECONDS);
        if (Duration.between(timestamp, now).abs().compareTo(maxAge) > 0) {
            throw E2eFaults.untrusted("The Timestamp " + timestamp + " is more than " + ValueParsers.format(maxAge)
                    + " from this node's time, " + now);
        }
    }

    /** For a request whose signature is right. Throws for a replay. */
    synchronized Admission admit(byte[] digest, String signer, Instant timestamp, boolean retransmitted) {
        checkAge(timestamp);
        forgetOldest();
        ByteBuffer halves = ByteBuffer.wrap(digest);
        UUID key = new UUID(halves.getLong(), halves.getLong());
        Entry known = entries.get(key);
        if (known != null && !retransmitted) {
            throw E2eFaults.untrusted("It is a replay: this Nonce of " + signer + " has been seen before");
        }
        if (known != null && ++known.copies > MAX_COPIES) {
            throw E2eFaults.untrusted("It is a replay: it has been sent again more than " + MAX_COPIES + " times");
        }
        if (known != null) {
            return new Admission(known, false);
        }
        Instant floor = floors.getOrDefault(signer, start);
        if (timestamp.isBefore(floor)) {
            throw new InvalidMessageException(
                    ResultCode.TOO_BUSY,
                    "It may be a replay: this node remembers the requests of " + signer + " only from " + floor);
        }
        Entry entry = new Entry(key, signer, timestamp);
        entries.put(key, entry);
        size += entry.octets;
        return new Admission(entry, true);
    }

    private void forgetOldest() {
        Instant stale = clock.instant().minus(maxAge).minusSeconds(1);
        for (Iterator<Entry> oldest = entries.values().iterator(); oldest.hasNext(); ) {
            Entry entry = oldest.next();
            if (size <= maxSize && !entry.timestamp.isBefore(stale)) {
                return;
            }
            oldest.remove();
            size -= entry.octets;
            floors.merge(entry.signer, entry.timestamp.plusSeconds(1), (a, b) -> a.isAfter(b) ? a : b);
        }
    }
}

package org.diameterjca.draft14.wire;

import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * The nonces that one key has protected, on any connection and in either direction. Each is kept for as long as its
 * message could pass for fresh, and for a minute if there is room.
 */
public final class NonceCache {
    private static final long USUAL_NANOS = TimeUnit.MINUTES.toNanos(1);

    private final LongSupplier nanoTime;
    private final long shortestNanos;
    private final int generationSize;
    private Set<UUID> current = new HashSet<>();
    private Set<UUID> previous = Set.of();
    private long generationStart;

    public NonceCache(LongSupplier nanoTime, Duration maxAge, int generationSize) {
        this.nanoTime = nanoTime;
        this.shortestNanos = maxAge.plusSeconds(1).multipliedBy(2).toNanos();
        this.generationSize = generationSize;
        this.generationStart = nanoTime.getAsLong();
    }

    /** Forgetting one early would let a replay in, so a full table refuses. */
    public void admit(byte[] nonce) throws BadMessageException {
        UUID digest = UUID.nameUUIDFromBytes(nonce);
        synchronized (this) {
            if (current.contains(digest) || previous.contains(digest)) {
                throw new BadMessageException(DraftDropCause.REPLAYED, "its Nonce has been used before");
            }
            if (!add(digest)) {
                throw new BadMessageException(
                        DraftDropCause.BUSY,
                        "its key has protected " + generationSize + " messages within twice draftMaxAge");
            }
        }
    }

    /** So that our own message can't be sent back to us. If it can't be noted, the table admits nothing either. */
    void noteOwn(byte[] nonce) {
        UUID digest = UUID.nameUUIDFromBytes(nonce);
        synchronized (this) {
            add(digest);
        }
    }

    private boolean add(UUID digest) {
        long now = nanoTime.getAsLong();
        long age = now - generationStart;
        if (age >= shortestNanos && (age >= USUAL_NANOS || current.size() >= generationSize / 2)) {
            previous = current;
            current = new HashSet<>();
            generationStart = now;
        }
        return current.size() < generationSize && current.add(digest);
    }
}

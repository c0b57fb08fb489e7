package org.diameterjca.core.local;

import java.time.Instant;
import java.util.HexFormat;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.random.RandomGenerator;

/** The identifiers that must not repeat across a restart. They count up from the clock, so nothing is stored. */
public final class IdentifierGenerator {
    private static final long NTP_TO_UNIX = 2_208_988_800L;
    private static final long NANOS_PER_SECOND = 1_000_000_000L;

    /** End-to-end ids then wrap after 18 minutes, and stay behind the clock up to four million requests a second. */
    private static final long NANOS_PER_END_TO_END_ID = 250;

    private final String host;
    private final LongSupplier nanoTime;
    private final long nanoTimeToEpoch;
    private volatile long originStateId;
    private final AtomicLong lastEndToEndId = new AtomicLong();
    private final AtomicLong lastSession;
    private final String run;

    public IdentifierGenerator(String host, Instant start, LongSupplier nanoTime, RandomGenerator random) {
        this.host = host;
        this.nanoTime = nanoTime;
        this.nanoTimeToEpoch = start.getEpochSecond() * NANOS_PER_SECOND + start.getNano() - nanoTime.getAsLong();
        this.originStateId = start.getEpochSecond() & 0xffffffffL;
        long fraction = ((long) start.getNano() << 32) / NANOS_PER_SECOND;
        this.lastSession = new AtomicLong(((start.getEpochSecond() + NTP_TO_UNIX) << 32) | fraction);
        this.run = HexFormat.of().toHexDigits(random.nextInt());
    }

    /** The time of the start (RFC 6733 section 8.16). */
    long originStateId() {
        return originStateId;
    }

    /** For a node whose sessions outlive it. Returns the previous one. */
    public long replaceOriginStateId(long next) {
        long previous = originStateId;
        originStateId = next;
        return previous;
    }

    /** RFC 6733 section 3. */
    public int nextEndToEndId() {
        long now = (nanoTime.getAsLong() + nanoTimeToEpoch) / NANOS_PER_END_TO_END_ID;
        return (int) lastEndToEndId.accumulateAndGet(now, (last, clock) -> Math.max(last + 1, clock));
    }

    /** RFC 6733 section 8.8. The random last part covers a clock that was set back. */
    public String nextSessionId() {
        long value = lastSession.incrementAndGet();
        return host + ";" + (value >>> 32) + ";" + (value & 0xffffffffL) + ";" + run;
    }
}

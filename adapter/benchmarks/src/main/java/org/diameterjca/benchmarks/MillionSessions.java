package org.diameterjca.benchmarks;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.stream.LongStream;
import org.diameterjca.api.SessionEnd;

/** The heap that a million sessions take, and how long requests take while they all expire at once. */
public final class MillionSessions {
    private static final int SESSIONS = 1_000_000;
    private static final Duration LIFE = Duration.ofSeconds(30);

    private MillionSessions() {}

    public static void main(String[] args) throws IOException {
        long end = System.nanoTime() + LIFE.toNanos();
        LongSupplier left = () -> end - System.nanoTime();
        try (SessionServer server = new SessionServer(
                () -> left.getAsLong() > 0 ? Duration.ofNanos(left.getAsLong()) : Duration.ofHours(1))) {
            AtomicInteger ended = new AtomicInteger();
            AtomicLong firstEnd = new AtomicLong();
            server.ends().subscribe("benchmark", session -> {
                if (session.cause() == SessionEnd.Cause.SESSION_TIMEOUT && ended.incrementAndGet() == 1) {
                    firstEnd.set(System.nanoTime());
                }
            });
            long before = usedHeap();
            LongStream.range(0, SESSIONS).forEach(server::login);
            long bytes = (usedHeap() - before) / SESSIONS;
            if (server.sessions.server().size() != SESSIONS || left.getAsLong() < 5_000_000_000L) {
                throw new IllegalStateException("This machine is too slow to open them within " + LIFE);
            }
            probe(server, () -> left.getAsLong() > 4_000_000_000L);
            List<Long> calm = probe(server, () -> left.getAsLong() > 1_000_000_000L);
            while (left.getAsLong() > 0) {
                LockSupport.parkNanos(left.getAsLong());
            }
            List<Long> expiring = probe(server, () -> ended.get() < SESSIONS);
            long lastEnd = System.nanoTime();
            System.out.printf(
                    Locale.ROOT,
                    "bytes=%d expiry_s=%.1f sweep_s=%.2f calm_p99_us=%.0f calm_max_us=%.0f expiring_p99_us=%.0f "
                            + "expiring_max_us=%.0f%n",
                    bytes,
                    (lastEnd - end) / 1e9,
                    (lastEnd - firstEnd.get()) / 1e9,
                    Traffic.percentile(calm, 0.99),
                    Traffic.percentile(calm, 1),
                    Traffic.percentile(expiring, 0.99),
                    Traffic.percentile(expiring, 1));
        }
    }

    /** The time of a login with its STR, about 5,000 times a second. */
    private static List<Long> probe(SessionServer server, BooleanSupplier goesOn) {
        List<Long> times = new ArrayList<>();
        for (long number = SESSIONS; goesOn.getAsBoolean(); number++) {
            long start = System.nanoTime();
            server.login(number);
            server.logout(number);
            times.add(System.nanoTime() - start);
            LockSupport.parkNanos(150_000);
        }
        return times;
    }

    private static long usedHeap() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}

package org.diameterjca.sample.users;

import java.time.Clock;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diameterjca.api.value.ResultCode;
import org.jspecify.annotations.Nullable;

/**
 * The latest logins, in memory. Any thread may use it, and adding one takes no lock. Refused logins have a ring of
 * their own, so that the many accepted ones don't push them out. It is never given a password.
 */
public final class LoginHistory {
    static final int CAPACITY = 1 << 13;

    /** RADIUS allows no longer name (RFC 2865 section 5.1), and a peer must not choose the history's size. */
    private static final int MAX_TEXT = 253;

    /** The time is in milliseconds since 1970. The reason is empty if the login was accepted. */
    public record Login(long time, String user, String host, String method, int result, String reason) {}

    private record Ring(AtomicInteger next, AtomicReferenceArray<@Nullable Login> slots) {
        Ring() {
            this(new AtomicInteger(), new AtomicReferenceArray<>(CAPACITY));
        }

        void add(Login login) {
            slots.setRelease(next.getAndIncrement() & (CAPACITY - 1), login);
        }

        Stream<Login> newestFirst() {
            int end = next.get();
            return IntStream.rangeClosed(1, CAPACITY)
                    .boxed()
                    .flatMap(age -> Stream.ofNullable(slots.getAcquire((end - age) & (CAPACITY - 1))));
        }
    }

    private final Clock clock;
    private final Ring accepted = new Ring();
    private final Ring refused = new Ring();

    LoginHistory(Clock clock) {
        this.clock = clock;
    }

    void accepted(String user, String host, String method) {
        accepted.add(new Login(clock.millis(), cut(user), cut(host), method, ResultCode.SUCCESS.code(), ""));
    }

    public void refused(String user, String host, String method, ResultCode result, String reason) {
        refused.add(new Login(clock.millis(), cut(user), cut(host), method, result.code(), reason));
    }

    public List<Login> newestFirst() {
        return Stream.concat(accepted.newestFirst(), refused.newestFirst())
                .sorted(Comparator.comparingLong(Login::time).reversed())
                .toList();
    }

    private static String cut(String text) {
        return text.length() <= MAX_TEXT ? text : text.substring(0, MAX_TEXT);
    }
}

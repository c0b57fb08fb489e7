package org.diameterjca.servers;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.delayedExecutor;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicLong;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.AccountingRecordType;
import org.diameterjca.core.config.ConfigException;
import org.diameterjca.core.support.Futures;
import org.diameterjca.runtime.StandardPlugins;

/**
 * A well-behaved NAS that begins 50 sessions a second, however the server fares. Each has a login, a start record, and
 * a second later a stop record and an STR. It repeats a record each second until that is acknowledged.
 */
final class SteadyLoad implements AutoCloseable {
    static final int SESSIONS_PER_SECOND = 50;

    /** The outcomes while nothing is wrong. */
    static final String[] SUCCESSES = {"login 2001", "record 2001", "logout 2001"};

    final String host;

    /** Each is a Session-Id, a space and the record's number. */
    final Set<String> acknowledged = ConcurrentHashMap.newKeySet();

    private final TestNas nas;
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private final Executor aSecondLater = delayedExecutor(1, SECONDS, Runnable::run);
    private final Map<String, Long> outcomes = new ConcurrentHashMap<>();
    private final AtomicLong begun = new AtomicLong();
    private final AtomicLong ended = new AtomicLong();
    private final AtomicLong served = new AtomicLong();
    private final AtomicLong slowestLogin = new AtomicLong();
    private volatile boolean closed;

    SteadyLoad(String host, int port) throws ConfigException, IOException {
        this(host, "aaa://127.0.0.1:" + port, "");
    }

    /** It returns once the server has served a second's sessions. */
    SteadyLoad(String host, String uri, String settings) throws ConfigException, IOException {
        this.host = host;
        nas = new TestNas(StandardPlugins.settings()
                .addInline("originHost=" + host + " originRealm=example.net applications=acct:1", "test")
                .addInline("reconnectInterval=500ms watchdogInterval=6s " + settings, "load")
                .parseForTool(uri));
        timer.scheduleAtFixedRate(this::begin, 0, 1_000_000 / SESSIONS_PER_SECOND, MICROSECONDS);
        awaitServed(1);
        slowestLogin.set(0);
    }

    private void begin() {
        String session = host + ";" + begun.incrementAndGet();
        long start = System.nanoTime();
        send("login", TestNas.login("alice@example.com").sessionId(session).build())
                .thenCompose(admitted -> {
                    slowestLogin.accumulateAndGet(System.nanoTime() - start, Math::max);
                    return admitted ? live(session) : completedFuture(false);
                })
                .thenAccept(whole -> {
                    served.addAndGet(whole ? 1 : 0);
                    ended.incrementAndGet();
                });
    }

    private CompletableFuture<Boolean> live(String session) {
        return record(session, 0, AccountingRecordType.START_RECORD)
                .thenComposeAsync(started -> record(session, 1, AccountingRecordType.STOP_RECORD), aSecondLater)
                .thenCompose(stopped -> send("logout", TestNas.logout(session)));
    }

    private CompletableFuture<Boolean> record(String session, int number, AccountingRecordType type) {
        return send(
                        "record",
                        TestNas.record(session, number)
                                .accountingRecordType(type)
                                .build())
                .thenCompose(success -> {
                    if (success) {
                        acknowledged.add(session + " " + number);
                    }
                    return success || closed
                            ? completedFuture(success)
                            : completedFuture(false)
                                    .thenComposeAsync(again -> record(session, number, type), aSecondLater);
                });
    }

    private CompletableFuture<Boolean> send(String kind, Request request) {
        return nas.send(request).handle((answer, failure) -> {
            Object outcome = answer != null
                    ? answer.resultCode().code()
                    : Futures.cause(failure).getClass().getSimpleName();
            outcomes.merge(kind + " " + outcome, 1L, Long::sum);
            return answer != null && answer.isSuccess();
        });
    }

    /** Waits until as many more sessions have gone well from login to STR as begin in that many seconds. */
    void awaitServed(int seconds) {
        long goal = served.get() + (long) seconds * SESSIONS_PER_SECOND;
        await().atMost(TestNas.PATIENCE.plusSeconds(seconds))
                .untilAsserted(() -> assertThat(served).as("%s", outcomes).hasValueGreaterThanOrEqualTo(goal));
    }

    long count(String outcome) {
        return outcomes.getOrDefault(outcome, 0L);
    }

    Duration slowestLogin() {
        return Duration.ofNanos(slowestLogin.get());
    }

    long connectionsLost() {
        return nas.status().drops().getOrDefault("connection_lost", 0L);
    }

    /**
     * Lets the sessions end, and checks that each request has ended, and that none got a second answer.
     *
     * @return how often each kind of request had each Result-Code or exception, like "record 4002"
     */
    Map<String, Long> finish() throws InterruptedException {
        timer.shutdown();
        assertThat(timer.awaitTermination(1, SECONDS)).isTrue();
        await().atMost(TestNas.PATIENCE)
                .untilAsserted(() -> assertThat(ended).as("%s", outcomes).hasValue(begun.get()));
        assertThat(nas.status().drops().getOrDefault("answer_unexpected", 0L)).isZero();
        Map<String, Long> all = new TreeMap<>(outcomes);
        System.out.println(
                host + ": " + all + ", slowest login " + slowestLogin().toMillis() + " ms");
        return all;
    }

    @Override
    public void close() {
        closed = true;
        timer.shutdown();
        nas.close();
    }
}

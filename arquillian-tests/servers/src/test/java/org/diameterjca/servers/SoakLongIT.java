package org.diameterjca.servers;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToLongFunction;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Message;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.SocketPeer;
import org.junit.jupiter.api.Test;

/** Memory stays flat while sessions and peers come and go, for {@code -Dsoak.minutes}. */
class SoakLongIT {
    private static final int MINUTES = Integer.getInteger("soak.minutes", 20);
    private static final int SAMPLES = 20;
    private static final int VISIT_MILLIS = 200;
    private static final int LOGINS_PER_VISIT = 10;

    /** The node remembers each one's Origin-State-Id, up to the bound in docs/reference/limits.md. */
    private static final int NAS_NAMES = 100;

    private final AtomicInteger visits = new AtomicInteger();

    @Test
    void memoryStaysFlat() throws Exception {
        ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
        // The answers kept for repeats must have filled their room when the warm-up ends.
        try (LoadedServer server = new LoadedServer(FreePorts.next(), "duplicateCacheSize = 2MiB")) {
            server.awaitReady();
            List<Footprint> samples = new ArrayList<>();
            try (SteadyLoad load = new SteadyLoad("steady.example.net", server.port)) {
                Future<?> churn = timer.scheduleAtFixedRate(() -> visit(server.port), 0, VISIT_MILLIS, MILLISECONDS);
                while (samples.size() < SAMPLES && !churn.isDone()) {
                    load.awaitServed(MINUTES * 60 / SAMPLES);
                    samples.add(server.footprint());
                    System.out.println(samples.get(samples.size() - 1) + ", " + server.get("Sessions") + " sessions, "
                            + visits + " peers so far");
                }
                if (!churn.cancel(false)) {
                    churn.get();
                }
                assertThat(server.finish(load)).containsOnlyKeys(SteadyLoad.SUCCESSES);
            }
            await().atMost(TestNas.PATIENCE).untilAsserted(() -> {
                assertThat(server.get("Sessions")).isEqualTo(0L);
                assertThat((Object[]) server.get("Peers")).isEmpty();
            });
            assertThat(growth(samples, Footprint::heapKiB)).isLessThan(256);
            assertThat(growth(samples, Footprint::residentKiB)).isLessThan(16 * 1024);
            assertThat(growth(samples, Footprint::directKiB)).isLessThan(512);
            assertThat(growth(samples, Footprint::threads)).isLessThan(8);
            assertThat(growth(samples, Footprint::descriptors)).isLessThan(8);
        } finally {
            timer.shutdownNow();
        }
    }

    /** From the second quarter's median to the last's. The first quarter warms up. */
    private static long growth(List<Footprint> samples, ToLongFunction<Footprint> figure) {
        return median(samples.subList(SAMPLES * 3 / 4, SAMPLES), figure)
                - median(samples.subList(SAMPLES / 4, SAMPLES / 2), figure);
    }

    private static long median(List<Footprint> samples, ToLongFunction<Footprint> figure) {
        return samples.stream().mapToLong(figure).sorted().toArray()[samples.size() / 2];
    }

    /** An agent with a new name leaves its sessions to time out. Every other one goes with no DPR, in mid-message. */
    private void visit(int port) {
        int number = visits.incrementAndGet();
        String host = "visitor" + number + ".example.net";
        try (SocketPeer peer = new SocketPeer(new Socket("127.0.0.1", port))) {
            assertSuccess(peer.ask(HexMessages.cer(host)));
            for (int i = 0; i < LOGINS_PER_VISIT; i++) {
                assertSuccess(peer.ask(login(number, i)));
            }
            if (number % 2 == 0) {
                assertSuccess(peer.ask(HexMessages.dpr(host, 0)));
            } else {
                peer.write(login(number, LOGINS_PER_VISIT).substring(0, 80));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String login(int visit, int number) {
        return HexMessages.hex(TestNas.login(LoadedServer.BRIEF_USER)
                .sessionId(visit + ";" + number)
                .originHost("nas" + visit % NAS_NAMES + ".example.net")
                .originRealm("example.net")
                .originStateId(1)
                .build()
                .withIds(number, number)
                .encode());
    }

    private static void assertSuccess(String hex) {
        Answer answer = (Answer) Message.decode(HexMessages.bytes(hex));
        assertThat(answer.isSuccess()).as("%s", answer).isTrue();
    }
}

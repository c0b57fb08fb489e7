package org.diameterjca.benchmarks;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.testing.Simulation;
import org.diameterjca.core.testing.TestKeys;

/**
 * A login and its answer between two nodes on one thread, on links in memory: two signatures and two verifications, and
 * perhaps an envelope that is sealed and opened.
 */
public final class SecureCost {
    private static final String NAS = "nas1.example.net";
    private static final String HOME = "aaa.example.com";

    private static final int WARM_UP_ROUNDS = 10;
    private static final int ROUNDS = 15;
    private static final long NANOS_PER_ROUND = 100_000_000;
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    /** The key that signs, then the one that the password is encrypted for. */
    private static final List<String> KEYS =
            List.of("off", "ED25519", "P256", "RSA", "RSA-MD5", "ED25519+P256", "P256+P256", "RSA+RSA");

    private final String keys;
    private final Node nas;
    private final List<Long> nanos = new ArrayList<>();
    private final Simulation simulation = new Simulation();
    private final Request login = Traffic.login().build();

    private SecureCost(String keys) throws IOException {
        this.keys = keys;
        Instant zero = Instant.now().plusSeconds(600);
        simulation
                .startAt(
                        zero,
                        Traffic.config("originHost=aaa.example.com originRealm=example.com acceptPeers=*"
                                + " listen=tcp://127.0.0.1:1"
                                + secure(HOME)),
                        new SecureRandom())
                .handlers()
                .bind(List.of(new HandlerBinding(
                        Application.parse("1"),
                        HandlerBinding.ANY_COMMAND,
                        null,
                        "logins",
                        transaction -> transaction.answer(
                                transaction.request().answer(ResultCode.SUCCESS).build(), "logins"))));
        nas = simulation.startAt(
                zero,
                Traffic.config("originHost=nas1.example.net originRealm=example.net applications=1 "
                        + "peer.h.host=aaa.example.com peer.h.uri=aaa://127.0.0.1:1" + secure(NAS)),
                new SecureRandom());
        simulation.loop().advance(Duration.ofSeconds(5));
    }

    private String secure(String host) {
        if (keys.equals("off")) {
            return "";
        }
        List<String> kinds = List.of(keys.replace("-MD5", "").split("\\+", -1));
        TestKeys made = TestKeys.shared();
        String settings = made.settings(made.certificate(host, TestKeys.Kind.valueOf(kinds.get(0))))
                + "secureRealm.r.realm=* secureRealm.r.servers=aaa.example.com secureRealm.r.rsaMd5="
                + keys.endsWith("MD5");
        if (kinds.size() == 1) {
            return settings + " secureRealm.r.encryptedAvps=none";
        }
        Path second = made.certificate(host, TestKeys.Kind.valueOf(kinds.get(1)));
        return settings + " secureEncryptionCertificate=" + second + " secureEncryptionKey=" + TestKeys.keyOf(second);
    }

    private void login() {
        CompletableFuture<Answer> result = nas.send(login, Duration.ofSeconds(1));
        simulation.loop().advance(Duration.ofMillis(2));
        Answer answer = result.join();
        if (!answer.isSuccess() || answer.signatures().isPresent() == keys.equals("off")) {
            throw new IllegalStateException("A wrong answer: " + answer);
        }
    }

    private long measure() {
        long start = THREADS.getCurrentThreadCpuTime();
        int count = 0;
        for (; THREADS.getCurrentThreadCpuTime() - start < NANOS_PER_ROUND; count += 4) {
            for (int i = 0; i < 4; i++) {
                login();
            }
        }
        return (THREADS.getCurrentThreadCpuTime() - start) / count;
    }

    /** The algorithms take turns, and the thread's processor time is counted, so other load disturbs them little. */
    public static void main(String[] arguments) throws IOException {
        List<SecureCost> all = new ArrayList<>();
        for (String keys : KEYS) {
            all.add(new SecureCost(keys));
        }
        for (int round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
            for (SecureCost each : all) {
                long cost = each.measure();
                if (round >= 0) {
                    each.nanos.add(cost);
                }
            }
        }
        for (SecureCost each : all) {
            System.out.printf(
                    Locale.ROOT,
                    "%-13s median_us=%.0f least_us=%.0f most_us=%.0f%n",
                    each.keys,
                    Traffic.percentile(each.nanos, 0.5),
                    Traffic.percentile(each.nanos, 0),
                    Traffic.percentile(each.nanos, 1));
        }
    }
}

package org.diameterjca.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.diameterjca.api.OverloadException;
import org.diameterjca.api.Request;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.core.testing.TestKeys;
import org.diameterjca.e2e.keys.CertificateDownloader;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Certificates by URL, from a server of the test's own on loopback. */
class DownloadsTest {
    private final E2eSimulation net = new E2eSimulation();
    private final List<String> asked = new CopyOnWriteArrayList<>();
    private HttpServer server;
    private String base;

    @BeforeEach
    void serve() throws IOException {
        byte[] own = Files.readAllBytes(net.keys.certificate(E2eSimulation.NAS, TestKeys.Kind.P256));
        Map<String, byte[]> files = Map.of(
                "/hosts/nas.pem",
                own,
                "/private/nas.pem",
                own,
                "/hosts/huge.pem",
                new byte[40_000],
                "/hosts/junk.pem",
                new byte[10],
                "/hosts/other.pem",
                Files.readAllBytes(net.keys.certificate(E2eSimulation.PROXY, TestKeys.Kind.P256)));
        server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        base = "http://127.0.0.1:" + server.getAddress().getPort();
        server.createContext("/", exchange -> {
            String path = exchange.getRequestURI().toString();
            asked.add(path);
            exchange.getResponseHeaders().add("Location", base + "/private/nas.pem");
            exchange.sendResponseHeaders(files.containsKey(path) ? 200 : 302, 0);
            exchange.getResponseBody().write(files.getOrDefault(path, new byte[0]));
            exchange.close();
        });
        server.start();
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    private Request record(String path, String allowed) {
        return net.start("secureCertificateUrl=" + base + path, "secureAllowedUrls=" + allowed)
                .send(E2eSimulation.record());
    }

    @Test
    void theRequestWaitsForTheCertificateWhichIsFetchedOnce() {
        Request record = record("/hosts/nas.pem", base + "/hosts/");

        assertThat(record.avps()).noneMatch(DishonestProxy.code(DishonestProxy.CERTIFICATE));
        assertThat(net.toNas(net.toHome(record)).join().isSuccess()).isTrue();
        net.simulation.loop().advance(Duration.ofMinutes(5));
        assertThat(net.exchange(E2eSimulation.record()).isSuccess()).isTrue();
        assertThat(asked).containsExactly("/hosts/nas.pem");
    }

    @Test
    void urlsAreOffUnlessAllowed() {
        net.assertRefused(record("/hosts/nas.pem", ""), 5003, "not within secureAllowedUrls");

        assertThat(asked).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/private/nas.pem",
                "/hosts/../private/nas.pem",
                "/hosts/%2e%2e/private/nas.pem",
                "/hosts//nas.pem",
                "/hosts/nas.pem?x",
                "/hosts/..;/private/nas.pem",
                "/hosts-2/nas.pem"
            })
    void nothingOutsideThePrefixIsAskedFor(String path) {
        Request record = record("/hosts/nas.pem", base + "/hosts/");

        net.assertRefused(
                DishonestProxy.change(record, DishonestProxy.own(265, (base + path).getBytes(StandardCharsets.UTF_8))),
                5003,
                "not within secureAllowedUrls");
        assertThat(asked).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "moved.pem, the status is 302",
        "huge.pem, longer than 32 KiB",
        "junk.pem, can't be read",
        "other.pem, names [proxy.example.org]"
    })
    void aBadDownloadIsNamedAndNotRepeatedAtOnce(String file, String problem) {
        Request record = record("/hosts/" + file, base + "/hosts/");

        net.assertRefused(record, 5003, problem);
        net.assertRefused(record, 5003, problem);
        assertThat(asked).containsExactly("/hosts/" + file);
    }

    @Test
    void downloadsRunOnTheGivenThreadsAndAreBounded() {
        List<Runnable> started = new ArrayList<>();
        CertificateDownloader downloads = new CertificateDownloader(List.of(base + "/"), started::add, () -> 0);

        List<CompletableFuture<byte[]>> results = IntStream.range(0, 5)
                .mapToObj(i -> downloads.fetch(base + "/" + i))
                .toList();

        assertThat(asked).isEmpty();
        assertThat(started).hasSize(4);
        assertThat(SimulatedNode.failureOf(results.get(4))).isInstanceOf(OverloadException.class);
    }
}

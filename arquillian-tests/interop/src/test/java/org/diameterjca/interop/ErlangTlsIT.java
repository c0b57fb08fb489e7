package org.diameterjca.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.stream.Stream;
import org.diameterjca.api.NoRouteException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** TLS with Erlang/OTP, and the certificates that our node must refuse. */
@Tag("slow")
class ErlangTlsIT {
    private static final Map<String, String> REASONS = Map.of(
            "wrong-name", "the certificate names [other.example.net], not nas.example.net",
            "expired", "CN=nas.example.net expired at",
            "revoked", "CN=nas.example.net is revoked",
            "unknown-ca", "no valid path to an authority in tlsTrust; its issuer is CN=stranger");

    /** Who dials, and whether TLS has its own port or starts in-band. */
    enum Way {
        TO_OUR_PORT(false, false),
        TO_ITS_PORT(true, false),
        TO_US_INBAND(false, true),
        TO_IT_INBAND(true, true);

        private final boolean nodeDials;
        private final boolean inband;

        Way(boolean nodeDials, boolean inband) {
            this.nodeDials = nodeDials;
            this.inband = inband;
        }
    }

    private interface Check {
        void run(TestNode node, ErlangTlsPeer erlang, NodeLog log) throws InterruptedException;
    }

    private static void connect(Way way, String version, String certificate, Check check) throws Exception {
        String tls = Authority.shared().settings("aaa");
        int port = Protocol.TCP.freePort();
        if (way.nodeDials) {
            String peer = TestNode.peer(Partner.HOST, Protocol.TCP, "127.0.0.1", port);
            try (NodeLog log = new NodeLog();
                    ErlangTlsPeer erlang = new ErlangTlsPeer(true, port, way.inband, version, certificate);
                    TestNode node = new TestNode((way.inband ? peer : peer.replace("aaa://", "aaas://")) + tls)) {
                check.run(node, erlang, log);
            }
        } else {
            try (NodeLog log = new NodeLog();
                    TestNode node =
                            new TestNode("listen=" + (way.inband ? "tcp" : "tls") + "://127.0.0.1:" + port + tls);
                    ErlangTlsPeer erlang = new ErlangTlsPeer(false, port, way.inband, version, certificate)) {
                check.run(node, erlang, log);
            }
        }
    }

    static Stream<Arguments> versions() {
        return Stream.of(Way.values())
                .flatMap(way -> Stream.of("tlsv1.2", "tlsv1.3").map(version -> Arguments.of(way, version)));
    }

    @ParameterizedTest
    @MethodSource("versions")
    void loginsGoBothWays(Way way, String version) throws Exception {
        connect(way, version, "nas", (node, erlang, log) -> {
            assertThat(erlang.result()).isEqualTo("4001");
            assertThat(node.login("any")).isEqualTo(2002);
            log.awaitLine("is connected", "tls://");
        });
    }

    static Stream<Arguments> flaws() {
        return Stream.of(Way.values())
                .flatMap(way -> REASONS.keySet().stream().sorted().map(flaw -> Arguments.of(way, flaw)));
    }

    @ParameterizedTest
    @MethodSource("flaws")
    void aFlawedCertificateIsRefusedWithItsReason(Way way, String flaw) throws Exception {
        connect(way, "tlsv1.3", flaw, (node, erlang, log) -> {
            log.awaitLine(REASONS.get(flaw));
            assertThatThrownBy(() -> node.login("any")).isInstanceOf(NoRouteException.class);
            assertThat(log.lines()).noneMatch(line -> line.contains("is connected"));
            assertThat(erlang.results()).doesNotContain("4001");
        });
    }
}

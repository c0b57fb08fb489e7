package org.diameterjca.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.diameterjca.api.Avps;
import org.diameterjca.api.DiameterConnection;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.value.ReAuthRequestType;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.embedded.DiameterNode;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TestNasTest {
    private static final Instant START = Instant.parse("2030-01-01T00:00:00Z");

    private final Doorkeeper bean = new Doorkeeper();

    @AutoClose
    private final TestNode node =
            TestNode.builder().handler(bean).startingAt(START).start();

    private final DiameterConnection diameter = node.connect();

    private TestNas nas(boolean radius) {
        return radius ? TestNas.radius(node) : TestNas.connect(node);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSessionHasItsRecordsAndIsDisconnected(boolean radius) {
        NasSession alice = nas(radius).login("alice", "wonderland").assertOpen();
        alice.answer().assertHas(Avps.SESSION_TIMEOUT, Duration.ofHours(1));
        alice.start().assertSuccess();
        alice.interim(Avps.ACCOUNTING_INPUT_OCTETS.of(5_000_000_000L)).assertSuccess();

        assertThat(diameter.abort(alice.id()).isSuccess()).isTrue();

        alice.awaitDisconnect().assertHas(Avps.USER_NAME, "alice");
        assertThat(alice.isOpen()).isFalse();
        assertThat(bean.ends).map(SessionEnd::cause).containsExactly(SessionEnd.Cause.ABORTED);
        alice.stop().assertSuccess();
        assertThat(bean.records)
                .map(record -> record.get(Avps.SESSION_ID))
                .containsOnly(alice.id())
                .hasSize(3);
        assertThat(bean.records.get(1).get(Avps.ACCOUNTING_INPUT_OCTETS)).isEqualTo(5_000_000_000L);
        assertThat(bean.records.get(2).get(Avps.CLASS)).asString().isEqualTo("gold");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSessionEndsWhenTheTestHasMovedTheClockToItsTimeout(boolean radius) {
        NasSession alice = nas(radius).login("alice", "wonderland");
        assertThat(diameter.findSession(alice.id()).orElseThrow().started()).isEqualTo(START);

        node.advance(Duration.ofSeconds(3599));
        assertThat(diameter.findSession(alice.id())).isPresent();
        assertThat(bean.ends).isEmpty();

        node.advance(Duration.ofMinutes(1));
        assertThat(bean.ends).map(SessionEnd::cause).containsExactly(SessionEnd.Cause.SESSION_TIMEOUT);
        assertThat(node.clock().instant()).isEqualTo(START.plusSeconds(3659));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aChallengeIsAnsweredInItsSession(boolean radius) {
        NasSession alice = nas(radius).login("alice", "token");
        alice.answer().assertResult(ResultCode.MULTI_ROUND_AUTH);
        assertThat(alice.isOpen()).isFalse();
        alice.login("123456").assertSuccess();
        assertThat(alice.isOpen()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRetransmissionDoesNotReachTheBean(boolean radius) {
        TestNas nas = nas(radius);
        nas.login("alice", "wonderland");
        nas.retransmit().assertSuccess();
        assertThat(bean.logins).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theNasAgreesToAChangeUnlessItIsToldToRefuse(boolean radius) {
        NasSession alice = nas(radius).login("alice", "wonderland");
        assertThat(diameter.reauthorize(alice.id(), ReAuthRequestType.AUTHORIZE_ONLY)
                        .isSuccess())
                .isTrue();
        assertThat(alice.awaitChange().toString()).startsWith(radius ? "CoA-Request" : "Re-Auth-Request");
        alice.refuseNext();
        assertThat(diameter.abort(alice.id()).isSuccess()).isFalse();
        assertThat(alice.isOpen()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aFailedAssertionPrintsTheMessage(boolean radius) {
        NasSession alice = nas(radius).login("alice", "guess");
        TestMessage answer = alice.answer();
        assertThatThrownBy(alice::assertOpen)
                .isInstanceOf(AssertionError.class)
                .hasMessageContainingAll(
                        "Expected a success", radius ? "Access-Reject" : "AA-Answer", "Reply-Message", "Go away");
        assertThatThrownBy(() -> answer.assertResult(ResultCode.TOO_BUSY))
                .hasMessageContainingAll("TOO_BUSY", "Go away");
        assertThatThrownBy(() -> answer.assertHas(Avps.REPLY_MESSAGE, "Hello"))
                .hasMessageContainingAll("Hello", "Go away");
        assertThatThrownBy(() -> answer.get(Avps.FILTER_ID)).hasMessageContainingAll("Expected Filter-Id", "Go away");
    }

    @Test
    void anStrEndsItsSessionOnlyAndEachNasHasItsOwnName() {
        NasSession alice = nas(false).login("alice@example.com", "wonderland");
        NasSession bob = nas(false).login("bob", "wonderland");
        bob.terminate(TerminationCause.LOGOUT).assertSuccess();
        assertThat(bean.ends).map(end -> end.session().clientHost()).containsExactly("nas-2.example.net");
        assertThat(diameter.findSession(alice.id())).isPresent();
    }

    @Test
    void aWrongRequestIsRefusedByTheNodeAndNotByTheKit() {
        nas(false)
                .send(AaRequest.builder().userName("alice").build().without(Avps.AUTH_REQUEST_TYPE))
                .assertResult(ResultCode.MISSING_AVP);
        nas(false).login("alice@elsewhere.example", "wonderland").answer().assertResult(ResultCode.REALM_NOT_SERVED);
        assertThat(bean.logins).isEmpty();
    }

    @Test
    void aNasThatIsNotAdmittedFailsTheTestWithTheReason() {
        try (TestNode strict = TestNode.builder()
                .set("acceptPeers", "*.example.org")
                .handler(bean)
                .start()) {
            assertThatThrownBy(() -> TestNas.connect(strict))
                    .isInstanceOf(AssertionError.class)
                    .hasMessageContaining("UNKNOWN_PEER");
        }
    }

    @Test
    void bothProtocolsAlsoWorkThroughRealSockets() throws IOException {
        List<InetSocketAddress> udp = freeUdpAddresses();
        try (DiameterNode real = DiameterNode.builder()
                        .set("originHost", "aaa.example.com")
                        .set("originRealm", "example.com")
                        .set("acceptPeers", "*.example.net")
                        .set("listen", "tcp://127.0.0.1:0")
                        .set(
                                "radiusListen",
                                "auth://127.0.0.1:" + udp.get(0).getPort() + " acct://127.0.0.1:"
                                        + udp.get(1).getPort())
                        .set("radiusClient.a.address", "127.0.0.1")
                        .set("radiusClient.a.secret", "sesame")
                        .set(
                                "radiusClient.a.coaPort",
                                Integer.toString(udp.get(2).getPort()))
                        .handler(bean)
                        .start();
                TestNas first = TestNas.connect(real);
                TestNas second = TestNas.radius(udp.get(0), udp.get(1), udp.get(2), "sesame")) {
            for (TestNas nas : List.of(first, second)) {
                NasSession alice = nas.login("alice", "wonderland").assertOpen();
                alice.start().assertSuccess();
                assertThat(real.connect().abort(alice.id()).isSuccess()).isTrue();
                alice.awaitDisconnect().assertHas(Avps.USER_NAME, "alice");
            }
        }
    }

    private static List<InetSocketAddress> freeUdpAddresses() throws IOException {
        InetAddress loopback = InetAddress.getLoopbackAddress();
        try (DatagramSocket a = new DatagramSocket(0, loopback);
                DatagramSocket b = new DatagramSocket(0, loopback);
                DatagramSocket c = new DatagramSocket(0, loopback)) {
            return Stream.of(a, b, c)
                    .map(socket -> new InetSocketAddress(loopback, socket.getLocalPort()))
                    .toList();
        }
    }
}

package org.diameterjca.draft14;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.testing.HexMessages.bytes;
import static org.diameterjca.core.testing.HexMessages.hex;
import static org.diameterjca.draft14.DraftPacket.number;
import static org.diameterjca.draft14.DraftPacket.text;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.InvalidAnswerException;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.api.value.AccountingRecordType;
import org.diameterjca.core.Node;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.core.testing.TestKeys;
import org.junit.jupiter.api.Test;

/** Secure proxying, with every hop in the draft's format. */
class SignaturesTest {
    private static final String NAS = "nas.example.net";
    private static final String HOME = "aaa.example.com";
    private final TestKeys keys = TestKeys.shared();
    private final DraftSimulation world = new DraftSimulation();
    private Node client;
    private DraftPeer atClient;
    private DraftPeer atHome;

    SignaturesTest() {
        world.zero = TestKeys.validTime();
    }

    private String signing(String host) {
        return keys.settings(host) + " secureRealm.h.realm=example.com secureRealm.h.servers=" + HOME
                + " secureKnownCertificates=" + keys.certificate(HOME, TestKeys.Kind.P256) + " ";
    }

    private Node home(String more) throws Exception {
        return world.server(keys.settings(HOME) + " secureRealm.v.realm=example.net " + more);
    }

    private static Request record() {
        return AccountingRequest.builder()
                .userName(DraftSimulation.ALICE)
                .accountingRecordType(AccountingRecordType.STOP_RECORD)
                .accountingRecordNumber(1)
                .accountingInputOctets(1000)
                .build();
    }

    /** The test plays a proxy that knows only the draft. */
    private void startAroundProxy() throws Exception {
        home("");
        world.expectDials(1);
        client = world.start(
                NAS,
                DraftSimulation.KEY + signing(NAS) + "applications=1 acct:1"
                        + DraftSimulation.peer("proxy.example.net", 1)
                        + DraftSimulation.route("example.com", "", "proxy"));
        atClient = world.accept("proxy.example.net", 1);
        assertThat(atClient.greet(1, 5).copy(258)).isEqualTo(number(258, 1) + number(258, 2) + number(258, 5));
        atHome = world.open("proxy.example.net", DraftSimulation.PORT, 1, 5);
    }

    private static String withoutProtection(DraftPacket packet) {
        return packet.items().stream()
                .filter(item -> item.vendor() != 0 || item.code() < 259 || item.code() > 262)
                .map(DraftPacket::padded)
                .collect(Collectors.joining());
    }

    /** With another Identifier. Returns the request as the proxy saw it. */
    private String proxy(UnaryOperator<String> onRequest, UnaryOperator<String> onAnswer) {
        DraftPacket request = atClient.read();
        String seen = withoutProtection(request);
        DraftPacket answer = atHome.write(atHome.seal(~request.identifier(), onRequest.apply(seen)))
                .read();
        atClient.write(atClient.seal(request.identifier(), onAnswer.apply(withoutProtection(answer))));
        return seen;
    }

    @Test
    void aLoginAndARecordPassAPlainProxyThatSeesNoPassword() throws Exception {
        startAroundProxy();
        for (Request request : List.of(DraftSimulation.login(), record())) {
            CompletableFuture<Answer> answer = world.send(client, request);
            assertThat(proxy(same -> same, same -> same)).doesNotContain(hex("wonderland".getBytes(UTF_8)));
            assertThat(SimulatedNode.resultOf(answer)).isEqualTo(2001);
            assertThat(world.lastServed().signatures().orElseThrow().signers()).containsExactly(NAS);
            assertThat(answer.join().signatures().orElseThrow().signers()).containsExactly(HOME);
        }
    }

    @Test
    void thatProxyCantChangeABillOrAVerdict() throws Exception {
        startAroundProxy();
        world.send(client, record());
        proxy(request -> request.replace(number(42, 1000), number(42, 9000)), same -> same);
        assertThat(world.lastServed().get(Avps.ACCOUNTING_INPUT_OCTETS)).isEqualTo(1000);

        CompletableFuture<Answer> inflated = world.send(client, record());
        proxy(request -> request.replace("00000000000003e8", "0000000000002328"), same -> same);
        assertThat(world.served).hasSize(1);
        assertThat(inflated.handle((answer, failure) -> answer != null && answer.isSuccess()))
                .isCompletedWithValue(false);

        CompletableFuture<Answer> wrong =
                world.send(client, DraftSimulation.login().with(Avps.USER_PASSWORD.of(bytes("00"))));
        proxy(same -> same, answer -> answer.replace(number(268, 12), number(268, 0)));
        assertThat(SimulatedNode.failureOf(wrong)).isInstanceOf(InvalidAnswerException.class);
    }

    @Test
    void oneOfOurRelaysCarriesSignaturesBothWays() throws Exception {
        Node home = home("peer.r.host=relay.example.org" + DraftSimulation.route("example.net", "", "r"));
        world.start(
                "relay.example.org",
                DraftSimulation.listen(1)
                        + DraftSimulation.KEY
                        + DraftSimulation.peer(HOME, DraftSimulation.PORT)
                        + DraftSimulation.route("example.com", "relay", "aaa"));
        client = world.serve(
                world.start(NAS, DraftSimulation.KEY + signing(NAS) + DraftSimulation.peer("relay.example.org", 1)),
                "1:274");
        world.advance(SimulatedNode.SETTLING);
        assertThat(SimulatedNode.resultOf(world.send(client, DraftSimulation.login())))
                .isEqualTo(2001);
        assertThat(world.lastServed().signatures().orElseThrow().signers()).containsExactly(NAS);

        CompletableFuture<Answer> aborted = world.send(
                home,
                Request.builder(1, 274)
                        .add(Avps.DESTINATION_HOST, NAS)
                        .add(Avps.DESTINATION_REALM, "example.net")
                        .build());
        assertThat(SimulatedNode.resultOf(aborted)).isEqualTo(2001);
        assertThat(aborted.join().signatures().orElseThrow().signers()).containsExactly(NAS);
    }

    @Test
    void aFirstHopSignsForANasThatKnowsOnlyTheDraft() throws Exception {
        String hop = "proxy.example.org";
        home("peer.p.host=" + hop + " secureRealm.v.firstHops=" + hop);
        world.start(
                hop,
                DraftSimulation.listen(1) + DraftSimulation.KEY + signing(hop) + "secureSignFor=" + NAS
                        + DraftSimulation.peer(HOME, DraftSimulation.PORT)
                        + DraftSimulation.route("example.com", "relay", "aaa"));
        world.advance(SimulatedNode.SETTLING);
        DraftPeer nas = world.open("nas@example.net", 1, 1, 5);
        DraftPacket answer =
                nas.ask(265, nas.login("s", DraftSimulation.ALICE, "wonderland") + nas.hidden(text(31, "555-0100")));
        assertThat(List.of(answer.command(), answer.result())).containsExactly(266, 0);
        assertThat(answer.items()).allMatch(item -> item.vendor() == 0);
        assertThat(nas.ask(
                                271,
                                text(263, "s")
                                        + text(1, DraftSimulation.ALICE)
                                        + number(480, 2)
                                        + number(485, 0)
                                        + text(481, "adif"))
                        .result())
                .isZero();
        assertThat(world.served)
                .hasSize(2)
                .allMatch(
                        request -> request.signatures().orElseThrow().signers().equals(List.of(hop)));
    }
}

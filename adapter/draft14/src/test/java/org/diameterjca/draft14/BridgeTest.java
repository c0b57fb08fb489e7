package org.diameterjca.draft14;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.testing.HexMessages.bytes;
import static org.diameterjca.draft14.DraftPacket.V;
import static org.diameterjca.draft14.DraftPacket.avp;
import static org.diameterjca.draft14.DraftPacket.data;
import static org.diameterjca.draft14.DraftPacket.text;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.ProxyInfo;
import org.diameterjca.api.Request;
import org.diameterjca.api.eap.DiameterEapRequest;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.api.value.AccountingRecordType;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.Node;
import org.diameterjca.core.testing.SimulatedNode;
import org.junit.jupiter.api.Test;

/** A node between the two wires. */
class BridgeTest {
    private final DraftSimulation world = new DraftSimulation();

    @Test
    void aDraftClientReachesAnRfcServerAndIsReachedBack() throws Exception {
        Node home = world.serve(
                world.start(
                        "aaa.example.com",
                        "originRealm=example.org acceptPeers=* listen=tcp://127.0.0.1:3868 peer.b.host=b.example.net"
                                + DraftSimulation.route("example.net", "", "b")),
                "1:265 1:275");
        world.start(
                "b.example.net",
                DraftSimulation.listen(DraftSimulation.PORT) + DraftSimulation.KEY
                        + "peer.h.host=aaa.example.com peer.h.uri=aaa://127.0.0.1:3868"
                        + DraftSimulation.route("example.org", "relay", "h"));
        world.advance(SimulatedNode.SETTLING);
        DraftPeer nas = world.nas();
        DraftPacket answer = nas.ask(265, nas.login("s", "alice@example.org", "wonderland"));
        assertThat(List.of(answer.result(), answer.text(264))).containsExactly(0, "aaa.example.com@example.org");
        assertThat(world.lastServed().avps()).allMatch(avp -> avp.vendorId() == 0);

        assertThat(SimulatedNode.resultOf(world.send(
                        home,
                        Request.builder(1, 274)
                                .add(Avps.SESSION_ID, "s")
                                .add(Avps.DESTINATION_HOST, "nas.example.net")
                                .add(Avps.DESTINATION_REALM, "example.net")
                                .build())))
                .isEqualTo(2001);
        assertThat(nas.read().command()).isEqualTo(274);
        assertThat(nas.ask(275, text(263, "s") + text(269, answer.text(264))).result())
                .isZero();
        assertThat(world.lastServed().get(Avps.DESTINATION_HOST)).isEqualTo("aaa.example.com");
    }

    @Test
    void anRfcClientReachesADraftServer() throws Exception {
        world.expectDials(1);
        world.start(
                "b.example.org",
                "listen=tcp://127.0.0.1:3868" + DraftSimulation.KEY + DraftSimulation.peer("aaa.example.com", 1)
                        + DraftSimulation.route("example.com", "relay", "aaa"));
        DraftPeer home = world.acceptAndGreet("aaa.example.com", 1, 1, 5);
        Node nas = world.start(
                "nas.example.net", "applications=1 5 acct:1 peer.b.host=b.example.org peer.b.uri=aaa://127.0.0.1:3868");
        world.advance(SimulatedNode.SETTLING);

        Avp proxyInfo = Avps.PROXY_INFO.of(ProxyInfo.builder()
                .proxyHost("p.example.net")
                .proxyState(bytes("01"))
                .build());
        CompletableFuture<Answer> login =
                world.send(nas, DraftSimulation.login().plus(proxyInfo));
        DraftPacket aar = home.read();
        assertThat(aar.codes()).containsExactly(256, 263, 264, 401, 1, 2, 33);
        assertThat(aar.items())
                .filteredOn(item -> item.vendor() != 0)
                .isNotEmpty()
                .allMatch(item -> item.flags() == V);
        home.write(home.message(aar.identifier(), 267, aar.copy(263, 33) + text(18, "token?")));
        assertThat(SimulatedNode.resultOf(login)).isEqualTo(1001);
        assertThat(login.join().avps()).contains(proxyInfo, Avps.REPLY_MESSAGE.of("token?"));

        CompletableFuture<Answer> eap = world.send(
                nas,
                DiameterEapRequest.builder()
                        .userName(DraftSimulation.ALICE)
                        .eapPayload(new byte[0])
                        .build());
        home.answer(home.read(), 269, 0, data(402, "0101000501"));
        assertThat(SimulatedNode.resultOf(eap)).isEqualTo(1001);
        eap = world.send(
                nas,
                DiameterEapRequest.builder()
                        .userName(DraftSimulation.ALICE)
                        .eapPayload(new byte[0])
                        .build());
        home.answer(home.read(), 269, 0, data(402, "04010004"));
        assertThat(SimulatedNode.resultOf(eap)).isEqualTo(4001);

        CompletableFuture<Answer> record = world.send(
                nas,
                AccountingRequest.builder()
                        .destinationRealm("example.com")
                        .accountingRecordType(AccountingRecordType.STOP_RECORD)
                        .accountingRecordNumber(1)
                        .accountingInputOctets((2L << 32) + 5)
                        .build());
        DraftPacket acr = home.read();
        assertThat(List.of(acr.number(42), acr.number(52), acr.text(269))).containsExactly(5, 2, "@example.com");
        home.answer(acr, 272, 0, "");
        assertThat(SimulatedNode.resultOf(record)).isEqualTo(2001);
    }

    @Test
    void betweenTwoOfOurNodesNothingIsLost() throws Exception {
        world.serve(world.server(""), "1:274");
        Node client = world.start(
                "nas.example.net",
                DraftSimulation.KEY + "applications=1" + DraftSimulation.peer("aaa.example.com", DraftSimulation.PORT));
        world.advance(SimulatedNode.SETTLING);
        world.bean = request -> request.answer(ResultCode.LIMITED_SUCCESS)
                .add(Avps.AUTH_GRACE_PERIOD, ofSeconds(3))
                .add(Avps.EAP_MASTER_SESSION_KEY, new byte[64])
                .build();
        Request request = client.originator()
                .complete(DraftSimulation.login().plus(Avps.AUTHORIZATION_LIFETIME.of(ofSeconds(9))));
        CompletableFuture<Answer> answer = client.originator().send(request, ofSeconds(1));
        world.simulation.loop().settle();
        assertThat(world.lastServed()
                        .without(Avps.OC_SUPPORTED_FEATURES)
                        .withIds(0, world.lastServed().endToEndId()))
                .isEqualTo(request);
        assertThat(answer.getNow(null).avps())
                .containsAll(world.bean.apply(request).avps());

        world.bean = asr -> asr.answer(ResultCode.UNKNOWN_SESSION_ID).build();
        assertThat(SimulatedNode.resultOf(world.send(
                        client,
                        Request.builder(1, 274)
                                .add(Avps.DESTINATION_HOST, "aaa.example.com")
                                .add(Avps.DESTINATION_REALM, "example.com")
                                .build())))
                .isEqualTo(5002);
    }
}

package org.diameterjca.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.e2e.E2eSimulation.HOME;
import static org.diameterjca.e2e.E2eSimulation.NAS;
import static org.diameterjca.e2e.E2eSimulation.PROXY;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.ErrorAnswerException;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.api.Signatures;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.nasreq.AbortSessionRequest;
import org.diameterjca.api.status.NodeStatus;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.routing.inbound.ProxyTransaction;
import org.diameterjca.core.testing.ScriptedPeer;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.core.testing.TestKeys;
import org.junit.jupiter.api.Test;

/** Honest nodes: clients, servers, first hops and proxies that countersign. */
class PolicyTest {
    private static final String FIRST_HOP = "route.r.action=relay secureSignFor=box.example.net";
    private static final String BOX = "box.example.net";

    private final E2eSimulation net = new E2eSimulation();

    private static boolean isSigned(Message message) {
        return message.avps().stream().anyMatch(DishonestProxy.code(DishonestProxy.SIGNATURE));
    }

    private static Request fromBox() {
        return E2eSimulation.login()
                .sessionId("box;1")
                .destinationRealm("example.com")
                .add(Avps.ORIGIN_HOST, BOX)
                .add(Avps.ORIGIN_REALM, "example.net")
                .build();
    }

    @Test
    void beansGetPlainMessagesAndMayAskWhoSigned() {
        Answer answer = net.start("", "").exchange(E2eSimulation.login().build());

        Signatures signatures = AaRequest.from(net.lastServed()).signatures().orElseThrow();
        assertThat(signatures.signers()).containsExactly(NAS);
        assertThat(signatures.time()).isEqualTo(net.zero);
        assertThat(signatures.signedBy(NAS))
                .contains(Avps.NAS_PORT.of(7L), Avps.USER_PASSWORD.parse(E2eSimulation.PASSWORD));
        assertThat(signatures.signedBy(PROXY)).isEmpty();
        assertThat(signatures.signerOf(Avps.USER_NAME)).contains(NAS);
        assertThat(signatures.signerOf(Avps.ROUTE_RECORD)).isEmpty();
        assertThat(answer.signatures().orElseThrow().signerOf(Avps.RESULT_CODE)).contains(HOME);
        for (Message message : List.of(net.lastServed(), answer)) {
            assertThat(message.avps()).noneMatch(avp -> avp.isProtected() || avp.vendorId() != 0);
        }
        assertThat(net.lastServed().without(Avps.NAS_PORT).signatures()).isEmpty();
        assertThat(net.home.status().answers())
                .extracting(NodeStatus.AnswerCount::count)
                .containsExactly(1L);
    }

    @Test
    void neverLeavesMessagesAlone() {
        net.start("secureRealm.home.policy=never", "secureRealm.visited.policy=never");
        Request login = net.send(E2eSimulation.login().build());

        assertThat(DishonestProxy.stripped(login)).isEqualTo(login);
        assertThat(net.toNas(net.toHome(login)).join().signatures()).isEmpty();
        assertThat(net.lastServed().signatures()).isEmpty();
    }

    @Test
    void aServerWithNeverStillServesAClientThatHasBegunToSign() {
        assertThat(net.start("", "secureRealm.visited.policy=never")
                        .exchange(E2eSimulation.login().build())
                        .signatures())
                .isPresent();
    }

    @Test
    void sensitiveProtectsPasswordsAndRecordsAlone() {
        net.start("secureRealm.home.policy=sensitive", "secureRealm.visited.policy=Sensitive");
        Request harmless = E2eSimulation.login().remove(Avps.USER_PASSWORD).build();

        assertThat(net.exchange(E2eSimulation.login().build()).signatures()).isPresent();
        assertThat(net.exchange(E2eSimulation.record()).signatures()).isPresent();
        assertThat(net.exchange(harmless).signatures()).isEmpty();
        assertThat(net.served).hasSize(3);
        net.assertRefused(DishonestProxy.stripped(net.send(E2eSimulation.record())), 5005, "has no Digital-Signature");

        net.answerWith(ResultCode.SUCCESS, Avp.of(16, 311, false, new byte[8]));
        assertThat(net.exchange(harmless).get(Avps.ERROR_MESSAGE)).contains("The answer must be encrypted");
    }

    @Test
    void aDecoratedNaiGetsNoKeysInTheClear() {
        net.start(
                "secureRealm.home.policy=sensitive",
                "secureRealm.visited.policy=sensitive peer.next.host=next.example.edu route.on.realm=example.edu"
                        + " route.on.action=relay route.on.peers=next");
        ScriptedPeer next = net.connect(net.home, "next.example.edu");
        Avp key = Avp.of(16, 311, false, new byte[8]);
        AaRequest.Builder login = E2eSimulation.login().remove(Avps.USER_PASSWORD);

        net.answerWith(ResultCode.SUCCESS, key);
        Answer ofBean =
                net.exchange(login.userName("example.com!alice@example.com").build());
        E2eSimulation.tell(
                net.atHome,
                net.send(login.userName("example.edu!alice@example.com").build()));
        Request relayed = (Request) next.only();
        E2eSimulation.tell(
                next,
                relayed.answer(ResultCode.SUCCESS)
                        .add(Avps.ORIGIN_HOST, "next.example.edu")
                        .add(Avps.ORIGIN_REALM, "example.edu")
                        .add(key)
                        .build());

        assertThat(net.lastServed().get(Avps.USER_NAME)).isEqualTo("alice@example.com");
        assertThat(relayed.get(Avps.USER_NAME)).isEqualTo("alice@example.edu");
        assertThat(List.of(ofBean, (Answer) net.atHome.only())).allSatisfy(answer -> {
            assertThat(answer.avps()).doesNotContain(key);
            assertThat(answer.get(Avps.ERROR_MESSAGE)).contains("The answer must be encrypted");
        });
    }

    @Test
    void theMostExactRealmWins() {
        net.start(
                "secureRealm.any.realm=* secureRealm.any.policy=never secureRealm.com.realm=*.com"
                        + " secureRealm.com.servers=x.com",
                "");
        Request record = E2eSimulation.record();

        assertThat(DishonestProxy.text(net.send(record))).contains(HOME);
        assertThat(DishonestProxy.text(net.send(record.with(Avps.DESTINATION_REALM.of("Other.COM")))))
                .contains("x.com");
        assertThat(isSigned(net.send(record.with(Avps.DESTINATION_REALM.of("example.edu")))))
                .isFalse();
    }

    @Test
    void aProxyMayChangeWhatThePolicyLeavesUnsigned() {
        net.start("secureRealm.home.signedAvps=Accounting-Input-Octets", "secureRealm.visited.signedAvps=363");

        Answer answer = net.toHome(net.send(E2eSimulation.record()).with(Avps.ACCOUNTING_OUTPUT_OCTETS.of(5L)));

        assertThat(net.toNas(answer).join().isSuccess()).isTrue();
        Signatures signatures = net.lastServed().signatures().orElseThrow();
        assertThat(signatures.signerOf(Avps.ACCOUNTING_INPUT_OCTETS)).contains(NAS);
        assertThat(signatures.signerOf(Avps.ACCOUNTING_OUTPUT_OCTETS)).isEmpty();
    }

    @Test
    void aServerRefusesAClientThatSignsTooLittle() {
        net.start("secureRealm.home.signedAvps=NAS-Port", "secureRealm.visited.signedAvps=Accounting-Input-Octets");

        net.assertRefused(net.send(E2eSimulation.record()), 5008, "Accounting-Input-Octets must be signed");
    }

    @Test
    void aRelaysProtocolErrorNeedsNoSignatureAndCarriesNothingElse() {
        Request login = net.start("", "").send(E2eSimulation.login().build());
        Answer error = login.answer(ResultCode.UNABLE_TO_DELIVER)
                .add(Avps.ORIGIN_HOST, PROXY)
                .add(Avps.FILTER_ID, "open")
                .build();

        assertThat(SimulatedNode.failureOf(net.toNas(error)))
                .isInstanceOfSatisfying(ErrorAnswerException.class, failure -> {
                    assertThat(failure.answer().resultCode()).isEqualTo(ResultCode.UNABLE_TO_DELIVER);
                    assertThat(failure.answer().has(Avps.FILTER_ID)).isFalse();
                });
    }

    @Test
    void eachServerOfARealmCanDecrypt() throws IOException {
        Path both = Files.writeString(
                net.keys.file("both.pem"),
                Files.readString(net.keys.certificate(HOME, TestKeys.Kind.P256))
                        + Files.readString(net.keys.certificate("aaa2.example.com", TestKeys.Kind.P256)));
        net.start("secureRealm.home.servers=aaa.example.com aaa2.example.com secureKnownCertificates=" + both, "");
        assertThat(net.exchange(E2eSimulation.login().build()).get(Avps.ORIGIN_HOST))
                .isEqualTo(HOME);

        net.home = net.serving(net.node("aaa2.example.com", "secureRealm.v.realm=example.net", ""));
        net.atHome = net.connect(net.home, PROXY);

        assertThat(net.exchange(E2eSimulation.login().build()).get(Avps.ORIGIN_HOST))
                .isEqualTo("aaa2.example.com");
        assertThat(net.lastServed().has(Avps.USER_PASSWORD)).isTrue();
        net.assertRefused(net.send(E2eSimulation.login().destinationHost(HOME).build()), 5003, "not aaa2.example.com");
    }

    @Test
    void theVendorIsASetting() {
        net.start("secureVendorId=99", "secureVendorId=99");
        Request login = net.send(E2eSimulation.login().build());

        assertThat(login.avps()).extracting(Avp::vendorId).containsOnly(0L, 99L);
        assertThat(net.toNas(net.toHome(login)).join().isSuccess()).isTrue();
    }

    @Test
    void aFirstHopSignsAndEncryptsForItsNas() {
        net.start(FIRST_HOP, "secureRealm.visited.firstHops=nas.example.net");
        ScriptedPeer box = net.connect(net.nas, BOX);

        E2eSimulation.tell(box, fromBox());
        Request signed = (Request) net.atNas.only();
        E2eSimulation.tell(net.atNas, net.toHome(signed));

        Answer answer = (Answer) box.only();
        assertThat(answer.isSuccess()).isTrue();
        assertThat(DishonestProxy.stripped(answer)).isEqualTo(answer);
        assertThat(DishonestProxy.text(signed)).doesNotContain(E2eSimulation.PASSWORD);
        assertThat(net.lastServed().get(Avps.ORIGIN_HOST)).isEqualTo(BOX);
        assertThat(net.lastServed().signatures().orElseThrow().signers()).containsExactly(NAS);

        E2eSimulation.tell(box, fromBox());
        E2eSimulation.tell(net.atNas, DishonestProxy.stripped(net.toHome((Request) net.atNas.only())));
        assertThat(((Answer) box.only()).resultCode()).isEqualTo(ResultCode.UNABLE_TO_DELIVER);
    }

    @Test
    void aFirstHopMustBeTrustedAsOne() {
        net.start(FIRST_HOP, "");
        E2eSimulation.tell(net.connect(net.nas, BOX), fromBox());

        net.assertRefused((Request) net.atNas.only(), 5003, "nas.example.net may not sign for box.example.net");
    }

    @Test
    void aFirstHopCannotSignForAnotherRealmsHost() {
        net.start(FIRST_HOP, "secureRealm.visited.firstHops=nas.example.net secureRealm.bank.realm=bank.example");
        ScriptedPeer box = net.connect(net.nas, BOX);

        E2eSimulation.tell(box, fromBox().with(Avps.ORIGIN_HOST.of("nas.east.bank.example")));
        net.assertRefused((Request) net.atNas.only(), 5003, "may not sign for nas.east.bank.example");

        E2eSimulation.tell(box, fromBox().with(Avps.ORIGIN_HOST.of("box.hosting.example")));
        assertThat(net.toHome((Request) net.atNas.only()).isSuccess()).isTrue();
    }

    @Test
    void aFirstHopVerifiesTheServersRequestsForItsNas() {
        net.start(
                FIRST_HOP,
                "secureRealm.visited.firstHops=nas.example.net peer.p.host=proxy.example.org route.r.realm=*"
                        + " route.r.action=send route.r.peers=p");
        ScriptedPeer box = net.connect(net.nas, BOX);
        CompletableFuture<Answer> outcome = net.home.send(
                AbortSessionRequest.builder()
                        .sessionId("box;1")
                        .destinationHost(BOX)
                        .destinationRealm("example.net")
                        .build(),
                Duration.ofSeconds(5));
        Request abort = (Request) net.atHome.only();

        E2eSimulation.tell(net.atNas, DishonestProxy.stripped(abort));
        assertThat(((Answer) net.atNas.only()).resultCode()).isEqualTo(ResultCode.MISSING_AVP);
        E2eSimulation.tell(net.atNas, abort);
        Request plain = (Request) box.only();
        E2eSimulation.tell(
                box,
                plain.answer(ResultCode.SUCCESS)
                        .add(Avps.ORIGIN_HOST, BOX)
                        .add(Avps.ORIGIN_REALM, "example.net")
                        .build());
        E2eSimulation.tell(net.atHome, net.atNas.only());

        assertThat(DishonestProxy.stripped(plain)).isEqualTo(plain);
        assertThat(outcome.getNow(null).signatures().orElseThrow().signers()).containsExactly(NAS);
    }

    @Test
    void anInjectedRequestIsSigned() {
        net.start("", "secureRealm.visited.firstHops=nas.example.net");
        net.outcome = net.nas.inject(fromBox(), "a gateway");

        assertThat(net.toNas(net.toHome((Request) net.atNas.only())).join().isSuccess())
                .isTrue();
        assertThat(net.lastServed().signatures()).isPresent();
    }

    private Node broker(String action) {
        net.start("secureRealm.home.nextHops=broker.example.org", "");
        return net.node(
                "broker.example.org",
                "peer.p.host=far.example.org route.r.realm=example.com route.r.peers=p secureRealm.v.realm=example.net"
                        + " secureRealm.h.realm=example.com secureRealm.h.servers=aaa.example.com"
                        + " secureRealm.h.countersign=true route.r.action="
                        + action,
                "");
    }

    private Answer through(Node broker) {
        ScriptedPeer near = net.connect(broker, PROXY);
        ScriptedPeer far = net.connect(broker, "far.example.org");
        E2eSimulation.tell(near, net.send(E2eSimulation.login().build()));
        Request onward = (Request) far.only();
        assertThat(DishonestProxy.text(onward)).doesNotContain(E2eSimulation.PASSWORD);
        E2eSimulation.tell(far, net.toHome(onward));
        return net.toNas((Answer) near.only()).join();
    }

    @Test
    void aRelayCountersignsBothWays() {
        Answer answer = through(broker("relay"));

        assertThat(net.lastServed().signatures().orElseThrow().signers()).containsExactly(NAS, "broker.example.org");
        assertThat(answer.signatures().orElseThrow().signers()).containsExactly(HOME, "broker.example.org");
    }

    @Test
    void whatAProxyBeanAddsIsSignedInItsName() {
        Node broker = broker("proxy");
        broker.handlers()
                .bind(List.of(SimulatedNode.inTransit(
                        Application.parse("1"), HandlerBinding.ANY_COMMAND, "the proxy", transaction -> {
                            assertThat(transaction
                                            .request()
                                            .signatures()
                                            .orElseThrow()
                                            .signers())
                                    .containsExactly(NAS);
                            ProxyTransaction transit = broker.transit(transaction);
                            transit.forward(transaction.request().plus(Avps.CONNECT_INFO.of("roaming")), new byte[] {1})
                                    .thenAccept(answer -> transit.answer(answer.plus(Avps.FILTER_ID.of("guests"))));
                        })));

        Answer answer = through(broker);

        Signatures signatures = net.lastServed().signatures().orElseThrow();
        assertThat(signatures.signedBy("broker.example.org")).containsExactly(Avps.CONNECT_INFO.of("roaming"));
        assertThat(signatures.signerOf(Avps.USER_PASSWORD)).contains(NAS);
        assertThat(answer.signatures().orElseThrow().signerOf(Avps.FILTER_ID)).contains("broker.example.org");
    }

    @Test
    void aProxyCountersignsNoForgery() {
        Node broker = broker("relay");
        ScriptedPeer near = net.connect(broker, PROXY);
        ScriptedPeer far = net.connect(broker, "far.example.org");
        Request record = net.send(E2eSimulation.record());

        E2eSimulation.tell(near, record.plus(Avps.FILTER_ID.of("open")));
        assertThat(((Answer) near.only()).resultCode()).isEqualTo(ResultCode.AVP_NOT_ALLOWED);
        assertThat(far.drain()).isEmpty();

        E2eSimulation.tell(near, record);
        E2eSimulation.tell(far, net.toHome((Request) far.only()).plus(Avps.FILTER_ID.of("open")));
        assertThat(((Answer) near.only()).get(Avps.ERROR_MESSAGE)).contains("Filter-Id must be signed");
    }
}

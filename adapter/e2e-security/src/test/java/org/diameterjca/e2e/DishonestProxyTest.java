package org.diameterjca.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.e2e.DishonestProxy.change;
import static org.diameterjca.e2e.DishonestProxy.code;
import static org.diameterjca.e2e.DishonestProxy.countersign;
import static org.diameterjca.e2e.DishonestProxy.edit;
import static org.diameterjca.e2e.DishonestProxy.remove;
import static org.diameterjca.e2e.DishonestProxy.resign;
import static org.diameterjca.e2e.DishonestProxy.withP;
import static org.diameterjca.e2e.E2eSimulation.HOME;
import static org.diameterjca.e2e.E2eSimulation.NAS;
import static org.diameterjca.e2e.E2eSimulation.PROXY;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Message;
import org.diameterjca.api.NoRouteException;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.nasreq.Passwords;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.testing.ScriptedPeer;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.core.testing.TestKeys;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The proxy has a valid certificate of the same authority as its victims. */
class DishonestProxyTest {
    private static final Avp INFLATED = Avps.ACCOUNTING_INPUT_OCTETS.of(9_000_000L);
    private static final String MISMATCH = "The signature of nas.example.net doesn't match";
    private static final String VIA_PROXY = "secureRealm.home.nextHops=proxy.example.org";

    private final E2eSimulation net = new E2eSimulation();
    private final Path proxyKey = net.keys.certificate(PROXY, TestKeys.Kind.P256);

    private Request record() {
        return net.start("", "").send(E2eSimulation.record());
    }

    @Test
    void itChangesAnAvp() {
        Request record = record();

        net.assertRefused(change(record, INFLATED), 5004, MISMATCH);
        assertThat(net.toHome(record).isSuccess())
                .as("the true record, after the false one")
                .isTrue();
    }

    @Test
    void itRemovesAnAvp() {
        net.assertRefused(remove(record(), avp -> avp.is(Avps.ACCOUNTING_OUTPUT_OCTETS)), 5004, MISMATCH);
    }

    @Test
    void itReordersAvps() {
        net.assertRefused(edit(record(), avps -> Collections.swap(avps, 1, 2)), 5004, MISMATCH);
    }

    @Test
    void itChangesAnyOneOctetOfSignedData() {
        Request record = net.start(
                        "secureSendCertificate=false",
                        "secureKnownCertificates=" + net.keys.certificate(NAS, TestKeys.Kind.P256))
                .send(E2eSimulation.record());
        Request bare = record.without(Avps.OC_SUPPORTED_FEATURES);
        int at = 20;
        for (Avp avp : bare.avps()) {
            for (int i = at + (avp.vendorId() == 0 ? 8 : 12); i < at + avp.length(); i++) {
                byte[] octets = bare.encode();
                octets[i] ^= 1;
                assertThat(net.toHome((Request) Message.decode(octets))
                                .resultCode()
                                .code())
                        .isIn(5003, 5004);
            }
            at += (avp.length() + 3) & ~3;
        }
        for (int i : new int[] {7, 11, 19}) {
            byte[] octets = bare.encode();
            octets[i] ^= 2;
            net.assertRefused((Request) Message.decode(octets), 5004, MISMATCH);
        }
        assertThat(net.served).isEmpty();
        assertThat(net.toHome(bare).isSuccess()).isTrue();
    }

    @Test
    void itSignsAgainInAnyName() {
        Request inflated = change(record(), INFLATED);
        Request asItself = change(inflated, Avps.ORIGIN_HOST.of(PROXY));
        Path selfMade = new TestKeys().certificate(NAS, TestKeys.Kind.P256);

        net.assertRefused(
                resign(inflated, PROXY, proxyKey, HOME), 5003, "proxy.example.org may not sign for nas.example.net");
        net.assertRefused(
                resign(asItself, PROXY, proxyKey, HOME),
                5003,
                "may not sign for proxy.example.org of realm example.net");
        net.assertRefused(
                resign(change(asItself, Avps.ORIGIN_REALM.of("example.org")), PROXY, proxyKey, HOME),
                5003,
                "No secureRealm");
        net.assertRefused(
                resign(inflated, NAS, proxyKey, HOME),
                5003,
                "the certificate names [proxy.example.org], not nas.example.net");
        net.assertRefused(resign(inflated, NAS, selfMade, HOME), 5003, "The signer nas.example.net is not trusted");
        assertThat(net.toHome(resign(inflated, NAS, net.keys.certificate(NAS, TestKeys.Kind.P256), HOME))
                        .isSuccess())
                .as("the same forgery with the true key")
                .isTrue();
    }

    @Test
    void itStripsTheSignature() {
        Request record = record();

        net.assertRefused(remove(record, code(DishonestProxy.SIGNATURE)), 5005, "has no Digital-Signature");
        net.assertRefused(DishonestProxy.stripped(record), 5005, "has no Digital-Signature");
        net.assertRefused(
                DishonestProxy.stripped(record).with(Avps.ORIGIN_REALM.of("example.org")), 5003, "No secureRealm");
        net.assertRefused(DishonestProxy.stripped(record).without(Avps.ORIGIN_REALM), 5003, "No secureRealm");
    }

    @Test
    void itClearsPBits() {
        Request record = record();

        net.assertRefused(
                edit(record, avps -> avps.replaceAll(avp -> avp.is(Avps.ACCOUNTING_INPUT_OCTETS) ? INFLATED : avp)),
                5004,
                MISMATCH);
        net.assertRefused(
                edit(record, avps -> avps.replaceAll(avp -> withP(avp, false))),
                5003,
                "The Next-Hop of nas.example.net is []");
    }

    @ParameterizedTest
    @ValueSource(strings = {"all", "Accounting-Input-Octets"})
    void itAddsAnUnsignedTwin(String signedAvps) {
        Request record = net.start(
                        "secureRealm.home.signedAvps=" + signedAvps, "secureRealm.visited.signedAvps=" + signedAvps)
                .send(E2eSimulation.record());
        String twin = "Accounting-Input-Octets is signed by nas.example.net, and has another copy that is unsigned";

        net.assertRefused(edit(record, avps -> avps.add(1, INFLATED)), 5008, twin);
        net.assertRefused(record.plus(INFLATED), 5008, twin);
        net.assertRefused(record.plus(withP(INFLATED, true)), 5008, "has the P bit, but no signature follows it");
    }

    @Test
    void itAddsAnUnsignedAvpOrATwinOfAnEncryptedOne() {
        Request login = net.start("", "").send(E2eSimulation.login().build());

        net.assertRefused(login.plus(Avps.FILTER_ID.of("open")), 5008, "Filter-Id must be signed");
        net.assertRefused(
                login.plus(Avps.USER_PASSWORD.parse("guess")), 5008, "User-Password is signed by nas.example.net");
    }

    @Test
    void itCountersignsATwinOrWhatOnlyTheOriginMaySay() {
        Request record = net.start(VIA_PROXY, "").send(E2eSimulation.record());

        net.assertRefused(
                countersign(record, PROXY, proxyKey, HOME, INFLATED), 5008, "has another copy from proxy.example.org");
        net.assertRefused(
                countersign(record, PROXY, proxyKey, HOME, Avps.USER_PASSWORD.parse("x")),
                5008,
                "must be signed by nas.example.net");
        assertThat(net.toHome(countersign(record, PROXY, proxyKey, HOME, Avps.CLASS.parse("fee")))
                        .isSuccess())
                .isTrue();
    }

    @Test
    void itCutsItselfIntoThePath() {
        net.assertRefused(
                countersign(record(), PROXY, proxyKey, HOME),
                5003,
                "The Next-Hop of nas.example.net is [aaa.example.com], not proxy.example.org");
    }

    /** The attack of the draft's section 4.2. */
    @Test
    void itTakesAnotherProxysPlaceOrLeavesItOut() {
        Request record =
                net.start("secureRealm.home.nextHops=broker.example.org", "").send(E2eSimulation.record());

        net.assertRefused(
                countersign(record, PROXY, proxyKey, HOME), 5003, "is [broker.example.org], not proxy.example.org");
        net.assertRefused(record, 5003, "is [broker.example.org], not aaa.example.com");
    }

    @Test
    void itReplaysARequest() {
        Request record = record();
        assertThat(net.toHome(record).isSuccess()).isTrue();

        net.assertRefused(record, 5003, "It is a replay");
        net.assertRefused(record.withIds(9, record.endToEndId() + 1), 5004, MISMATCH);
        net.simulation.loop().advance(Duration.ofSeconds(121));
        net.assertRefused(record.asRetransmitted(), 5003, "is more than 120s from this node's time");
        assertThat(net.served).hasSize(1);
    }

    @Test
    void itSwapsAnswers() {
        Answer granted = net.toHome(net.start("", "").send(E2eSimulation.login().build()));
        Request wrong = net.send(E2eSimulation.login().userPassword("guess").build());

        net.assertRefused(
                granted.withIds(wrong.hopByHopId(), wrong.endToEndId()),
                "The signature of aaa.example.com doesn't match");
    }

    @Test
    void itSwapsAnswersWithTheSameIdentifiers() {
        Request first =
                net.start("", "").send(E2eSimulation.login().sessionId("s").build());
        Answer granted = net.toHome(first);
        Request second = net.send(E2eSimulation.login()
                .sessionId("s")
                .userPassword("guess")
                .build()
                .withIds(0, first.endToEndId())
                .asRetransmitted());

        assertThat(second.endToEndId()).isEqualTo(granted.endToEndId());
        net.assertRefused(
                granted.withIds(second.hopByHopId(), second.endToEndId()), "It is the answer to another request");
    }

    /** The nonce alone would not stop this. */
    @Test
    void itBorrowsTheNonceForARequestOfItsOwnAndPassesThatAnswerBack() {
        Request login = net.start(VIA_PROXY, "secureRealm.visited.realm=*")
                .send(E2eSimulation.login().build());
        Request own = change(change(login, Avps.ORIGIN_HOST.of(PROXY)), Avps.ORIGIN_REALM.of("example.org"));

        net.assertRefused(resign(own, PROXY, proxyKey, HOME), 5004, "The Envelope was made for another message");
        Answer granted = net.toHome(resign(remove(own, code(DishonestProxy.ENVELOPE)), PROXY, proxyKey, HOME));
        assertThat(granted.isSuccess()).isTrue();
        net.assertRefused(countersign(granted, PROXY, proxyKey, NAS), "It is the answer to another request");
    }

    private Answer rejection() {
        net.answerWith(ResultCode.AUTHENTICATION_REJECTED);
        return net.toHome(net.send(E2eSimulation.login().build()));
    }

    @Test
    void itForgesAnswers() {
        net.start("", "");
        Avp success = Avps.RESULT_CODE.of(ResultCode.SUCCESS);

        net.assertRefused(change(rejection(), success), "doesn't match");
        net.assertRefused(
                DishonestProxy.stripped(change(rejection(), success)),
                "It has no Digital-Signature. It claims the result 2001");
        net.assertRefused(
                DishonestProxy.stripped(change(rejection(), success)).asError(), "It has no Digital-Signature");
        net.assertRefused(edit(rejection(), avps -> avps.add(1, success)), "Result-Code is signed by aaa.example.com");
        net.assertRefused(
                resign(change(rejection(), success), PROXY, proxyKey, NAS),
                "proxy.example.org may not sign the answer");
        net.assertRefused(
                resign(change(rejection(), Avps.ORIGIN_HOST.of(PROXY)), PROXY, proxyKey, NAS),
                "may not sign the answer");
    }

    @Test
    void itCantMakeTheServerSignTheRefusalOfATrueRecord() {
        net.start("", "allowedRealms=example.net");
        for (Avp spoiler : List.of(Avp.of(284, 0, true, new byte[0]), Avps.ROUTE_RECORD.of("far.example.edu"))) {
            Request record = net.send(E2eSimulation.record());

            net.assertRefused(
                    net.toHome(record.plus(spoiler)), "It has no Digital-Signature. It claims the result 500");
            assertThat(net.toHome(record).isSuccess()).isTrue();
        }
    }

    @Test
    void theClientLearnsWhyItsRequestWasRefused() {
        net.assertRefused(net.toHome(change(record(), INFLATED)), "It claims the result 5004: " + MISMATCH);
    }

    @Test
    void itNeverSeesAPasswordOrAKey() {
        net.start("", "")
                .answerWith(
                        ResultCode.SUCCESS, Avp.of(16, 311, false, "the session key".getBytes(StandardCharsets.UTF_8)));
        Request login = net.send(E2eSimulation.login().build());
        Answer answer = net.toHome(login);

        assertThat(DishonestProxy.text(login)).contains("alice@example.com").doesNotContain(E2eSimulation.PASSWORD);
        assertThat(DishonestProxy.text(answer)).doesNotContain("the session key");
        assertThat(Passwords.verify(AaRequest.from(net.lastServed()), E2eSimulation.PASSWORD))
                .isTrue();
        assertThat(DishonestProxy.text(net.toNas(answer).join())).contains("the session key");
    }

    @Test
    void aRefusalDoesNotRepeatThePassword() {
        net.start("", "secureRealm.visited.encryptedAvps=none").handler = transaction ->
                transaction.refuse(new InvalidMessageException(
                        ResultCode.INVALID_AVP_VALUE, "too short", Avps.USER_PASSWORD.parse(E2eSimulation.PASSWORD)));

        Answer answer = net.toHome(net.send(E2eSimulation.login().build()));

        assertThat(DishonestProxy.text(answer)).contains("too short").doesNotContain(E2eSimulation.PASSWORD);
    }

    @Test
    void itAsksTheHomeServerToPassTheDecryptedRequestToItsAccomplice() {
        net.start("", "peer.a.host=friend.example.org route.r.realm=example.org route.r.action=relay route.r.peers=a");
        ScriptedPeer accomplice = net.connect(net.home, "friend.example.org");

        Answer answer = net.toHome(
                net.send(E2eSimulation.login().build()).plus(Avps.DESTINATION_HOST.of("friend.example.org")));

        assertThat(accomplice.drain()).isEmpty();
        assertThat(answer.isSuccess()).isTrue();
    }

    @Test
    void nothingIsEncryptedForAHostOutsideTheRealm() {
        net.start("secureKnownCertificates=" + proxyKey, "");

        CompletableFuture<Answer> outcome =
                net.nas.send(E2eSimulation.login().destinationHost(PROXY).build(), Duration.ofSeconds(1));

        assertThat(net.atNas.drain()).isEmpty();
        assertThat(SimulatedNode.failureOf(outcome))
                .isInstanceOf(NoRouteException.class)
                .hasMessageContaining("names no host of realm example.com");
    }

    @Test
    void aFirstHopSignsNothingThatTheProxySends() {
        net.start(
                "route.r.action=relay secureSignFor=*.example.net secureRealm.own.realm=example.net"
                        + " secureRealm.own.policy=never",
                "");
        ScriptedPeer other = net.connect(net.nas, "other.example.org");

        E2eSimulation.tell(other, DishonestProxy.stripped(change(net.send(E2eSimulation.record()), INFLATED)));

        assertThat(net.atNas.only().avps()).noneMatch(code(DishonestProxy.SIGNATURE));
    }

    @Test
    void itsJunkGetsARefusalAndNeverAnInternalError() {
        Request login = net.start(VIA_PROXY, "secureRealm.visited.realm=*")
                .send(E2eSimulation.login().build());
        Request own = change(change(login, Avps.ORIGIN_HOST.of(PROXY)), Avps.ORIGIN_REALM.of("example.org"));
        Random random = new Random(7);
        for (int round = 0; round < 150; round++) {
            int victim = new int[] {260, 261, 262, 264, 290, 291}[round % 6];
            Request base = victim == 260 || victim == 264 || victim == 290 ? resign(own, PROXY, proxyKey, HOME) : own;
            byte[] data = DishonestProxy.first(base, victim).data();
            data[random.nextInt(Math.min(data.length, 300))] = (byte) random.nextInt();
            Request junk = change(
                    base,
                    DishonestProxy.own(
                            victim, random.nextBoolean() ? data : Arrays.copyOf(data, random.nextInt(data.length))));

            assertThat(net.toHome(base == own ? resign(junk, PROXY, proxyKey, HOME) : junk)
                            .resultCode()
                            .code())
                    .isIn(5003, 5004, 5005, 5014);
        }
        assertThat(net.served).isEmpty();
    }

    @Test
    void moreThanEightSignaturesAreRefusedUnread() {
        Request record = record();

        net.assertRefused(
                edit(
                        record,
                        avps -> avps.addAll(
                                Collections.nCopies(8, DishonestProxy.first(record, DishonestProxy.SIGNATURE)))),
                5004,
                "more than 8 signatures");
    }
}

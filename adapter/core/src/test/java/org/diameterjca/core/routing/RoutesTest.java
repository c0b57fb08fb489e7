package org.diameterjca.core.routing;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.testing.HexMessages.aaa;
import static org.diameterjca.core.testing.HexMessages.avp;
import static org.diameterjca.core.testing.HexMessages.message;
import static org.diameterjca.core.testing.RelayedMessages.login;
import static org.diameterjca.core.testing.RelayedMessages.reply;
import static org.diameterjca.core.testing.RelayedMessages.resultOf;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;
import org.diameterjca.api.OverloadException;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.core.testing.DialAttempt;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.ScriptedHomeServers;
import org.diameterjca.core.testing.ScriptedPeer;
import org.diameterjca.core.testing.SimulatedNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which peer a request goes to (RFC 6733 sections 2.7 and 6.1). */
class RoutesTest {
    private static final String RELAY = "route.home.action=relay ";

    @ParameterizedTest
    @CsvSource({
        "home, 1, 1",
        "HOME, 4, 2",
        "a.home, 1, 3",
        "x.b.a.home, 1, 4",
        "a.home, 4, 3",
        "elsewhere, 1, 5",
        "myhome, 1, 5"
    })
    void theLongestRealmWinsThenTheApplication(String realm, int application, int server) {
        SimulatedNode simulated = new SimulatedNode("""
            route.any.realm=* route.any.peers=p5 route.home.realm=home route.home.peers=p1
            route.credit.realm=home route.credit.applications=4 route.credit.peers=p2
            route.below.realm=*.home route.below.peers=p3 route.deep.realm=*.a.home route.deep.peers=p4
            peer.p1.host=p1.net peer.p2.host=p2.net peer.p3.host=p3.net peer.p4.host=p4.net peer.p5.host=p5.net\
            """);
        List<ScriptedPeer> peers = IntStream.rangeClosed(1, 5)
                .mapToObj(i -> simulated.open("p" + i + ".net", avp(258, 1) + avp(258, 4)))
                .toList();
        simulated.send(
                Request.builder(application, 999)
                        .add(Avps.DESTINATION_REALM, realm)
                        .build(),
                ofSeconds(1));
        for (int i = 1; i <= 5; i++) {
            assertThat(peers.get(i - 1).drain()).hasSize(i == server ? 1 : 0);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "alice@home, home",
        "a@b@HOME, HOME",
        "other.net!bob@home, home",
        "@home, home",
        "al@b\u00fccher.example, xn--bcher-kva.example"
    })
    void theRealmComesFromTheUserName(String user, String realm) {
        Request request = new SimulatedNode("")
                .node()
                .originator()
                .complete(AaRequest.builder().userName(user).build());
        assertThat(request.get(Avps.DESTINATION_REALM)).isEqualTo(realm);
    }

    @ParameterizedTest
    @ValueSource(strings = {"alice", "alice@", "alice@a b", "alice@a..b"})
    void aUserNameWithoutARealmIsNoDestination(String user) {
        assertThat(SimulatedNode.failureOf(new SimulatedNode("")
                        .send(AaRequest.builder().userName(user).build(), ofSeconds(1))))
                .hasMessageContaining("Destination-Realm");
    }

    /** The names are those of RFC 5729 figure 2. */
    @ParameterizedTest
    @CsvSource({
        "z.example.com, x.example.com!h.example.com!username@z.example.com, "
                + "h.example.com!username@x.example.com, x.example.com",
        "x.example.com, h.example.com!username@x.example.com, username@h.example.com, h.example.com",
        "z.example.com, z.example.com!h.example.com!username@z.example.com, username@h.example.com, h.example.com"
    })
    void aDecoratedNameLosesThisRealm(String own, String user, String nextUser, String nextRealm) {
        ScriptedHomeServers homes = new ScriptedHomeServers(
                1, "originRealm=" + own + " route.any.realm=* route.any.action=relay route.any.peers=h1");
        homes.nas.send(login(1, own, avp(1, user)));
        Request sent = homes.server(1).expect(HexMessages.AAR);
        assertThat(sent.getAll(Avps.USER_NAME)).containsExactly(nextUser);
        assertThat(sent.getAll(Avps.DESTINATION_REALM)).containsExactly(nextRealm);
    }

    @Test
    void aNameIsLeftAloneInTransitAndWhereItIsNotDecorated() {
        ScriptedHomeServers homes = new ScriptedHomeServers(1, RELAY);
        homes.nas.send(login(1, "home", avp(1, "x.example.com!bob@home")));
        assertThat(homes.server(1).only().get(Avps.USER_NAME)).isEqualTo("x.example.com!bob@home");
        assertThat(homes.nas.ask(login(2, "example", avp(1, "wow!bob@example"))).get(Avps.ORIGIN_HOST))
                .isEqualTo("b.example");
    }

    @Test
    void weightsShareTheLoadAndTheStandbyGetsNone() {
        ScriptedHomeServers homes = new ScriptedHomeServers(3, RELAY + "route.home.peers=h1+h2 h3 peer.h1.weight=3");
        Map<Integer, Long> counts = IntStream.range(0, 2000)
                .mapToObj(i -> homes.serve(login(i, "home", "")))
                .collect(Collectors.groupingBy(server -> server, Collectors.counting()));
        assertThat(counts).containsOnlyKeys(1, 2);
        assertThat(counts.get(1))
                .as("three quarters, within four standard deviations")
                .isBetween(1422L, 1578L);
    }

    @Test
    void twoAgentsChooseTheSameServerForASession() {
        ScriptedHomeServers one = new ScriptedHomeServers(3, RELAY + "route.home.peers=h1+h2+h3");
        ScriptedHomeServers other = new ScriptedHomeServers(3, RELAY + "route.home.peers=h3+h1+h2");
        for (int i = 0; i < 50; i++) {
            assertThat(other.serve(login(1000 + i, "s" + i, "home", ""))).isEqualTo(one.serve(login(i, "home", "")));
        }
    }

    @Test
    void aFullWindowSpillsAndTheSessionStaysWhereItWent() {
        ScriptedHomeServers homes = new ScriptedHomeServers(2, RELAY + "route.home.peers=h1 h2 peer.h1.window=1");
        homes.nas.send(login(1, "home", ""));
        Message held = homes.server(1).only();
        assertThat(homes.serve(login(2, "spilled", "home", ""))).isEqualTo(2);
        homes.server(1).send(reply(held, "h1.home", 2001, ""));
        homes.nas.only();

        assertThat(homes.serve(login(3, "home", ""))).isEqualTo(1);
        assertThat(homes.serve(login(4, "spilled", "home", ""))).isEqualTo(2);
        assertThat(homes.serve(message(0xc0, 275, 1, 5, avp(263, "spilled") + avp(283, "home"))))
                .isEqualTo(2);
        assertThat(homes.serve(login(6, "spilled", "home", "")))
                .as("after its STR")
                .isEqualTo(1);
    }

    @Test
    void aSessionDoesNotSpillToAServerThatLacksIt() {
        ScriptedHomeServers homes = new ScriptedHomeServers(2, RELAY + "route.home.peers=h1 h2 peer.h1.window=1");
        homes.serve(login(1, "kept", "home", ""));
        homes.nas.send(login(2, "home", ""));
        assertThat(resultOf(homes.nas.ask(login(3, "kept", "home", "")))).isEqualTo(3004);
        assertThat(homes.server(2).drain()).isEmpty();
    }

    @Test
    void whenEveryWindowIsFullTheRequestIsRefusedAtOnce() {
        ScriptedHomeServers homes =
                new ScriptedHomeServers(2, RELAY + "route.home.peers=h1 h2 peer.h1.window=1 peer.h2.window=1");
        homes.send();
        homes.send();
        assertThat(SimulatedNode.failureOf(homes.send()))
                .isInstanceOf(OverloadException.class)
                .hasMessageContaining("h1.home, h2.home");
        assertThat(resultOf(homes.nas.ask(login(1, "home", "")))).isEqualTo(3004);
        homes.simulated.advance(ofSeconds(10));
        assertThat(homes.send()).as("timeouts free the windows").isNotDone();
    }

    @Test
    void aWindowIsAlsoBoundedInOctets() {
        ScriptedHomeServers homes = new ScriptedHomeServers(1, "");
        Request large = AaRequest.builder()
                .destinationRealm("home")
                .addClass(new byte[1_000_000])
                .build();
        long taken = IntStream.range(0, 80)
                .filter(i -> !homes.simulated.send(large, ofSeconds(1)).isDone())
                .count();
        long octets = Math.max(8 << 20, Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 32));
        assertThat(taken * 1_000_000).isBetween(octets - 20_000, octets + 1_000_000);
    }

    @Test
    void eachUriOfAPeerIsTriedInTurn() {
        SimulatedNode simulated = new SimulatedNode(
                "peer.a.host=a.example peer.a.uri=aaa://127.0.0.1:2 aaa://127.0.0.1:1 aaa://127.0.0.2:1");
        CompletableFuture<Answer> login = simulated.login();
        DialAttempt silent = simulated.dials.remove();
        simulated.advance(ofMillis(3334));
        assertThat(silent.isCancelled())
                .as("after its third of capabilitiesTimeout")
                .isTrue();
        ScriptedPeer peer = simulated.openDial("a.example");
        peer.send(aaa(peer.only(), 2001, ""));
        assertThat(SimulatedNode.resultOf(login)).isEqualTo(2001);
    }

    @Test
    void aWaitingRequestTakesWhicheverPeerIsReadyFirst() {
        SimulatedNode simulated =
                new SimulatedNode(SimulatedNode.dialled("one.example") + SimulatedNode.dialled("two.example"));
        simulated.advance(SimulatedNode.SETTLING);
        simulated.login();
        simulated.dials.remove();
        simulated.openDial("two.example").expect(HexMessages.AAR);
    }

    @Test
    void aLocalRouteGivesAnotherRealmToTheOwnHandlers() {
        ScriptedHomeServers homes = new ScriptedHomeServers(1, "route.home.action=local");
        assertThat(homes.nas.ask(login(1, "home", "")).isSuccess()).isTrue();
    }

    @Test
    void onlyARequestWithTheTBitOrACompletedOneKeepsItsEndToEndId() {
        ScriptedHomeServers homes = new ScriptedHomeServers(1, "");
        Request request = homes.simulated
                .node()
                .originator()
                .complete(AaRequest.builder().destinationRealm("home").build());
        homes.simulated.node().originator().send(request, ofSeconds(1));
        homes.simulated.send(request.asRetransmitted(), ofSeconds(1));
        homes.simulated.send(request, ofSeconds(1));
        assertThat(homes.server(1).drain())
                .map(sent -> sent.endToEndId() == request.endToEndId())
                .containsExactly(true, true, false);
    }

    @Test
    void anInjectedRequestGoesToAHandlerOrARealmOrGetsItsRefusal() {
        ScriptedHomeServers homes = new ScriptedHomeServers(1, "");
        List<CompletableFuture<Answer>> answers = Stream.of("al@example", "al@home", "al@nowhere")
                .map(user -> homes.simulated
                        .node()
                        .inject(AaRequest.builder().userName(user).build(), "a gateway"))
                .toList();
        Message sent = homes.server(1).only();
        assertThat(sent.has(Avps.ROUTE_RECORD)).isFalse();
        homes.server(1).send(reply(sent, "h1.home", 4001, ""));
        assertThat(answers).map(SimulatedNode::resultOf).containsExactly(2001, 4001, 3002);
    }

    @Test
    void aFullSessionTableForgetsTheLeastRecentlyUsed() {
        ScriptedHomeServers homes = new ScriptedHomeServers(2, RELAY + "route.home.peers=h1 h2 maxSessions=100");
        homes.server(1).reset();
        for (int i = 0; i < 5000; i++) {
            homes.serve(login(i, i % 10 == 0 ? "busy" : "s" + i, "home", ""));
        }
        homes.revive(1);
        assertThat(Stream.of("busy", "s4999", "s4901", "s1").map(session -> homes.serve(login(1, session, "home", ""))))
                .containsExactly(2, 2, 2, 1);
    }
}

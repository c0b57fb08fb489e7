package org.diameterjca.core.routing;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.testing.HexMessages.answerTo;
import static org.diameterjca.core.testing.HexMessages.avp;
import static org.diameterjca.core.testing.HexMessages.hex;
import static org.diameterjca.core.testing.HexMessages.message;
import static org.diameterjca.core.testing.HexMessages.origin;
import static org.diameterjca.core.testing.RelayedMessages.login;
import static org.diameterjca.core.testing.RelayedMessages.proxyInfo;
import static org.diameterjca.core.testing.RelayedMessages.reply;
import static org.diameterjca.core.testing.RelayedMessages.resultOf;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.ErrorAnswerException;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.ScriptedHomeServers;
import org.diameterjca.core.testing.ScriptedPeer;
import org.diameterjca.core.testing.SimulatedNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** RFC 6733 sections 6.1.8 and 6.12 to 6.14, and RFC 7075. The peer h1 redirects. */
class RedirectTest {
    private final ScriptedHomeServers homes = new ScriptedHomeServers(
            3,
            "route.home.action=relay route.home.peers=h1 route.new.realm=new route.new.peers=h3 "
                    + "route.other.realm=other route.other.action=relay route.other.peers=h1");

    private static String to(String host, int usage) {
        return avp(292, "aaa://" + host + ":1") + avp(261, usage) + avp(262, 20);
    }

    @Test
    void anAgentNamesItsHostsWithUsageAndTime() {
        ScriptedPeer nas = new ScriptedHomeServers(
                        0,
                        "route.home.action=redirect route.home.redirectTo=aaa://h1.home "
                                + "aaas://h2.home;transport=sctp route.home.redirectUsage=all-realm "
                                + "route.home.redirectCacheTime=1m")
                .nas;
        Answer answer = nas.ask(login(4, "home", proxyInfo("p.example", "x")));
        assertThat(hex(answer.encode()))
                .isEqualTo(message(
                        0x60,
                        265,
                        1,
                        4,
                        avp(263, "s4")
                                + avp(268, 3006)
                                + origin("b.example")
                                + avp(292, "aaa://h1.home:3868;transport=tcp")
                                + avp(292, "aaas://h2.home;transport=sctp")
                                + avp(261, 2)
                                + avp(262, 60)
                                + proxyInfo("p.example", "x")));
    }

    @Test
    void anAgentNamesRealms() {
        Answer answer = new ScriptedHomeServers(0, "route.home.action=redirect route.home.redirectTo=new newer")
                .nas.ask(login(4, "home", ""));
        assertThat(hex(answer.encode()))
                .isEqualTo(message(
                        0x60,
                        265,
                        1,
                        4,
                        avp(263, "s4")
                                + avp(268, 3011)
                                + origin("b.example")
                                + avp(620, 0, "6e6577")
                                + avp(620, 0, "6e65776572")));
    }

    /**
     * The four digits say who gets a request of the same session, user and realm; of the same user; of the same
     * realm; of another realm.
     */
    @ParameterizedTest
    @CsvSource({"0, 1111", "1, 2111", "2, 2221", "3, 2221", "4, 2222", "5, 2222", "6, 2211"})
    void eachUsageCoversItsRequestsUntilTheCacheTimeEnds(int usage, String servers) {
        homes.nas.send(login(1, "s", "home", avp(1, "al")));
        homes.answer(3006, to("h2.home", usage));
        assertThat(homes.answer(2001, "")).isEqualTo(2);
        assertThat(resultOf(homes.nas.only())).isEqualTo(2001);

        homes.simulated.advance(ofSeconds(19));
        List<String> later = List.of(
                login(2, "s", "home", avp(1, "al")),
                login(3, "home", avp(1, "al")),
                login(4, "home", avp(1, "bo")),
                login(5, "other", avp(1, "bo")));
        assertThat(later.stream().map(request -> "" + homes.serve(request)).collect(Collectors.joining()))
                .isEqualTo(servers);
        homes.simulated.advance(ofSeconds(1));
        assertThat(later).map(homes::serve).containsOnly(1);
    }

    @ParameterizedTest
    @CsvSource({"2, true", "3, false", "4, false", "5, true"})
    void someUsagesCoverOtherApplications(int usage, boolean covered) {
        SimulatedNode simulated = new SimulatedNode("route.r.realm=home route.r.peers=agent peer.agent.host=agent.net");
        ScriptedPeer agent = simulated.open("agent.net", avp(258, -1));
        ScriptedPeer server = simulated.open("h.example", avp(258, 1) + avp(258, 4));
        simulated.send(AaRequest.builder().destinationRealm("home").build(), ofSeconds(1));
        agent.send(reply(agent.only(), "agent.net", 3006, to("h.example", usage)));
        server.send(reply(server.only(), "h.example", 2001, ""));
        simulated.send(
                Request.builder(4, 272).add(Avps.DESTINATION_REALM, "home").build(), ofSeconds(1));
        (covered ? server : agent).expect(272);
    }

    @Test
    void aSessionsRedirectComesBeforeItsRealms() {
        homes.nas.send(login(1, "s", "home", ""));
        homes.answer(3006, to("h3.home", 1));
        homes.answer(2001, "");
        homes.nas.send(login(2, "home", ""));
        homes.answer(3006, to("h2.home", 2));
        homes.answer(2001, "");
        homes.nas.drain();
        assertThat(homes.serve(login(3, "s", "home", ""))).isEqualTo(3);
        assertThat(homes.serve(login(4, "home", ""))).isEqualTo(2);
    }

    @Test
    void aRedirectDrawsNoTrafficFromAnotherPeer() {
        homes.nas.send(login(1, "home", ""));
        homes.answer(3006, to("h2.home", 4));
        homes.answer(2001, "");
        homes.simulated.send(AaRequest.builder().destinationRealm("new").build(), ofSeconds(1));
        assertThat(homes.answer(2001, "")).isEqualTo(3);
    }

    @Test
    void anUnreachableHostLeavesTheCacheAndTheNextOneIsTried() {
        homes.nas.send(login(1, "home", ""));
        homes.answer(3006, to("h2.home", 2));
        homes.answer(2001, "");
        homes.server(2).reset();
        homes.nas.send(login(2, "home", ""));
        assertThat(homes.answer(3006, avp(292, "aaa://h2.home") + avp(292, "aaa://h3.home")))
                .isEqualTo(1);
        assertThat(homes.answer(2001, "")).isEqualTo(3);
        homes.nas.drain();
        homes.revive(2);
        assertThat(homes.serve(login(3, "home", ""))).isEqualTo(1);
    }

    @Test
    void anAdmittedHostIsDialledAndLeftWhenTheRedirectExpires() {
        CompletableFuture<Answer> login = homes.send();
        homes.answer(3006, to("new.example", 2));
        ScriptedPeer server = homes.simulated.openDial("new.example");
        server.send(reply(server.only(), "new.example", 2001, ""));
        assertThat(SimulatedNode.resultOf(login)).isEqualTo(2001);
        for (int i = 0; i < 4; i++) {
            server.ask(HexMessages.SAMPLE_DWR);
            homes.simulated.advance(ofSeconds(20));
        }
        Request dpr = server.expect(HexMessages.DPR);
        assertThat(dpr.get(Avps.DISCONNECT_CAUSE).code()).isEqualTo(2);
        server.send(answerTo(dpr, "new.example"));
        homes.simulated.advance(SimulatedNode.TC.multipliedBy(2));
        assertThat(homes.simulated.dials).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "aaa://evil.net:1",
                "aaa://127.0.0.1:1",
                "aaa://b.example:1",
                "aaas://new.example:1",
                "aaa://new.example:1;protocol=radius",
                "aaa://a.example:1",
                "aaa://h1.home:1",
                "nonsense"
            })
    void aRedirectThatPolicyOrThePathForbidsGoesBack(String uri) {
        homes.nas.send(login(1, "home", ""));
        homes.answer(3006, avp(292, uri));
        assertThat(resultOf(homes.nas.only())).isEqualTo(3006);
        assertThat(homes.simulated.dials).isEmpty();
    }

    @Test
    void aRequestForTheRedirectingHostGetsTheNewHostsName() {
        homes.nas.send(login(1, "home", avp(293, "h1.home")));
        homes.answer(3006, to("h2.home", 0));
        assertThat(homes.server(2).only().getAll(Avps.DESTINATION_HOST)).containsExactly("h2.home");
    }

    @Test
    void aClientFollowsARealmRedirectAndCachesIt() {
        CompletableFuture<Answer> login = homes.simulated.send(
                AaRequest.builder()
                        .destinationRealm("home")
                        .destinationHost("h1.home")
                        .build(),
                ofSeconds(9));
        homes.answer(3011, avp(620, "nowhere") + avp(620, "new") + avp(261, 3) + avp(262, 20));
        Message sent = homes.server(3).only();
        assertThat(sent.getAll(Avps.DESTINATION_REALM)).containsExactly("new");
        assertThat(sent.has(Avps.DESTINATION_HOST)).isFalse();
        homes.server(3).send(reply(sent, "h3.home", 2001, ""));
        assertThat(SimulatedNode.resultOf(login)).isEqualTo(2001);
        homes.send();
        assertThat(homes.server(3).only().get(Avps.DESTINATION_REALM)).isEqualTo("new");
        assertThat(homes.serve(login(1, "home", "")))
                .as("a relayed request keeps its realm")
                .isEqualTo(1);
    }

    @Test
    void aRelayPassesARealmRedirectBack() {
        homes.nas.send(login(1, "home", ""));
        homes.answer(3011, avp(620, "other"));
        assertThat(resultOf(homes.nas.only())).isEqualTo(3011);
    }

    @Test
    void redirectsInACircleEnd() {
        CompletableFuture<Answer> login = homes.send();
        for (int i = 0; i < 9; i++) {
            homes.answer(3011, avp(620, "home"));
        }
        assertThat(SimulatedNode.failureOf(login))
                .isInstanceOf(ErrorAnswerException.class)
                .hasMessageContaining("3011");
    }
}

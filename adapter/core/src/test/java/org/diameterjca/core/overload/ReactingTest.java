package org.diameterjca.core.overload;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.diameterjca.core.testing.HexMessages.avp;
import static org.diameterjca.core.testing.HexMessages.hex;
import static org.diameterjca.core.testing.RelayedMessages.login;
import static org.diameterjca.core.testing.RelayedMessages.reply;
import static org.diameterjca.core.testing.RelayedMessages.resultOf;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;
import org.diameterjca.api.OverloadException;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.value.Drmp;
import org.diameterjca.core.testing.ScriptedHomeServers;
import org.diameterjca.core.testing.SimulatedNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** RFC 7683 sections 5.2.1.3, 5.2.2, 6.3 and 10. */
class ReactingTest {
    private static final int HOST = 0;
    private static final int REALM = 1;
    private static final String DOIC = avp(621, 0, avp(622, 0, "0000000000000001"));

    private ScriptedHomeServers homes =
            new ScriptedHomeServers(2, "watchdogInterval=1h route.home.action=relay route.home.peers=h1");

    private static String report(long number, int type, int percentage, int seconds) {
        return DOIC
                + avp(
                        623,
                        0,
                        avp(624, 0, "%016x".formatted(number))
                                + avp(626, type)
                                + avp(627, percentage)
                                + avp(625, seconds));
    }

    /** Lets h1 answer with these AVPs, each to a request that was sent before the first of them. */
    private void hear(String... reports) {
        Stream.of(reports).forEach(report -> homes.send());
        List<Message> sent = homes.server(1).drain();
        for (int i = 0; i < reports.length; i++) {
            homes.server(1).send(reply(sent.get(i), "h1.home", 2001, reports[i]));
        }
    }

    private boolean isHeldBack(Request request) {
        CompletableFuture<Answer> login = homes.simulated.send(request, ofSeconds(1));
        if (login.isDone()) {
            assertThat(SimulatedNode.failureOf(login)).isInstanceOf(OverloadException.class);
            return true;
        }
        homes.answer(2001, "");
        return false;
    }

    private int heldBackOfAHundred() {
        return (int) IntStream.range(0, 100)
                .filter(i ->
                        isHeldBack(AaRequest.builder().destinationRealm("home").build()))
                .count();
    }

    @Test
    void ownRequestsAnnounceDoic() {
        homes.send();
        assertThat(hex(homes.server(1).only().encode())).endsWith(DOIC);
    }

    @ParameterizedTest
    @CsvSource({"0, 30, 30", "1, 75, 75", "0, 100, 100", "0, 0, 0", "0, 101, 0", "2, 50, 0"})
    void theAskedShareIsHeldBack(int type, int percentage, int held) {
        hear(report(1, type, percentage, 10));
        assertThat(heldBackOfAHundred()).isEqualTo(held);
    }

    @ParameterizedTest
    @CsvSource({"0, true", "1, false"})
    void aRealmReportSparesRequestsForAHost(int type, boolean held) {
        hear(report(1, type, 100, 10));
        assertThat(isHeldBack(AaRequest.builder()
                        .destinationRealm("home")
                        .destinationHost("h1.home")
                        .build()))
                .isEqualTo(held);
        assertThat(isHeldBack(AaRequest.builder()
                        .destinationRealm("home")
                        .destinationHost("h2.home")
                        .build()))
                .isFalse();
    }

    @Test
    void lowPrioritiesGoFirst() {
        hear(report(1, HOST, 40, 10));
        Map<Integer, Integer> held = new TreeMap<>();
        for (int i = 0; i < 1200; i++) {
            int priority = List.of(14, 10, 10, 1).get(i % 4);
            held.merge(
                    priority,
                    isHeldBack(AaRequest.builder()
                                    .destinationRealm("home")
                                    .add(Avps.DRMP, Drmp.of(priority))
                                    .build())
                            ? 1
                            : 0,
                    Integer::sum);
        }
        assertThat(held.get(14)).isCloseTo(300, within(3));
        assertThat(held.get(10)).isCloseTo(180, within(6));
        assertThat(held.get(1)).isZero();
    }

    @Test
    void requestsAreDivertedWhereThereIsAnotherServer() {
        homes = new ScriptedHomeServers(2, "route.home.action=relay route.home.peers=h1 h2");
        hear(report(1, HOST, 30, 10));
        assertThat(IntStream.range(0, 100).filter(i -> homes.serve(login(i, "home", DOIC)) == 2))
                .hasSize(30);
    }

    @ParameterizedTest
    @CsvSource({
        "5, 6, 10, 20",
        "5, 5, 10, 50",
        "5, 4, 10, 50",
        "5, 6, 0, 0",
        "-1, 0, 10, 20",
        "9223372036854775807, -9223372036854775808, 10, 20"
    })
    void onlyANewerReportCounts(long first, long second, int seconds, int held) {
        hear(report(first, HOST, 50, 10), report(second, HOST, 20, seconds), "");
        assertThat(heldBackOfAHundred()).isEqualTo(held);
    }

    @ParameterizedTest
    @CsvSource({"10, 10", "86401, 30"})
    void anExpiredReportFadesOut(int validity, int effective) {
        hear(report(1, HOST, 100, validity));
        homes.simulated.advance(ofSeconds(effective));
        assertThat(heldBackOfAHundred()).isEqualTo(100);
        homes.simulated.advance(ofMillis(2500));
        assertThat(heldBackOfAHundred()).isEqualTo(50);
        homes.simulated.advance(ofMillis(2500));
        assertThat(heldBackOfAHundred()).isZero();
    }

    @Test
    void aRelayThrottlesOnlyForClientsThatDoNotThemselves() {
        hear(report(1, REALM, 100, 10));
        assertThat(homes.serve(login(1, "home", DOIC))).isEqualTo(1);
        assertThat(resultOf(homes.nas.ask(login(2, "home", "")))).isEqualTo(5012);
    }

    @Test
    void aThrottledLoginOfTheRadiusGatewayIsNoRejection() {
        hear(report(1, HOST, 100, 10));
        CompletableFuture<Answer> answer = homes.simulated
                .node()
                .inject(AaRequest.builder().destinationRealm("home").build(), "nas");
        homes.simulated.advance(ofMillis(1));
        assertThat(SimulatedNode.resultOf(answer)).isEqualTo(3004);
    }

    @Test
    void noRealmCanThrottleAnother() {
        homes = new ScriptedHomeServers(2, "route.home.peers=h1 route.other.realm=other route.other.peers=h2");
        for (int type : List.of(HOST, REALM)) {
            homes.simulated.send(AaRequest.builder().destinationRealm("other").build(), ofSeconds(1));
            homes.server(2).send(reply(homes.server(2).only(), "h1.home", 2001, report(1, type, 100, 10)));
        }
        assertThat(heldBackOfAHundred()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"'', true, 100", "peer.h1.overloadControl=false, false, 0", "overloadControl=false, true, 0"})
    void aRelayPassesOnTheReportsOfTrustedPeers(String settings, boolean passed, int held) {
        homes = new ScriptedHomeServers(1, "route.home.action=relay " + settings);
        homes.nas.send(login(1, "home", DOIC));
        homes.answer(2001, report(1, HOST, 100, 10));
        assertThat(homes.nas.only().has(Avps.OC_OLR)).isEqualTo(passed);
        assertThat(heldBackOfAHundred()).isEqualTo(held);
    }

    /** Section 10.4, and RFC 7944 section 12.3. */
    @ParameterizedTest
    @CsvSource({"true", "false"})
    void anExcludedPeerNeitherAnnouncesDoicNorSetsPriorities(boolean trusted) {
        homes = new ScriptedHomeServers(
                1, "route.home.action=relay peer.a.host=a.example peer.a.overloadControl=" + trusted);
        homes.nas.send(login(1, "home", DOIC + avp(301, 0, "00000000")));
        Request sent = homes.server(1).expect(265);
        assertThat(List.of(sent.has(Avps.OC_SUPPORTED_FEATURES), sent.has(Avps.DRMP)))
                .containsOnly(trusted);
    }
}

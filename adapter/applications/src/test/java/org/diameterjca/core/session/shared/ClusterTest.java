package org.diameterjca.core.session.shared;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.ErrorAnswerException;
import org.diameterjca.api.NoRouteException;
import org.diameterjca.api.Request;
import org.diameterjca.api.RequestTimeoutException;
import org.diameterjca.api.Session;
import org.diameterjca.api.SessionEnd.Cause;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.value.AuthRequestType;
import org.diameterjca.api.value.AuthSessionState;
import org.diameterjca.api.value.ReAuthRequestType;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.core.session.SessionEndEvent;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.core.testing.Simulation;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Members on one grid and one virtual clock. */
class ClusterTest {
    private static final int ASR = 274;
    private static final int RAR = 258;

    private final Simulation simulation = new Simulation();
    private final Map<String, String> entries = new HashMap<>();
    private final List<SimulatedMember> members = new ArrayList<>();
    private SimulatedMember one;
    private SimulatedMember two;

    @BeforeEach
    void start() throws IOException {
        one = join(Duration.ZERO, "").connect(5);
        two = join(Duration.ZERO, "");
        advance(2);
    }

    private SimulatedMember join(Duration clockError, String settings) throws IOException {
        members.add(new SimulatedMember(simulation, entries, members.size() + 1, clockError, settings));
        return members.get(members.size() - 1);
    }

    private void advance(long seconds) {
        simulation.loop().advance(Duration.ofSeconds(seconds));
    }

    private List<SessionEndEvent> ends() {
        return members.stream().flatMap(member -> member.ends.stream()).toList();
    }

    private void assertNothingIsLeft() {
        // After a death, ended sessions stay for as long as the member might only be paused.
        advance(1000);
        assertThat(entries.keySet()).allMatch(key -> key.matches("members|hosts|listeners|(state|journal)/.*"));
    }

    private static void reply(SimulatedMember member, Request request, int result) {
        member.nas.send(HexMessages.hex(request.answer(ResultCode.of(result))
                .add(Avps.ORIGIN_HOST, "a.example")
                .add(Avps.ORIGIN_REALM, "example")
                .build()
                .encode()));
    }

    @Test
    void aSessionGoesOnAtAnotherMemberUnderTheDeadOnesName() throws IOException {
        one.login("s", "alice");
        one.die();
        advance(20);
        SimulatedMember later = join(Duration.ZERO, "").connect(5);
        assertThat(later.server.ofUser("alice")).map(Session::id).containsExactly("s");
        assertThat(later.resultOf(SimulatedMember.str("s").plus(Avps.DESTINATION_HOST.of("other.example"))))
                .isEqualTo(3002);
        assertThat(later.resultOf(SimulatedMember.str("s").plus(Avps.DESTINATION_HOST.of("M1.example"))))
                .isEqualTo(2001);
        advance(20);
        assertThat(ends()).singleElement().matches(end -> end.cause() == Cause.TERMINATED && !end.mayBeRepeat());
        assertNothingIsLeft();
    }

    @Test
    void anStrThatIsSentAgainToAnotherMemberGetsTheSameAnswerAndEndsNothing() {
        two.connect(5);
        one.login("s", "alice");
        assertThat(one.resultOf(SimulatedMember.str("s"))).isEqualTo(2001);
        assertThat(two.resultOf(SimulatedMember.str("s").asRetransmitted())).isEqualTo(2001);
        assertThat(two.resultOf(SimulatedMember.str("s"))).isEqualTo(5002);
        assertThat(ends()).hasSize(1);
        assertThat(two.login("s", "bob")).isEqualTo(2001);
        advance(20);
        assertThat(one.server.ofUser("bob")).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eachSessionExpiresOnceWhoeverOpenedIt(boolean dies) {
        IntStream.range(0, 300).forEach(n -> one.login("s" + n, "alice"));
        advance(55);
        if (dies) {
            one.die();
        }
        assertThat(ends()).isEmpty();
        advance(40);
        assertThat(ends()).hasSize(300).allMatch(end -> end.cause() == Cause.SESSION_TIMEOUT && !end.mayBeRepeat());
        assertThat(ends()).map(end -> end.session().id()).doesNotHaveDuplicates();
        assertThat(one.ends.isEmpty()).isEqualTo(dies);
        assertThat(two.server.size()).isZero();
        assertNothingIsLeft();
    }

    @Test
    void whatFellDueWhileNoMemberRanEndsWhenOneStarts() throws IOException {
        one.login("s", "alice");
        one.sessions.stop();
        two.sessions.stop();
        advance(900);
        join(Duration.ZERO, "");
        advance(20);
        assertThat(ends()).map(SessionEndEvent::cause).containsExactly(Cause.SESSION_TIMEOUT);
    }

    @Test
    void findingAndSweepingReadNoOtherSessions() throws IOException {
        IntStream.range(0, 200).forEach(n -> one.login("s" + n, "user" + n % 100));
        two.connect(5);
        advance(1);
        SimulatedMember three = join(Duration.ZERO, "").connect(5);
        advance(30);
        assertThat(three.server.ofUser("user7")).map(Session::id).containsExactlyInAnyOrder("s7", "s107");
        assertThat(three.grid.sessionsRead).isEqualTo(2);
    }

    /** A login has one write, and its STR another. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aMemberMayDieAfterAnyWrite(int writes) {
        two.connect(5);
        one.grid.writesLeft = writes;
        if (one.login("s", "alice") != 2001) {
            assertThat(two.login("s", "alice")).isEqualTo(2001);
            assertThat(two.server.ofUser("alice")).hasSize(1);
        }
        if (one.resultOf(SimulatedMember.str("s")) != 2001) {
            assertThat(two.resultOf(SimulatedMember.str("s").asRetransmitted())).isEqualTo(2001);
        }
        assertThat(one.grid.writesLeft).isZero();
        advance(400);
        assertThat(ends())
                .isNotEmpty()
                .allMatch(end -> end.terminationCause().equals(Optional.of(TerminationCause.LOGOUT)));
        assertThat(ends()).filteredOn(end -> !end.mayBeRepeat()).hasSizeLessThan(2);
        assertThat(two.ends).hasSizeLessThan(2);
        assertThat(two.server.ofUser("alice")).isEmpty();
        two.nas.close();
        two.connect(6);
        assertNothingIsLeft();
    }

    @Test
    void aWriteThatTheGridRepeatsCountsOnce() {
        one.grid.repeatsWrites = true;
        assertThat(one.login("s", "alice")).isEqualTo(2001);
        advance(3);
        assertThat(two.server.size()).isOne();
        assertThat(two.server.ofUser("alice")).hasSize(1);
        assertThat(one.resultOf(SimulatedMember.str("s"))).isEqualTo(2001);
        advance(40);
        assertThat(ends()).singleElement().matches(end -> !end.mayBeRepeat());
        assertThat(two.server.size()).isZero();
        assertNothingIsLeft();
    }

    @Test
    void ofTwoMembersThatEndASessionAtOnceOneDoes() {
        two.connect(5);
        one.login("s", "alice");
        one.grid.beforeSessionWrite = () -> two.resultOf(SimulatedMember.str("s"));
        one.resultOf(SimulatedMember.str("s"));
        advance(20);
        assertThat(one.ends).isEmpty();
        assertThat(two.ends).hasSize(1);
        assertNothingIsLeft();
    }

    @Test
    void theLoserOfTwoLoginsAtOnceLeavesTheSessionListed() {
        two.connect(5);
        one.grid.beforeSessionWrite = () -> two.login("s", "alice");
        assertThat(one.login("s", "alice")).isEqualTo(2001);
        assertThat(two.server.ofUser("alice")).hasSize(1);
        advance(80);
        assertThat(ends()).hasSize(1);
        assertNothingIsLeft();
    }

    @Test
    void anEndIsToldAgainOnlyWhenItsTellerHasDied() {
        one.slow = true;
        one.login("s", "alice");
        one.resultOf(SimulatedMember.str("s"));
        advance(100);
        assertThat(ends()).hasSize(1);
        one.die();
        advance(60);
        assertThat(two.ends)
                .singleElement()
                .matches(end -> end.mayBeRepeat() && end.session().userName().equals(Optional.of("alice")));
        assertNothingIsLeft();
    }

    @Test
    void aMemberWithNoBeanLeavesTheTellingToOneThatHas() {
        one.sessions.table().ends().unsubscribe("bean", one.listener);
        IntStream.range(0, 20).forEach(n -> one.login("s" + n, "alice"));
        one.resultOf(SimulatedMember.str("s0"));
        advance(80);
        assertThat(two.ends).hasSize(20);
        assertNothingIsLeft();
    }

    @Test
    void whileTheGridIsGoneRequestsGet3004AndNothingIsLost() {
        one.login("s", "alice");
        one.die();
        two.die();
        advance(2);
        assertThat(one.login("t", "alice")).isEqualTo(3004);
        assertThat(one.resultOf(SimulatedMember.str("s"))).isEqualTo(3004);
        assertThatThrownBy(() -> one.server.ofUser("alice")).isInstanceOf(SessionStoreException.class);
        advance(100);
        members.forEach(member -> member.grid.writesLeft = Long.MAX_VALUE);
        advance(2);
        assertThat(ends()).map(SessionEndEvent::cause).containsExactly(Cause.SESSION_TIMEOUT);
        assertThat(one.login("t", "alice")).isEqualTo(2001);
    }

    @Test
    void aMemberThatWasCutOffAndDroppedComesBackWithItsCount() {
        one.login("s", "alice");
        advance(2);
        one.login("t", "alice");
        one.die();
        advance(20);
        one.grid.writesLeft = Long.MAX_VALUE;
        advance(2);
        assertThat(members).allMatch(member -> member.server.size() == 2);
    }

    @ParameterizedTest
    @ValueSource(ints = {-3600, 3600})
    void aMemberWithAWrongClockGoesByTheClusters(int seconds) throws IOException {
        one.login("s", "alice");
        SimulatedMember wrong = join(Duration.ofSeconds(seconds), "").connect(5);
        assertThat(wrong.login("t", "alice")).isEqualTo(3004);
        assertThat(wrong.ends.remove(0).cause())
                .as("of the login that its bean had granted")
                .isEqualTo(Cause.ABORTED);
        advance(2);
        assertThat(wrong.login("t", "alice")).isEqualTo(2001);
        one.die();
        two.die();
        advance(55);
        assertThat(wrong.server.ofUser("alice")).hasSize(2);
        advance(8);
        assertThat(wrong.ends).hasSize(2);
    }

    @Test
    void maxSessionsBoundsTheWholeCluster() throws IOException {
        SimulatedMember bounded = join(Duration.ZERO, "maxSessions=3").connect(5);
        one.login("s", "alice");
        one.login("t", "alice");
        advance(2);
        assertThat(bounded.login("u", "alice")).isEqualTo(2001);
        assertThat(bounded.login("v", "alice")).isEqualTo(3004);
        bounded.resultOf(SimulatedMember.str("s"));
        assertThat(bounded.login("v", "alice")).isEqualTo(2001);
    }

    @ParameterizedTest
    @ValueSource(ints = {6, 4})
    void aRestartThatOneMemberSeesEndsOnlyTheOlderSessions(int newStateId) {
        one.login("old", "alice");
        advance(10);
        two.connect(newStateId);
        assertThat(ends()).map(SessionEndEvent::cause).containsExactly(Cause.CLIENT_RESTARTED);
        two.login("new", "alice");
        advance(1);
        assertThat(one.server.ofUser("alice")).map(Session::id).containsExactly("new");
    }

    @Test
    void aMemberWithNoWayToTheNasDisconnectsThroughOneThatHas() throws IOException {
        SimulatedMember three = join(Duration.ZERO, "");
        one.login("s", "alice");
        one.nas.close();
        three.connect(5);
        advance(2);
        CompletableFuture<Answer> result = two.server.actions().abort("s");
        advance(1);
        Request asr = three.nas.expect(ASR);
        assertThat(asr.get(Avps.ORIGIN_HOST)).isEqualTo("m3.example");
        reply(three, asr, 2001);
        advance(1);
        assertThat(SimulatedNode.resultOf(result)).isEqualTo(2001);
        assertThat(three.resultOf(SimulatedMember.str("s"))).isEqualTo(2001);
        advance(20);
        assertThat(ends()).map(SessionEndEvent::cause).containsExactly(Cause.ABORTED);
        assertNothingIsLeft();
    }

    @Test
    void failuresComeBackFromTheOtherMemberAsTheyAre() {
        one.login("s", "alice");
        CompletableFuture<Answer> busy = two.server.actions().reauthorize("s", ReAuthRequestType.AUTHORIZE_ONLY);
        advance(1);
        reply(one, one.nas.expect(RAR), 3004);
        advance(1);
        assertThat(SimulatedNode.failureOf(busy)).isInstanceOf(ErrorAnswerException.class);

        one.nas.close();
        CompletableFuture<Answer> nowhere = two.server.actions().reauthorize("s", ReAuthRequestType.AUTHORIZE_ONLY);
        advance(1);
        assertThat(SimulatedNode.failureOf(nowhere)).isInstanceOf(NoRouteException.class);
        assertThat(two.server.find("s")).isPresent();
    }

    @Test
    void anAsrThatDiesWithTheOtherMemberIsSentAgain() {
        one.login("s", "alice");
        one.die();
        CompletableFuture<Answer> result = two.server.actions().abort("s");
        advance(11);
        assertThat(SimulatedNode.failureOf(result)).isInstanceOf(RequestTimeoutException.class);
        two.connect(5);
        advance(31);
        reply(two, two.nas.expect(ASR), 2001);
        assertThat(ends()).map(SessionEndEvent::cause).containsExactly(Cause.ABORTED);
    }

    @Test
    void aWholeSessionTakesAtMostFourCallsWithAllUpkeep() {
        int before = one.grid.calls + two.grid.calls;
        for (int n = 0; n < 2000; n++) {
            one.login("s" + n, "user" + n);
            one.resultOf(SimulatedMember.str("s" + n));
            simulation.loop().advance(Duration.ofMillis(1));
        }
        advance(20);
        assertThat(entries.keySet()).noneMatch(key -> key.startsWith("session/"));
        assertThat((one.grid.calls + two.grid.calls - before) / 2000.0).isBetween(3.0, 4.0);
    }

    @Test
    void aStatelessLoginMakesNoCallAndGoesOnWithoutTheGrid() {
        one.login("s", "alice");
        one.die();
        advance(2);
        int before = one.grid.calls;
        assertThat(one.resultOf(AaRequest.builder()
                        .sessionId("t")
                        .authSessionState(AuthSessionState.NO_STATE_MAINTAINED)
                        .build()))
                .isEqualTo(2001);
        assertThat(one.login("u", "alice")).isEqualTo(3004);
        assertThat(one.grid.calls).isEqualTo(before);
    }

    /** Either side's entries may win where both have one, since the grid chooses which side merges into the other. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aMemberThatWasPausedBringsNoEndedSessionBack(boolean oldEntriesWin) {
        two.connect(5);
        IntStream.range(0, 50).forEach(n -> two.login("s" + n, "alice"));
        advance(1);
        two.pause();
        Map<String, String> oldCopy = new HashMap<>(entries);
        two.grid.entries = oldCopy;
        advance(2);
        IntStream.range(0, 40).forEach(n -> one.resultOf(SimulatedMember.str("s" + n)));
        advance(33);
        two.resume();
        assertThat(two.resultOf(authorizeOnly("s0")))
                .as("before its first heartbeat")
                .isEqualTo(3004);
        advance(12);
        assertThat(two.resultOf(authorizeOnly("s0"))).as("on its own copy").isEqualTo(3004);
        oldCopy.forEach(oldEntriesWin ? entries::put : entries::putIfAbsent);
        two.grid.entries = entries;
        advance(6);
        for (SimulatedMember member : List.of(one, two)) {
            assertThat(member.server.find("s0")).isEmpty();
            assertThat(member.server.ofUser("alice")).hasSize(10);
            assertThat(member.server.size()).isEqualTo(10);
        }
        assertNothingIsLeft();
        assertThat(ends()).map(end -> end.session().id()).hasSize(50).doesNotHaveDuplicates();
    }

    private static Request authorizeOnly(String id) {
        return AaRequest.builder()
                .sessionId(id)
                .authRequestType(AuthRequestType.AUTHORIZE_ONLY)
                .build();
    }

    @Test
    void anEndThatIsStillUndeliveredOutlastsANewSessionWithItsId() {
        one.slow = true;
        one.login("s", "alice");
        one.resultOf(SimulatedMember.str("s"));
        assertThat(one.login("s", "bob")).isEqualTo(2001);
        advance(2);
        one.die();
        advance(30);
        assertThat(two.ends)
                .map(end -> end.session().id() + " " + end.session().userName().orElseThrow() + " " + end.mayBeRepeat())
                .containsExactly("s alice true");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aWriteThatTimesOutButTakesEffectStillLeadsToOneEnd(int writes) {
        one.grid.writesLeft = writes;
        assertThat(List.of(one.login("s", "alice"), one.resultOf(SimulatedMember.str("s"))))
                .endsWith(3004);
        advance(3);
        one.grid.writesLeft = Long.MAX_VALUE;
        advance(3);
        assertThat(ends()).singleElement().matches(end -> !end.mayBeRepeat());
        assertThat(two.server.find("s")).isEmpty();
    }
}

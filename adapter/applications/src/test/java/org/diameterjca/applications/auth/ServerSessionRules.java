package org.diameterjca.applications.auth;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.NoRouteException;
import org.diameterjca.api.Request;
import org.diameterjca.api.Session;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.UnknownSessionException;
import org.diameterjca.api.Validator;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.nasreq.ReAuthRequest;
import org.diameterjca.api.nasreq.SessionTerminationRequest;
import org.diameterjca.api.value.AuthSessionState;
import org.diameterjca.api.value.ReAuthRequestType;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.core.extension.NodeContext;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.session.SessionLayer;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.SimulatedNode;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The rows of "SERVER, STATEFUL" and "SERVER, STATELESS" in RFC 6733 section 8.1, and the rules of section 8. */
public abstract class ServerSessionRules {
    SessionLayerFixture fixture;
    ServerSessions server;

    protected abstract Function<NodeContext, SessionLayer> layer();

    @BeforeEach
    void start() throws IOException {
        fixture = new SessionLayerFixture("maxSessions=3 maxUnfinishedLogins=2 missedInterimRecords=2", layer());
        server = fixture.sessions.server();
    }

    static AaRequest.Builder login() {
        return AaRequest.builder().userName("alice");
    }

    static SessionTerminationRequest.Builder str() {
        return SessionTerminationRequest.builder().terminationCause(TerminationCause.LOGOUT);
    }

    void answerWith(int result, Avp... avps) {
        fixture.policy = (request, session) -> {
            Answer.Builder answer = request.answer(ResultCode.of(result));
            Stream.of(avps).forEach(answer::add);
            return answer;
        };
    }

    void open(Avp... avps) {
        answerWith(2001, avps);
        assertThat(fixture.resultOf(login())).isEqualTo(2001);
    }

    void assertOpen() {
        assertThat(server.find("s")).isPresent();
        assertThat(fixture.ends).isEmpty();
    }

    void assertEnded(SessionEnd.Cause cause) {
        assertThat(fixture.causes()).containsExactly(cause);
        assertThat(server.find("s")).isEmpty();
        assertThat(server.ofUser("alice")).isEmpty();
        fixture.advance(11);
        assertThat(server.size()).isZero();
        assertThat(fixture.ends).hasSize(1);
    }

    static Avp timeout(long seconds) {
        return Avps.SESSION_TIMEOUT.of(Duration.ofSeconds(seconds));
    }

    private static Avp lifetime(long seconds) {
        return Avps.AUTHORIZATION_LIFETIME.of(Duration.ofSeconds(seconds));
    }

    @Test
    void idleAndAuthorizedOpens() {
        fixture.advance(5);
        open(timeout(60));
        assertThat(fixture.seen.isAuthorized()).isFalse();
        assertThat(server.ofUser("alice"))
                .singleElement()
                .extracting(
                        Session::id,
                        Session::clientHost,
                        Session::clientRealm,
                        Session::started,
                        Session::expiry,
                        Session::isAuthorized)
                .containsExactly(
                        "s",
                        "a.example",
                        "example",
                        SessionLayerFixture.START.plusSeconds(5),
                        Optional.of(SessionLayerFixture.START.plusSeconds(65)),
                        true);
    }

    @Test
    void idleAndNotAuthorizedStaysIdle() {
        answerWith(4001);
        assertThat(fixture.resultOf(login())).isEqualTo(4001);
        assertThat(server.size()).isZero();
        assertThat(fixture.ends).isEmpty();
    }

    @Test
    void openAndAuthorizedStaysOpenWithNewTimers() {
        open(timeout(60));
        fixture.advance(50);
        open(timeout(60));
        assertThat(fixture.seen.isAuthorized()).isTrue();
        fixture.advance(59);
        assertOpen();
        assertThat(server.find("s").orElseThrow().started()).isEqualTo(SessionLayerFixture.START);
    }

    @ParameterizedTest
    @ValueSource(ints = {4001, 5003, 5012})
    void openAndNotAuthorizedCleansUp(int result) {
        open();
        answerWith(result);
        assertThat(fixture.resultOf(login())).isEqualTo(result);
        assertEnded(SessionEnd.Cause.REAUTHORIZATION_FAILED);
    }

    @Test
    void aLoginThatWasNotJudgedLeavesTheSessionOpen() {
        open();
        answerWith(3004);
        assertThat(fixture.resultOf(login())).isEqualTo(3004);
        assertOpen();
    }

    @ParameterizedTest
    @CsvSource({"2001, true", "2002, true", "3002, true", "5012, false", "5002, false"})
    void aRaaDecidesUnlessTheRarWasNotDelivered(int result, boolean staysOpen) {
        open();
        server.actions().reauthorize("s", ReAuthRequestType.AUTHORIZE_AUTHENTICATE);
        Request rar = fixture.peer.expect(258);
        assertThat(ReAuthRequest.from(rar))
                .extracting(ReAuthRequest::sessionId, ReAuthRequest::destinationHost, ReAuthRequest::reAuthRequestType)
                .containsExactly("s", "a.example", ReAuthRequestType.AUTHORIZE_AUTHENTICATE);
        fixture.reply(rar, result);
        if (staysOpen) {
            assertOpen();
        } else {
            assertEnded(SessionEnd.Cause.REAUTHORIZATION_FAILED);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {2001, 5002, 5012})
    void anyAsaCleansUpAndTheStrAfterItIsWelcome(int result) {
        open();
        CompletableFuture<Answer> asa = server.actions().abort("s");
        Request asr = fixture.peer.expect(274);
        assertThat(asr.get(Avps.USER_NAME)).isEqualTo("alice");
        assertOpen();
        fixture.reply(asr, result);
        assertThat(SimulatedNode.resultOf(asa)).isEqualTo(result);
        assertThat(fixture.resultOf(str())).isEqualTo(2001);
        assertEnded(SessionEnd.Cause.ABORTED);
    }

    @Test
    void anAsrThatFailsToGoIsSentAgain() {
        open();
        server.actions().abort("s");
        fixture.reply(fixture.peer.expect(274), 3004);
        assertThat(fixture.resultOf(login())).as("a login in Discon").isEqualTo(5002);
        fixture.advance(39);
        assertThat(fixture.peer.drain()).isEmpty();
        assertOpen();
        fixture.advance(1);
        fixture.reply(fixture.peer.expect(274), 2001);
        assertEnded(SessionEnd.Cause.ABORTED);
    }

    @Test
    void anAbortIsGivenUpAfterAnHour() {
        open();
        fixture.peer.reset();
        CompletableFuture<Answer> asa = server.actions().abort("s");
        fixture.advance(3599);
        assertThat(SimulatedNode.failureOf(asa)).isInstanceOf(NoRouteException.class);
        assertOpen();
        fixture.advance(1);
        assertEnded(SessionEnd.Cause.ABORTED);
    }

    @Test
    void anAsaAfterTheStrChangesNothing() {
        open();
        server.actions().abort("s");
        Request asr = fixture.peer.expect(274);
        assertThat(fixture.resultOf(str())).isEqualTo(2001);
        fixture.reply(asr, 2001);
        assertEnded(SessionEnd.Cause.ABORTED);
    }

    @Test
    void sessionTimeoutCleansUp() {
        open(timeout(60));
        fixture.advance(59);
        assertOpen();
        fixture.advance(1);
        assertEnded(SessionEnd.Cause.SESSION_TIMEOUT);
    }

    @Test
    void lifetimeAndGracePeriodCleanUp() {
        open(timeout(600), lifetime(60), Avps.AUTH_GRACE_PERIOD.of(Duration.ofSeconds(30)));
        fixture.advance(89);
        assertOpen();
        fixture.advance(1);
        assertEnded(SessionEnd.Cause.AUTHORIZATION_EXPIRED);
    }

    @Test
    void zeroTimeoutAndALifetimeOfAllOnesAreUnlimited() {
        open(timeout(0), lifetime(0xffffffffL));
        assertThat(server.find("s").orElseThrow().expiry()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"600, 100, 900, 100", "600, 700, 900, 600", "600, 700, 50, 50"})
    void theLifetimeKeepsWithinTheHintAndTheTimeout(long granted, long hint, long timeout, long sent) {
        answerWith(2001, lifetime(granted), timeout(timeout));
        Answer answer = fixture.ask(login().add(lifetime(hint)));
        assertThat(answer.getAll(Avps.AUTHORIZATION_LIFETIME)).containsExactly(Duration.ofSeconds(sent));
        assertThat(answer.get(Avps.RE_AUTH_REQUEST_TYPE)).isEqualTo(ReAuthRequestType.AUTHORIZE_ONLY);
        assertThat(answer.get(Avps.AUTH_GRACE_PERIOD)).hasSeconds(10);
        Validator.of(Dictionary.standard()).validate(answer);
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 1})
    void anStrCleansUp(long application) {
        open();
        assertThat(fixture.resultOf(str().applicationId(application))).isEqualTo(2001);
        assertThat(fixture.ends.get(0).terminationCause()).contains(TerminationCause.LOGOUT);
        assertEnded(SessionEnd.Cause.TERMINATED);
        assertThat(fixture.resultOf(str())).isEqualTo(5002);
    }

    @Test
    void anotherHostCanNeitherEndNorTakeOverASession() {
        open();
        assertThat(fixture.resultOf(str().originHost("c.example"))).isEqualTo(5002);
        assertThat(fixture.resultOf(login().originHost("c.example"))).isEqualTo(5002);
        assertOpen();
        assertThat(fixture.resultOf(str().originHost("A.Example"))).isEqualTo(2001);
    }

    @Test
    void anUnknownSessionIsNeitherAbortedNorReauthorized() {
        assertThat(SimulatedNode.failureOf(server.actions().abort("s"))).isInstanceOf(UnknownSessionException.class);
        assertThat(SimulatedNode.failureOf(server.actions().reauthorize("s", ReAuthRequestType.AUTHORIZE_ONLY)))
                .isInstanceOf(UnknownSessionException.class);
        assertThat(fixture.peer.drain()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"1, , 1, 0", ", 1, 1, 0", "1, 0, 0, 1", "0, 1, 1, 0"})
    void theAnswerDecidesOnStateAndTheRequestHints(Integer hint, Integer decided, int sent, int stored) {
        answerWith(
                2001,
                Stream.ofNullable(decided)
                        .map(AuthSessionState::of)
                        .map(Avps.AUTH_SESSION_STATE::of)
                        .toArray(Avp[]::new));
        Answer answer = fixture.ask(hint == null ? login() : login().authSessionState(AuthSessionState.of(hint)));
        assertThat(answer.get(Avps.AUTH_SESSION_STATE).code()).isEqualTo(sent);
        assertThat(server.size()).isEqualTo(stored);
    }

    @Test
    void anOpenSessionCannotTurnStateless() {
        open();
        assertThat(fixture.ask(login().authSessionState(AuthSessionState.NO_STATE_MAINTAINED))
                        .get(Avps.AUTH_SESSION_STATE))
                .isEqualTo(AuthSessionState.STATE_MAINTAINED);
        assertOpen();
    }

    @Test
    void aNewOriginStateIdInACerEndsThatHostsSessionsOnly() {
        fixture.peer.reset();
        fixture.connect(HexMessages.avp(278, 7));
        open();
        fixture.ask(login().sessionId("other")
                .userName("bob")
                .originHost("c.example")
                .originStateId(7));
        fixture.peer.reset();
        fixture.connect(HexMessages.avp(278, 7));
        assertOpen();
        fixture.peer.reset();
        fixture.connect(HexMessages.avp(278, 6));
        assertThat(fixture.causes()).containsExactly(SessionEnd.Cause.CLIENT_RESTARTED);
        assertThat(server.find("other")).isPresent();
    }

    @Test
    void aHigherOriginStateIdInARequestEndsSessionsButALowerOrZeroDoesNot() {
        fixture.ask(login().originStateId(7));
        fixture.ask(login().sessionId("late").originStateId(6));
        fixture.ask(login().sessionId("zero").originStateId(0));
        assertOpen();
        assertThat(fixture.resultOf(str().sessionId("none").originStateId(8))).isEqualTo(5002);
        assertThat(fixture.causes()).hasSize(3).containsOnly(SessionEnd.Cause.CLIENT_RESTARTED);
    }

    private byte[] challenge(AaRequest.Builder login) {
        fixture.policy = (request, session) -> {
            session.attributes().put("note", "round " + session.round());
            return request.answer(ResultCode.MULTI_ROUND_AUTH);
        };
        Answer answer = fixture.ask(login);
        assertThat(answer.get(Avps.MULTI_ROUND_TIME_OUT)).hasSeconds(60);
        answerWith(2001);
        return answer.get(Avps.STATE);
    }

    @Test
    void roundsAreCountedAndAttributesKeptToTheEnd() {
        byte[] state = challenge(login().state(challenge(login())));
        assertThat(server.find("s")).isEmpty();
        fixture.advance(69);
        fixture.ask(AaRequest.builder().state(state));
        assertThat(fixture.seen.round()).isEqualTo(2);
        assertThat(fixture.seen.userName()).contains("alice");
        fixture.ask(str());
        assertThat(fixture.ends.get(0).session().attributes()).containsExactly(Map.entry("note", "round 1"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"late", "no state", "wrong state", "other user"})
    void aRequestThatDoesNotAnswerTheChallengeStartsAnew(String fault) {
        AaRequest.Builder next = login().state(challenge(login()));
        switch (fault) {
            case "late" -> fixture.advance(70);
            case "no state" -> next.remove(Avps.STATE);
            case "wrong state" -> next.state("guess");
            default -> next.userName("bob");
        }
        fixture.ask(next);
        assertThat(fixture.seen.round()).isZero();
        assertThat(fixture.seen.attributes()).isEmpty();
    }

    @Test
    void anAbandonedLoginIsForgottenAndNobodyIsTold() {
        challenge(login());
        fixture.advance(70);
        assertThat(server.size()).isZero();
        assertThat(fixture.ends).isEmpty();
    }

    @Test
    void anOpenSessionOutlastsAnUnansweredChallengeAndVouchesOnlyForItsUser() {
        open();
        challenge(login().userName("bob"));
        assertThat(fixture.seen.isAuthorized()).isFalse();
        fixture.advance(100);
        assertOpen();
        assertThat(server.find("s").orElseThrow().userName()).contains("alice");
    }

    @Test
    void idleTimeoutGivesASlowTokenItsTime() {
        answerWith(1001, Avps.IDLE_TIMEOUT.of(Duration.ofSeconds(300)));
        byte[] state = fixture.ask(login()).get(Avps.STATE);
        fixture.advance(300);
        fixture.ask(login().state(state));
        assertThat(fixture.seen.round()).isEqualTo(1);
    }

    @Test
    void eachBoundRefusesWith3004AndHasItsOwnPlaces() {
        answerWith(1001);
        assertThat(Stream.of("a", "b", "c").map(id -> fixture.resultOf(login().sessionId(id))))
                .containsExactly(1001, 1001, 3004);
        answerWith(2001);
        assertThat(Stream.of("s", "t", "u", "v", "s").map(id -> fixture.resultOf(login().sessionId(id))))
                .containsExactly(2001, 2001, 2001, 3004, 2001);
        fixture.ask(str());
        assertThat(fixture.resultOf(login().sessionId("v"))).isEqualTo(2001);
    }

    @Test
    void whatIsTooLargeToKeepIsRefused() {
        assertThat(fixture.resultOf(login().sessionId("s".repeat(1025)))).isEqualTo(5006);
        fixture.policy = (request, session) -> {
            session.attributes().put("k", "v".repeat(4096));
            return request.answer(ResultCode.SUCCESS);
        };
        assertThat(fixture.resultOf(login())).isEqualTo(5012);
        assertThat(server.size()).isZero();
    }

    @Test
    void anInvalidAnswerOpensNothing() {
        answerWith(2001, Avps.USER_PASSWORD.of(new byte[1]));
        assertThat(fixture.resultOf(login())).isEqualTo(5012);
        assertThat(server.size()).isZero();
    }

    @Test
    void aSlowLoginDoesNotBringBackASessionThatEndedMeanwhile() {
        open();
        List<InboundTransaction> held = new ArrayList<>();
        fixture.simulated.handleWith(held::add);
        fixture.send(login());
        fixture.ask(str());
        SimulatedNode.succeed(held.get(0));
        assertThat(((Answer) fixture.peer.only()).resultCode().code()).isEqualTo(5002);
        // The bean has committed that login after the end, so it hears the end again.
        assertThat(fixture.ends.remove(1).mayBeRepeat()).isTrue();
        assertEnded(SessionEnd.Cause.TERMINATED);
    }
}

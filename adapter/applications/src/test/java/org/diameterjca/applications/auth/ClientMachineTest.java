package org.diameterjca.applications.auth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.InvalidAnswerException;
import org.diameterjca.api.Message;
import org.diameterjca.api.OverloadException;
import org.diameterjca.api.Request;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.nasreq.AbortSessionRequest;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.api.nasreq.ReAuthRequest;
import org.diameterjca.api.nasreq.SessionTerminationRequest;
import org.diameterjca.api.value.AccountingRecordType;
import org.diameterjca.api.value.AuthRequestType;
import org.diameterjca.api.value.AuthSessionState;
import org.diameterjca.api.value.ReAuthRequestType;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.api.value.SessionServerFailover;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.core.testing.SimulatedNode;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The rows of "CLIENT, STATEFUL" and "CLIENT, STATELESS" in RFC 6733 section 8.1, and sections 8.17 to 8.20. */
class ClientMachineTest {
    private static final Avp STATELESS = Avps.AUTH_SESSION_STATE.of(AuthSessionState.NO_STATE_MAINTAINED);

    private ClientSessionFixture client;
    private SessionLayerFixture fixture;

    @BeforeEach
    void start() throws IOException {
        client = new ClientSessionFixture("maxSessions=1");
        fixture = client.fixture;
    }

    private AbortSessionRequest.Builder asr() {
        return AbortSessionRequest.builder().sessionId(client.session.id()).destinationHost("b.example");
    }

    private ReAuthRequest.Builder rar(ReAuthRequestType type) {
        return ReAuthRequest.builder()
                .sessionId(client.session.id())
                .destinationHost("b.example")
                .reAuthRequestType(type);
    }

    private void end() {
        client.session.end(SessionEnd.Cause.TERMINATED, TerminationCause.LOGOUT);
    }

    @Test
    void idleAnswersAsrAndRarWith5002() {
        assertThat(fixture.resultOf(asr())).isEqualTo(5002);
        assertThat(fixture.resultOf(rar(ReAuthRequestType.AUTHORIZE_ONLY))).isEqualTo(5002);
    }

    @Test
    void aSuccessOpensAndTheEndWaitsForTheSta() {
        client.open();
        end();
        Request str = fixture.peer.expect(275);
        assertThat(SessionTerminationRequest.from(str))
                .extracting(
                        SessionTerminationRequest::sessionId,
                        SessionTerminationRequest::userName,
                        SessionTerminationRequest::destinationHost)
                .containsExactly(client.session.id(), Optional.of("alice"), Optional.of("a.example"));
        assertThat(fixture.resultOf(asr())).as("an ASR in Discon").isEqualTo(2001);
        assertThat(client.events).isEmpty();
        fixture.reply(str, 2001);
        client.assertEnded(SessionEnd.Cause.TERMINATED);
    }

    @Test
    void aSuccessWhoseServiceIsNotProvidedSendsAnStr() {
        client.login();
        end();
        fixture.reply(fixture.peer.expect(265), 2001);
        client.expectStr(TerminationCause.SERVICE_NOT_PROVIDED);
        client.assertEnded();
    }

    @Test
    void aSuccessThatCannotBeProcessedSendsAnStr() {
        CompletableFuture<Answer> login = client.login();
        fixture.reply(fixture.peer.expect(265), 2001, Avp.of(0xffff00, 0, true, new byte[4]));
        assertThat(SimulatedNode.failureOf(login)).isInstanceOf(InvalidAnswerException.class);
        client.expectStr(TerminationCause.BAD_ANSWER);
        client.assertEnded();
    }

    @Test
    void aFailedFirstLoginCleansUp() {
        CompletableFuture<Answer> login = client.login();
        fixture.reply(fixture.peer.expect(265), 4001);
        assertThat(SimulatedNode.resultOf(login)).isEqualTo(4001);
        client.assertEnded();
    }

    @ParameterizedTest
    @ValueSource(ints = {2001, 4001})
    void aNewLoginKeepsOrEndsTheSession(int result) {
        client.open();
        client.login();
        fixture.reply(fixture.peer.expect(265), result);
        assertThat(client.session.isOpen()).isEqualTo(result == 2001);
        if (result == 4001) {
            client.assertEnded(SessionEnd.Cause.REAUTHORIZATION_FAILED);
        }
    }

    @Test
    void theNextRoundRepeatsStateToTheSameServer() {
        client.login();
        fixture.reply(fixture.peer.expect(265), 1001, Avps.STATE.parse("round-1"));
        assertThat(client.session.isOpen()).isFalse();
        client.login();
        Request second = fixture.peer.expect(265);
        assertThat(second.get(Avps.STATE)).asString().isEqualTo("round-1");
        assertThat(second.get(Avps.DESTINATION_HOST)).isEqualTo("a.example");
        fixture.reply(second, 2001);
        assertThat(client.session.isOpen()).isTrue();
    }

    @Test
    void aRarIsAnsweredAndFollowedByALogin() {
        client.open();
        fixture.send(rar(ReAuthRequestType.AUTHORIZE_ONLY).state("why"));
        List<Message> sent = fixture.peer.drain();
        assertThat(sent).extracting(Message::commandCode).containsExactly(258, 265);
        assertThat(sent.get(0).get(Avps.RESULT_CODE)).isEqualTo(ResultCode.SUCCESS);
        assertThat(sent.get(1).get(Avps.AUTH_REQUEST_TYPE)).isEqualTo(AuthRequestType.AUTHORIZE_ONLY);
        assertThat(sent.get(1).get(Avps.STATE)).asString().isEqualTo("why");
        assertThat(client.session.isOpen()).isTrue();
    }

    @Test
    void theApplicationMakesTheLoginIfItWill() {
        client.open();
        client.makesLogins = true;
        assertThat(fixture.resultOf(rar(ReAuthRequestType.AUTHORIZE_AUTHENTICATE)))
                .isEqualTo(2001);
        assertThat(client.events).containsExactly(ReAuthRequestType.AUTHORIZE_AUTHENTICATE);
    }

    @Test
    void aRefusedRarEndsTheSession() {
        client.open();
        client.complies = false;
        assertThat(fixture.resultOf(rar(ReAuthRequestType.AUTHORIZE_ONLY))).isEqualTo(5012);
        client.assertEnded(SessionEnd.Cause.REAUTHORIZATION_FAILED);
    }

    @Test
    void anAsrIsAnsweredAndFollowedByAnStr() {
        client.open();
        fixture.send(asr());
        List<Message> sent = fixture.peer.drain();
        assertThat(sent).extracting(Message::commandCode).containsExactly(274, 275);
        assertThat(sent.get(0).get(Avps.RESULT_CODE)).isEqualTo(ResultCode.SUCCESS);
        assertThat(sent.get(1).get(Avps.TERMINATION_CAUSE)).isEqualTo(TerminationCause.ADMINISTRATIVE);
        fixture.reply((Request) sent.get(1), 2001);
        client.assertEnded(SessionEnd.Cause.ABORTED);
    }

    @Test
    void aRefusedAsrAndOneFromAnotherRealmLeaveItOpen() {
        client.open();
        assertThat(fixture.resultOf(asr().originRealm("elsewhere"))).isEqualTo(5002);
        client.complies = false;
        assertThat(fixture.resultOf(asr())).isEqualTo(5012);
        assertThat(client.session.isOpen()).isTrue();
    }

    @Test
    void sessionTimeoutSendsAnStr() {
        client.open(Avps.SESSION_TIMEOUT.of(Duration.ofSeconds(60)));
        fixture.advance(59);
        assertThat(fixture.peer.drain()).isEmpty();
        fixture.advance(1);
        client.expectStr(TerminationCause.SESSION_TIMEOUT);
        client.assertEnded(SessionEnd.Cause.SESSION_TIMEOUT);
    }

    @Test
    void theLifetimeAsksForALoginAndTheGracePeriodSendsAnStr() {
        client.makesLogins = true;
        client.open(
                Avps.AUTHORIZATION_LIFETIME.of(Duration.ofSeconds(60)),
                Avps.AUTH_GRACE_PERIOD.of(Duration.ofSeconds(30)));
        fixture.advance(89);
        assertThat(fixture.peer.drain()).isEmpty();
        fixture.advance(1);
        client.expectStr(TerminationCause.AUTH_EXPIRED);
        client.assertEnded(ReAuthRequestType.AUTHORIZE_ONLY, SessionEnd.Cause.AUTHORIZATION_EXPIRED);
    }

    @Test
    void aStatelessSessionTimesOutWithNoStr() {
        client.open(STATELESS, Avps.SESSION_TIMEOUT.of(Duration.ofSeconds(60)));
        fixture.advance(60);
        client.assertEnded(SessionEnd.Cause.SESSION_TIMEOUT);
    }

    @Test
    void aStatelessSessionEndsWithNoStr() {
        client.open(STATELESS);
        end();
        client.assertEnded(SessionEnd.Cause.TERMINATED);
    }

    @Test
    void classGoesBackUntilANewAnswerReplacesIt() {
        client.open(Avps.CLASS.parse("one"), Avps.CLASS.parse("two"));
        client.login();
        Request again = fixture.peer.expect(265);
        assertThat(again.getAll(Avps.CLASS)).map(String::new).containsExactly("one", "two");
        fixture.reply(again, 2001, Avps.CLASS.parse("three"));
        end();
        assertThat(fixture.peer.expect(275).getAll(Avps.CLASS)).map(String::new).containsExactly("three");
    }

    @ParameterizedTest
    @CsvSource({"0, true, true, true", "1, false, true, true", "2, true, false, true", "4, true, true, false"})
    void sessionBindingSaysWhichRequestsNameTheServer(
            long binding, boolean login, boolean termination, boolean record) {
        client.open(Avps.SESSION_BINDING.of(binding));
        client.login();
        assertThat(fixture.peer.expect(265).has(Avps.DESTINATION_HOST)).isEqualTo(login);
        client.session.record(AccountingRequest.builder()
                .accountingRecordType(AccountingRecordType.EVENT_RECORD)
                .build());
        assertThat(fixture.peer.expect(271).has(Avps.DESTINATION_HOST)).isEqualTo(record);
        end();
        assertThat(fixture.peer.expect(275).has(Avps.DESTINATION_HOST)).isEqualTo(termination);
    }

    @ParameterizedTest
    @CsvSource({"0, false, false", "1, true, false", "2, false, true", "3, true, true"})
    void sessionServerFailoverDecidesAfterAnUndeliveredLogin(int failover, boolean triesAgain, boolean staysOpen) {
        client.open(Avps.SESSION_SERVER_FAILOVER.of(SessionServerFailover.of(failover)));
        client.login();
        fixture.reply(fixture.peer.expect(265), 3002);
        if (triesAgain) {
            Request second = fixture.peer.expect(265);
            assertThat(second.has(Avps.DESTINATION_HOST)).isFalse();
            fixture.reply(second, 3002);
        }
        assertThat(fixture.peer.drain()).isEmpty();
        assertThat(client.session.isOpen()).isEqualTo(staysOpen);
    }

    @Test
    void anUndeliveredStrIsTriedAgainAndTheSessionEndsAnyway() {
        client.open(Avps.SESSION_SERVER_FAILOVER.of(SessionServerFailover.TRY_AGAIN));
        end();
        fixture.reply(fixture.peer.expect(275), 3002);
        assertThat(fixture.peer.expect(275).has(Avps.DESTINATION_HOST)).isFalse();
        fixture.advance(10);
        client.assertEnded(SessionEnd.Cause.TERMINATED);
    }

    @Test
    void theTableIsBounded() {
        client.open();
        ClientSessionStateMachine another =
                fixture.sessions.client().create(fixture.accountingClient, client, Runnable::run);
        assertThatThrownBy(() -> another.login(AaRequest.builder().build())).isInstanceOf(OverloadException.class);
    }
}

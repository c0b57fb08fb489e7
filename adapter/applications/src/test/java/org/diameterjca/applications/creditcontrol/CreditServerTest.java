package org.diameterjca.applications.creditcontrol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.api.creditcontrol.CcRequestType.INITIAL_REQUEST;
import static org.diameterjca.api.creditcontrol.CcRequestType.TERMINATION_REQUEST;
import static org.diameterjca.api.creditcontrol.CcRequestType.UPDATE_REQUEST;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.ProxyInfo;
import org.diameterjca.api.Request;
import org.diameterjca.api.Session;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.Validator;
import org.diameterjca.api.creditcontrol.CcRequestType;
import org.diameterjca.api.creditcontrol.CreditControlAnswer;
import org.diameterjca.api.creditcontrol.CreditControlAvps;
import org.diameterjca.api.creditcontrol.CreditControlRequest;
import org.diameterjca.api.creditcontrol.CreditReAuthRequest;
import org.diameterjca.api.creditcontrol.ServiceInformation;
import org.diameterjca.api.value.ReAuthRequestType;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.applications.auth.SessionLayerFixture;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.extension.NodeContext;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.session.SessionLayer;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.ScriptedPeer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * RFC 8506 table 6, and repeats, with sessions in memory. Each request has new identifiers, as from a client that
 * retries.
 */
class CreditServerTest {
    final List<Long> served = new ArrayList<>();
    final Map<String, String> lastAttributes = new HashMap<>();
    SessionLayerFixture fixture;
    int result = 2001;
    List<Avp> more = List.of(Gy.granted(100), Gy.validity(60));
    Consumer<InboundTransaction> handler = this::charge;
    private int lastId;

    Function<NodeContext, SessionLayer> layer() {
        return SessionLayer::inMemory;
    }

    @BeforeEach
    void start() throws IOException {
        fixture = new SessionLayerFixture("", layer());
        bind(fixture.simulated.node());
        fixture.peer.close();
        fixture.connect(HexMessages.avp(258, 4));
    }

    void bind(Node node) {
        node.handlers()
                .bind(List.of(new HandlerBinding(
                        Application.parse("4"),
                        272,
                        null,
                        "prepaid",
                        false,
                        transaction -> transaction.deliverTo(delivered -> handler.accept(delivered)),
                        CreditControlRequest.COMMAND)));
    }

    void charge(InboundTransaction transaction) {
        CreditControlRequest request = CreditControlRequest.from(transaction.request());
        served.add(request.ccRequestNumber());
        lastAttributes.clear();
        lastAttributes.putAll(transaction.session().attributes());
        transaction.session().attributes().put("last", "" + request.ccRequestNumber());
        Answer.Builder answer = request.answer(ResultCode.of(result)).errorMessage("Call " + served.size());
        more.forEach(answer::add);
        transaction.answer(answer.build(), "prepaid");
    }

    Answer ask(Request.Builder request) {
        return ask(fixture.peer, request);
    }

    Answer ask(ScriptedPeer peer, Request.Builder request) {
        return peer.ask(Gy.fromPeer(request.build(), ++lastId));
    }

    int ask(CcRequestType type, long number) {
        return ask(Gy.request(type, number)).resultNumber();
    }

    boolean isOpen() {
        return fixture.sessions.server().find("s").isPresent();
    }

    List<SessionEnd.Cause> causes() {
        return fixture.ends.stream().map(SessionEnd::cause).toList();
    }

    @Test
    void idleInitialProcessedOpensAndStartsTcc() {
        CreditControlAnswer answer = CreditControlAnswer.from(ask(Gy.request(INITIAL_REQUEST, 0)));
        assertThat(List.of(
                        answer.resultCode(),
                        answer.ccRequestType(),
                        answer.ccRequestNumber(),
                        answer.get(Avps.AUTH_APPLICATION_ID)))
                .containsExactly(ResultCode.SUCCESS, INITIAL_REQUEST, 0L, 4L);
        Session session = fixture.sessions.server().find("s").orElseThrow();
        assertThat(session.expiry()).contains(session.started().plusSeconds(120));
        assertThat(session.attributes()).isEqualTo(Map.of("last", "0"));
    }

    @ParameterizedTest
    @CsvSource({"1, 5030", "1, 4011", "4, 2001", "4, 4012"})
    void idleStaysIdleAfterAFailedInitialAndAfterAnyEvent(int type, int code) {
        result = code;
        Answer first = ask(Gy.request(CcRequestType.of(type), 0));
        assertThat(first.resultNumber()).isEqualTo(code);
        assertThat(isOpen()).isFalse();
        assertThat(ask(Gy.request(CcRequestType.of(type), 0)).avps()).isEqualTo(first.avps());
        assertThat(ask(UPDATE_REQUEST, 1)).isEqualTo(5002);
        fixture.advance(600);
        assertThat(served).containsExactly(0L);
        assertThat(causes()).isEmpty();
        assertThat(fixture.sessions.server().size()).isZero();
    }

    @Test
    void openUpdateProcessedRestartsTccAndTccReleases() {
        ask(INITIAL_REQUEST, 0);
        fixture.advance(119);
        assertThat(ask(UPDATE_REQUEST, 1)).isEqualTo(2001);
        assertThat(lastAttributes).isEqualTo(Map.of("last", "0"));
        fixture.advance(119);
        assertThat(causes()).isEmpty();
        fixture.advance(3);
        assertThat(causes()).containsExactly(SessionEnd.Cause.AUTHORIZATION_EXPIRED);
        assertThat(fixture.ends.get(0).session().attributes()).isEqualTo(Map.of("last", "1"));
        assertThat(fixture.ends.get(0).session().applicationId()).isEqualTo(4);
        assertThat(ask(UPDATE_REQUEST, 2)).isEqualTo(5002);
        assertThat(ask(TERMINATION_REQUEST, 3)).isEqualTo(5002);
    }

    @ParameterizedTest
    @CsvSource({"2, 4012, REAUTHORIZATION_FAILED", "3, 2001, TERMINATED", "3, 5031, TERMINATED"})
    void openBecomesIdleAfterAFailedUpdateAndAfterAnyTermination(int type, int code, SessionEnd.Cause cause) {
        ask(INITIAL_REQUEST, 0);
        result = code;
        Answer first = ask(Gy.request(CcRequestType.of(type), 1));
        assertThat(first.resultNumber()).isEqualTo(code);
        assertThat(isOpen()).isFalse();
        fixture.advance(200);
        assertThat(ask(Gy.request(CcRequestType.of(type), 1)).avps()).isEqualTo(first.avps());
        assertThat(ask(TERMINATION_REQUEST, 2)).isEqualTo(5002);
        fixture.advance(600);
        assertThat(served).containsExactly(0L, 1L);
        assertThat(causes()).containsExactly(cause);
        assertThat(fixture.ends.get(0).session().attributes()).isEqualTo(Map.of("last", "1"));
    }

    @Test
    void tccFollowsTheLongestValidityOrElseTheSetting() {
        more = List.of(Gy.of(Gy.WEB, Gy.validity(10)), Gy.of(Gy.VIDEO, Gy.validity(100)));
        ask(INITIAL_REQUEST, 0);
        more = List.of(Gy.of(Gy.WEB, Gy.validity(10)));
        ask(UPDATE_REQUEST, 1);
        fixture.advance(199);
        more = List.of();
        assertThat(ask(UPDATE_REQUEST, 2)).isEqualTo(2001);
        fixture.advance(7199);
        assertThat(isOpen()).isTrue();
        fixture.advance(1);
        assertThat(isOpen()).isFalse();
    }

    @Test
    void eachNumberIsServedOnceInWhateverOrderItComes() {
        ask(INITIAL_REQUEST, 0);
        Answer second = ask(Gy.request(UPDATE_REQUEST, 2));
        assertThat(ask(UPDATE_REQUEST, 1)).isEqualTo(2001);
        ProxyInfo proxy =
                ProxyInfo.builder().proxyHost("p.example").proxyState("x").build();
        assertThat(ask(Gy.request(UPDATE_REQUEST, 2).addProxyInfo(proxy)).avps())
                .isEqualTo(second.plus(Avps.PROXY_INFO.of(proxy)).avps());
        assertThat(ask(TERMINATION_REQUEST, 2)).isEqualTo(5004);
        LongStream.of(3, 4, 5, 100).forEach(number -> ask(UPDATE_REQUEST, number));
        assertThat(ask(UPDATE_REQUEST, 2)).isEqualTo(5012);
        assertThat(served).containsExactly(0L, 2L, 1L, 3L, 4L, 5L, 100L);
        assertThat(isOpen()).isTrue();
    }

    @Test
    void aRequestThatDebitedNothingMayComeAgain() {
        result = 3004;
        assertThat(ask(INITIAL_REQUEST, 0)).isEqualTo(3004);
        assertThat(isOpen()).isFalse();
        result = 2001;
        assertThat(ask(INITIAL_REQUEST, 0)).isEqualTo(2001);
        result = 3004;
        assertThat(ask(UPDATE_REQUEST, 1)).isEqualTo(3004);
        result = 2001;
        assertThat(ask(UPDATE_REQUEST, 1)).isEqualTo(2001);
        assertThat(causes()).isEmpty();
    }

    @Test
    void bothWaysAreValidated() {
        Answer missing = ask(Gy.request().ccRequestNumber(7));
        assertThat(missing.resultNumber()).isEqualTo(5005);
        assertThat(missing.get(Avps.FAILED_AVP).has(CreditControlAvps.CC_REQUEST_TYPE))
                .isTrue();
        Answer unknown = ask(Gy.request(INITIAL_REQUEST, 7).add(Avp.of(9999, 10415, true, new byte[4])));
        assertThat(unknown.resultNumber()).isEqualTo(5001);
        assertThat(unknown.isError()).isFalse();
        Validator.of(Dictionary.standard()).validate(CreditControlAnswer.from(unknown));
        assertThat(served).isEmpty();

        more = List.of(Gy.granted(1), Gy.granted(2));
        Avp futureMember = Avp.of(9999, 10415, true, new byte[4]);
        assertThat(ask(Gy.request(INITIAL_REQUEST, 0)
                                .serviceInformation(ServiceInformation.builder()
                                        .add(futureMember)
                                        .build()))
                        .resultNumber())
                .isEqualTo(5012);
        assertThat(served).containsExactly(0L);
        assertThat(isOpen()).isFalse();
    }

    @Test
    void anotherHostGetsNeitherTheSessionNorItsAnswers() {
        ask(INITIAL_REQUEST, 0);
        assertThat(ask(Gy.request(INITIAL_REQUEST, 0).originHost("c.example")).resultNumber())
                .isEqualTo(5002);
        assertThat(ask(Gy.request(TERMINATION_REQUEST, 1).originHost("c.example"))
                        .resultNumber())
                .isEqualTo(5002);
        assertThat(isOpen()).isTrue();
    }

    @Test
    void theEndOfASubSessionLeavesItsSessionOpen() {
        ask(INITIAL_REQUEST, 0);
        assertThat(ask(Gy.request(TERMINATION_REQUEST, 1).ccSubSessionId(5)).get(CreditControlAvps.CC_SUB_SESSION_ID))
                .isEqualTo(5);
        assertThat(isOpen()).isTrue();
    }

    @Test
    void theServerReauthorizesAndAbortsAndTheLastUnitsStillArrive() {
        ask(INITIAL_REQUEST, 0);
        fixture.sessions.server().actions().reauthorize("s", ReAuthRequestType.AUTHORIZE_ONLY);
        Request rar = fixture.peer.expect(258);
        Validator.of(Dictionary.standard()).validate(CreditReAuthRequest.from(rar));
        fixture.reply(rar, 2002);
        fixture.sessions.server().actions().disconnect("s");
        fixture.reply(fixture.peer.expect(274), 2001);
        assertThat(ask(UPDATE_REQUEST, 1)).isEqualTo(5002);
        assertThat(ask(TERMINATION_REQUEST, 2)).isEqualTo(2001);
        assertThat(ask(TERMINATION_REQUEST, 2)).isEqualTo(2001);
        assertThat(served).containsExactly(0L, 2L);
        assertThat(causes()).containsExactly(SessionEnd.Cause.ABORTED);
    }

    @Test
    void aPlainHandlerGetsEveryRequestAsItComes() {
        fixture.simulated
                .node()
                .handlers()
                .bind(List.of(new HandlerBinding(Application.parse("4"), 272, "plain", "plain", transaction -> {
                    served.add(-1L);
                    transaction.answer(
                            transaction.request().answer(ResultCode.SUCCESS).build(), "plain");
                })));
        for (int i = 0; i < 2; i++) {
            assertThat(ask(Gy.request(UPDATE_REQUEST, 1)
                                    .destinationRealm("plain")
                                    .add(Avp.of(9999, 10415, true, new byte[4])))
                            .avps())
                    .hasSize(4);
        }
        assertThat(ask(Gy.request().destinationRealm("plain")).resultNumber()).isEqualTo(2001);
        assertThat(served).hasSize(3);
    }
}

package org.diameterjca.applications.creditcontrol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.api.creditcontrol.CcRequestType.TERMINATION_REQUEST;
import static org.diameterjca.api.creditcontrol.CcRequestType.UPDATE_REQUEST;
import static org.diameterjca.api.creditcontrol.CreditSession.State.IDLE;
import static org.diameterjca.api.creditcontrol.CreditSession.State.OPEN;
import static org.diameterjca.api.creditcontrol.CreditSession.State.PENDING_I;
import static org.diameterjca.api.creditcontrol.CreditSession.State.PENDING_T;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.ClientSession;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.api.creditcontrol.CcMoney;
import org.diameterjca.api.creditcontrol.CcSessionFailover;
import org.diameterjca.api.creditcontrol.CreditControl;
import org.diameterjca.api.creditcontrol.CreditControlAvps;
import org.diameterjca.api.creditcontrol.CreditControlFailureHandling;
import org.diameterjca.api.creditcontrol.CreditControlRequest;
import org.diameterjca.api.creditcontrol.CreditSession;
import org.diameterjca.api.creditcontrol.FinalUnitAction;
import org.diameterjca.api.creditcontrol.GrantedServiceUnit;
import org.diameterjca.api.creditcontrol.Money;
import org.diameterjca.api.creditcontrol.MultipleServicesIndicator;
import org.diameterjca.api.creditcontrol.ReportingReason;
import org.diameterjca.api.creditcontrol.RequestedServiceUnit;
import org.diameterjca.api.creditcontrol.Service;
import org.diameterjca.api.creditcontrol.ServiceUnits;
import org.diameterjca.api.creditcontrol.UsedServiceUnit;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.ScriptedPeer;
import org.diameterjca.core.testing.Simulation;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** RFC 8506 tables 2, 3 and 4. */
class CreditClientTest {
    private static final Avp NEW_APN = Avps.CALLED_STATION_ID.of("other");

    private ClientFixture fixture;

    @BeforeEach
    void start() throws IOException {
        fixture = new ClientFixture("");
    }

    private void assertIs(CreditSession.State state, Object... events) {
        assertThat(fixture.node.peer.drain()).isEmpty();
        assertThat(fixture.session.state()).isEqualTo(state);
        assertThat(fixture.events)
                .map(String::valueOf)
                .containsExactlyElementsOf(
                        Stream.of(events).map(String::valueOf).toList());
        assertThat(fixture.clients().size()).isEqualTo(state == IDLE ? 0 : 1);
    }

    private static Object[] words(String text) {
        return text == null ? new Object[0] : text.split(" ", -1);
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
        TERMINATE,           2001,       OPEN,      true
        CONTINUE,            lost,       IDLE,      true CONTINUE_SERVICE
        CONTINUE,            3004,       IDLE,      true CONTINUE_SERVICE
        TERMINATE,           lost,       IDLE,      false TERMINATE_SERVICE
        RETRY_AND_TERMINATE, 3002,       IDLE,      false TERMINATE_SERVICE
        TERMINATE,           tx 2001,    IDLE,      false TERMINATE_SERVICE
        CONTINUE,            tx,         PENDING_I, true
        RETRY_AND_TERMINATE, tx,         PENDING_I, true
        RETRY_AND_TERMINATE, tx 2001,    OPEN,      true
        RETRY_AND_TERMINATE, timeout,    IDLE,      true TERMINATE_SERVICE
        CONTINUE,            4010,       IDLE,      false TERMINATE_SERVICE
        CONTINUE,            5030,       IDLE,      false TERMINATE_SERVICE
        CONTINUE,            4012,       IDLE,      false TERMINATE_SERVICE
        TERMINATE,           4011,       IDLE,      true CONTINUE_SERVICE
        CONTINUE,            5031,       IDLE,      true CONTINUE_SERVICE
        TERMINATE,           5031,       IDLE,      false TERMINATE_SERVICE
        RETRY_AND_TERMINATE, 5031,       IDLE,      false TERMINATE_SERVICE
        """)
    void table3PendingI(String handling, String outcome, CreditSession.State state, String events) throws IOException {
        fixture = new ClientFixture("creditControlFailureHandling=" + handling);
        Request initial = fixture.start();
        assertIs(PENDING_I);
        fixture.let(initial, outcome);
        assertIs(state, words(events));
    }

    /** The failure handling is the one that the server has sent. */
    @ParameterizedTest
    @CsvSource(textBlock = """
        0, 2001,    OPEN,
        1, lost,    IDLE,      CONTINUE_SERVICE
        1, 3005,    IDLE,      CONTINUE_SERVICE
        0, lost,    IDLE,      TERMINATE_SERVICE
        2, 3004,    IDLE,      TERMINATE_SERVICE
        0, tx,      IDLE,      TERMINATE_SERVICE
        1, tx,      PENDING_U,
        2, tx,      PENDING_U,
        2, tx 2001, OPEN,
        1, 4010,    IDLE,      TERMINATE_SERVICE
        0, 4011,    IDLE,      CONTINUE_SERVICE
        1, 5002,    IDLE,      CONTINUE_SERVICE
        0, 5002,    IDLE,      TERMINATE_SERVICE
        2, 5002,    IDLE,      TERMINATE_SERVICE
        """)
    void table4PendingU(int handling, String outcome, CreditSession.State state, String events) {
        fixture.open(
                Gy.granted(100),
                CreditControlAvps.CREDIT_CONTROL_FAILURE_HANDLING.of(CreditControlFailureHandling.of(handling)));
        fixture.session.changeRatingCondition();
        fixture.let(fixture.expect(UPDATE_REQUEST, 1), outcome);
        assertIs(state, words(events));
    }

    @ParameterizedTest
    @ValueSource(strings = {"2001", "lost", "timeout", "3004", "5002"})
    void table4OpenTerminatedAndPendingT(String outcome) {
        fixture.open(Gy.granted(100));
        fixture.session.use(Service.SESSION, Gy.used(30));
        CompletionStage<Void> idle = fixture.session.end(TerminationCause.LOGOUT);
        CreditControlRequest last = fixture.expect(TERMINATION_REQUEST, 1);
        assertThat(last.usedServiceUnits()).containsExactly(Gy.used(30));
        assertThat(last.requestedServiceUnit()).isEmpty();
        assertThat(last.terminationCause()).contains(TerminationCause.LOGOUT);
        fixture.session.changeRatingCondition();
        assertIs(PENDING_T);
        fixture.let(last, outcome);
        assertIs(IDLE, "ENDED");
        assertThat(idle).isCompleted();
    }

    private Request pending(CreditSession.State state) {
        if (state == PENDING_I) {
            return fixture.start();
        }
        fixture.open(Gy.granted(100));
        fixture.session.use(Service.SESSION, Gy.used(100));
        return fixture.expect(UPDATE_REQUEST, 1);
    }

    @ParameterizedTest
    @CsvSource({"PENDING_I, true, 1", "PENDING_I, false, 1", "PENDING_U, true, 2", "PENDING_U, false, 2"})
    void anEndOrANewRatingConditionIsQueuedUntilOpen(CreditSession.State state, boolean ends, long next) {
        Request request = pending(state);
        if (ends) {
            fixture.session.end(TerminationCause.LOGOUT);
        } else {
            fixture.session.changeRatingCondition(NEW_APN);
        }
        assertIs(state);
        fixture.reply(request, 2001, Gy.granted(100));
        assertThat(fixture.expect(ends ? TERMINATION_REQUEST : UPDATE_REQUEST, next)
                        .avps()
                        .contains(NEW_APN))
                .isEqualTo(!ends);
    }

    @Test
    void openGrantedUnitElapsesAndWhatIsUsedMeanwhileIsNotLost() {
        fixture.open(Gy.granted(100));
        fixture.session.use(
                Service.SESSION,
                UsedServiceUnit.builder().ccInputOctets(90).ccOutputOctets(9).build());
        assertIs(OPEN);
        fixture.session.use(Service.SESSION, Gy.used(1));
        CreditControlRequest update = fixture.expect(UPDATE_REQUEST, 1);
        assertThat(ServiceUnits.octets(update.usedServiceUnits())).isEqualTo(100);
        assertThat(update.destinationHost()).contains("a.example");
        assertThat(update.requestedServiceUnit()).isPresent();
        fixture.session.use(Service.SESSION, Gy.used(60));
        fixture.reply(update, 2001, Gy.granted(50));
        assertThat(fixture.expect(UPDATE_REQUEST, 2).usedServiceUnits()).containsExactly(Gy.used(60));
    }

    @Test
    void openValidityTimeElapses() {
        fixture.open(Gy.granted(100), Gy.validity(60));
        fixture.node.advance(59);
        assertIs(OPEN);
        fixture.node.advance(1);
        assertThat(fixture.expect(UPDATE_REQUEST, 1).usedServiceUnits()).containsExactly(Gy.used(0));
    }

    @Test
    void openFinalUnitsTerminate() {
        fixture.open(Gy.granted(100), Gy.lastUnits(FinalUnitAction.TERMINATE));
        fixture.session.use(Service.SESSION, Gy.used(100));
        CreditControlRequest last = fixture.expect(TERMINATION_REQUEST, 1);
        assertThat(last.usedServiceUnits()).containsExactly(Gy.used(100));
        assertIs(PENDING_T, FinalUnitAction.TERMINATE, "TERMINATE_SERVICE");
    }

    /** Section 5.6.2. */
    @Test
    void aRedirectReportsTheLastUnitsAndAsksAgainAfterItsValidityTime() {
        fixture.open(
                Gy.granted(100),
                Gy.lastUnits(FinalUnitAction.REDIRECT),
                CreditControlAvps.CREDIT_CONTROL_FAILURE_HANDLING.of(CreditControlFailureHandling.CONTINUE));
        fixture.session.use(Service.SESSION, Gy.used(100));
        CreditControlRequest report = fixture.expect(UPDATE_REQUEST, 1);
        assertThat(report.requestedServiceUnit()).isEmpty();
        fixture.reply(report, 2001, Gy.validity(60));
        assertIs(OPEN, FinalUnitAction.REDIRECT);
        fixture.node.advance(60);
        CreditControlRequest again = fixture.expect(UPDATE_REQUEST, 2);
        assertThat(again.requestedServiceUnit()).isPresent();
        fixture.let(again, "lost");
        assertIs(IDLE, FinalUnitAction.REDIRECT, "TERMINATE_SERVICE");
    }

    @Test
    void aRarGetsItsAnswerAndThenAnUpdateUnlessOneIsPending() {
        fixture.open(Gy.granted(100));
        List<Message> sent = fixture.demand(258);
        assertThat(((Answer) sent.get(0)).resultNumber()).isEqualTo(2002);
        Request update = ClientFixture.checked(sent.get(1), UPDATE_REQUEST, 1);
        assertThat(fixture.demand(258))
                .singleElement()
                .extracting(raa -> ((Answer) raa).resultNumber())
                .isEqualTo(2001);
        fixture.reply(update, 2001);
        assertIs(OPEN);
    }

    @Test
    void anAsrTerminatesAndAnIdleSessionIsUnknown() {
        fixture.open(Gy.granted(100));
        List<Message> sent = fixture.demand(274);
        assertThat(((Answer) sent.get(0)).resultNumber()).isEqualTo(2001);
        fixture.reply(ClientFixture.checked(sent.get(1), TERMINATION_REQUEST, 1), 2001);
        assertIs(IDLE, "TERMINATE_SERVICE");
        assertThat(((Answer) fixture.demand(258).get(0)).resultNumber()).isEqualTo(5002);
    }

    @Test
    void eachServiceHasItsOwnQuotaThresholdAndRefusal() {
        CreditControlRequest first = fixture.start(Gy.of(Gy.WEB), Gy.of(Gy.VIDEO));
        assertThat(first.multipleServicesIndicator()).contains(MultipleServicesIndicator.MULTIPLE_SERVICES_SUPPORTED);
        fixture.reply(
                first,
                2001,
                Gy.of(Gy.WEB, Gy.granted(100), CreditControlAvps.VOLUME_QUOTA_THRESHOLD.of(20L)),
                Gy.of(Gy.VIDEO, Gy.granted(500)));
        fixture.session.use(Gy.VIDEO, Gy.used(400));
        fixture.session.use(Gy.WEB, Gy.used(79));
        assertIs(OPEN, true);
        fixture.session.use(Gy.WEB, Gy.used(1));
        CreditControlRequest update = fixture.expect(UPDATE_REQUEST, 1);
        assertThat(update.multipleServicesCreditControls())
                .containsExactly(Gy.WEB
                        .control()
                        .requestedServiceUnit(RequestedServiceUnit.builder().build())
                        .addUsedServiceUnit(Gy.used(80))
                        .addReportingReason(ReportingReason.THRESHOLD)
                        .build());
        fixture.reply(update, 2001, Gy.of(Gy.WEB, Avps.RESULT_CODE.of(ResultCode.CREDIT_LIMIT_REACHED)));
        assertIs(OPEN, true, List.of(Gy.WEB, ResultCode.CREDIT_LIMIT_REACHED));

        update = ClientFixture.checked(
                fixture.demand(258, CreditControlAvps.RATING_GROUP.of(1L)).get(1), UPDATE_REQUEST, 2);
        assertThat(update.multipleServicesCreditControls()).map(Service::of).containsExactly(Gy.WEB);
        fixture.reply(update, 2001, Gy.of(Gy.WEB, Gy.granted(5), Gy.lastUnits(FinalUnitAction.TERMINATE)));
        fixture.session.use(Gy.WEB, Gy.used(5));
        update = fixture.expect(UPDATE_REQUEST, 3);
        assertThat(update.multipleServicesCreditControls())
                .containsExactly(Gy.WEB
                        .control()
                        .addUsedServiceUnit(Gy.used(5))
                        .addReportingReason(ReportingReason.FINAL)
                        .build());
        fixture.reply(update, 2001);
        fixture.session.end(TerminationCause.LOGOUT);
        assertThat(fixture.expect(TERMINATION_REQUEST, 4).multipleServicesCreditControls())
                .containsExactly(Gy.VIDEO
                        .control()
                        .addUsedServiceUnit(Gy.used(400))
                        .addReportingReason(ReportingReason.FINAL)
                        .build());
    }

    @Test
    void moneyIsCountedExactlyAndSplitAtATariffChange() {
        Function<String, CcMoney> euros = amount -> new Money(new BigDecimal(amount), 978).toCcMoney();
        fixture.open(CreditControlAvps.GRANTED_SERVICE_UNIT.of(GrantedServiceUnit.builder()
                .ccMoney(euros.apply("0.3"))
                .tariffTimeChange(Simulation.START.plusSeconds(30))
                .build()));
        UsedServiceUnit dime =
                UsedServiceUnit.builder().ccMoney(euros.apply("0.1")).build();
        fixture.session.use(Service.SESSION, dime);
        fixture.node.advance(30);
        fixture.session.use(Service.SESSION, dime);
        assertIs(OPEN);
        fixture.session.use(Service.SESSION, dime);
        assertThat(fixture.expect(UPDATE_REQUEST, 1).usedServiceUnits())
                .map(used -> used.tariffChangeUsage().orElseThrow().code() + " "
                        + Money.of(used.ccMoney().orElseThrow()).amount())
                .containsExactly("0 0.1", "1 0.2");
    }

    @ParameterizedTest
    @CsvSource({"1, timeout, OPEN", "1, 3004, OPEN", "0, timeout, IDLE", "0, 3004, IDLE"})
    void aSessionMovesToTheBackupOnlyIfItsServerAllowsThat(int failover, String outcome, CreditSession.State state)
            throws IOException {
        fixture = new ClientFixture("creditControlBackup=c.example creditControlFailureHandling=RETRY_AND_TERMINATE");
        fixture.open(Gy.granted(100), CreditControlAvps.CC_SESSION_FAILOVER.of(CcSessionFailover.of(failover)));
        ScriptedPeer backup = fixture.node.simulated.open("c.example", HexMessages.avp(258, 4));
        fixture.session.use(Service.SESSION, Gy.used(100));
        Request update = fixture.expect(UPDATE_REQUEST, 1);
        fixture.let(update, outcome);
        if (state == OPEN) {
            CreditControlRequest moved = ClientFixture.checked(backup.only(), UPDATE_REQUEST, 1);
            assertThat(List.of(moved.isRetransmitted(), moved.endToEndId())).containsExactly(true, update.endToEndId());
            backup.send(HexMessages.hex(moved.answer(ResultCode.SUCCESS)
                    .originHost("c.example")
                    .originRealm("example")
                    .build()
                    .encode()));
        }
        assertThat(backup.drain()).isEmpty();
        assertThat(fixture.session.state()).isEqualTo(state);
        fixture.session.end(TerminationCause.LOGOUT);
        assertThat(backup.drain()).hasSize(failover);
    }

    private Request login() {
        ClientSession auth = (ClientSession) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {ClientSession.class},
                (proxy, method, arguments) -> method.getName().equals("id")
                        ? "s"
                        : fixture.node.simulated.send(
                                ((Request) arguments[0]).with(Avps.SESSION_ID.of("s")), Duration.ofMinutes(1)));
        fixture.session = fixture.client.start(
                auth,
                AaRequest.builder().destinationRealm("example").build(),
                Gy.request()
                        .requestedServiceUnit(RequestedServiceUnit.builder().build())
                        .build(),
                fixture);
        fixture.session.granted().thenAccept(fixture.events::add);
        Request login = fixture.node.peer.expect(265);
        assertThat(login.get(CreditControlAvps.CREDIT_CONTROL)).isEqualTo(CreditControl.CREDIT_AUTHORIZATION);
        assertThat(login.has(CreditControlAvps.REQUESTED_SERVICE_UNIT)).isTrue();
        return login;
    }

    @ParameterizedTest
    @CsvSource({
        "2001, OPEN, true",
        "tx, IDLE, false TERMINATE_SERVICE",
        "4001, IDLE, false TERMINATE_SERVICE",
        "4011, IDLE, true CONTINUE_SERVICE"
    })
    void table2PendingI(String outcome, CreditSession.State state, String events) throws IOException {
        fixture = new ClientFixture("creditControlFailureHandling=CONTINUE");
        fixture.let(login(), outcome);
        assertIs(state, words(events));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void table2QueuesEvents(boolean ends) {
        Request login = login();
        if (ends) {
            fixture.session.end(TerminationCause.LOGOUT);
        } else {
            fixture.session.changeRatingCondition();
        }
        assertIs(PENDING_I);
        fixture.reply(login, 2001, Gy.granted(100));
        assertThat(fixture.expect(ends ? TERMINATION_REQUEST : UPDATE_REQUEST, 1)
                        .sessionId())
                .isEqualTo("s");
    }
}

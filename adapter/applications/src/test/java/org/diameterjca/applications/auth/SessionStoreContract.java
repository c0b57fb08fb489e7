package org.diameterjca.applications.auth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.diameterjca.api.ActionResult;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.Session;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.SessionPage;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.api.value.AccountingRecordType;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.session.SessionEndEvent;
import org.diameterjca.core.session.SessionEndQueue;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What holds for sessions in every store, beyond the RFC's rules. */
public abstract class SessionStoreContract extends ServerSessionRules {
    private SessionEndQueue queue;
    private Consumer<Session> onRecord = session -> {};
    private int recordResult = 2001;

    @BeforeEach
    void bindRecords() {
        queue = fixture.simulated.node().sessions().table().ends();
        fixture.simulated
                .node()
                .handlers()
                .bind(List.of(new HandlerBinding(
                        Application.parse("acct:1"), 271, null, "records", false, transaction -> {
                            transaction.setHandlerTakesSession(true);
                            transaction.deliverTo(same -> {
                                Optional.ofNullable(same.session()).ifPresent(onRecord);
                                same.answer(
                                        same.request()
                                                .answer(ResultCode.of(recordResult))
                                                .build(),
                                        "records");
                            });
                        })));
    }

    static AccountingRequest.Builder record(AccountingRecordType type) {
        return AccountingRequest.builder()
                .userName("alice")
                .accountingRecordType(type)
                .accountingRecordNumber(1);
    }

    @Test
    void anEndThatFailsComesAgainWithBackOffAndHoldsUpNoOther() {
        List<SessionEndEvent> heard = new ArrayList<>();
        queue.subscribe("bean", end -> {
            heard.add(end);
            if (end.session().id().equals("s") && end.attempt() < 4) {
                end.hold();
                end.finish(new SessionEndEvent.Failure("the table is away", true));
            }
        });
        for (String id : List.of("s", "t")) {
            fixture.ask(login().sessionId(id));
            fixture.ask(str().sessionId(id));
        }
        fixture.advance(6);
        assertThat(queue.failing()).containsExactly(new SessionEndQueue.Failing("bean", "s", 3, "the table is away"));
        fixture.advance(100);
        assertThat(heard)
                .map(end -> end.session().id() + " " + end.mayBeRepeat())
                .containsExactly("s false", "t false", "s true", "s true", "s true");
        assertThat(fixture.ends).as("the listener that never failed").hasSize(2);
        assertThat(queue.size()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"bean, 0", "renamed, 1"})
    void anEndWaitsForItsBeanToBeDeployedAgain(String nextName, int stillWaiting) {
        List<SessionEnd> heard = new ArrayList<>();
        Consumer<SessionEnd> first = heard::add;
        queue.subscribe("bean", first);
        open(timeout(60));
        queue.unsubscribe("bean", first);
        fixture.advance(100);
        assertThat(heard).isEmpty();
        queue.subscribe(nextName, heard::add);
        assertThat(heard)
                .singleElement()
                .matches(end ->
                        end.cause() == SessionEnd.Cause.SESSION_TIMEOUT && end.mayBeRepeat() == (stillWaiting == 1));
        assertThat(queue.size()).isEqualTo(stillWaiting);
        assertThat(queue.discard("bean")).isEqualTo(stillWaiting);
        assertThat(queue.size()).isZero();
    }

    @Test
    void aLoginWhoseSessionFindsNoPlaceIsHeardAsAnEnd() {
        fixture.policy = (request, session) -> {
            session.attributes().put("address", session.id());
            return request.answer(ResultCode.SUCCESS);
        };
        assertThat(Stream.of("a", "b", "c", "d").map(id -> fixture.resultOf(login().sessionId(id))))
                .containsExactly(2001, 2001, 2001, 3004);
        assertThat(fixture.ends).map(end -> end.session().attributes()).containsExactly(Map.of("address", "d"));
    }

    @Test
    void aRecordsHandlerChangesTheAttributesUnlessItFails() {
        open();
        onRecord = session -> session.attributes().merge("records", "x", String::concat);
        fixture.ask(record(AccountingRecordType.START_RECORD));
        fixture.ask(record(AccountingRecordType.INTERIM_RECORD).originHost("c.example"));
        recordResult = 4002;
        fixture.ask(record(AccountingRecordType.INTERIM_RECORD));
        recordResult = 2001;
        fixture.ask(record(AccountingRecordType.STOP_RECORD));
        onRecord = session -> session.attributes().put("k", "v".repeat(4096));
        assertThat(fixture.resultOf(record(AccountingRecordType.EVENT_RECORD))).isEqualTo(4002);
        fixture.ask(str());
        assertThat(fixture.ends.get(0).session().attributes()).isEqualTo(Map.of("records", "xx"));
    }

    @Test
    void missedInterimRecordsEndASession() {
        open(Avps.ACCT_INTERIM_INTERVAL.of(Duration.ofSeconds(10)));
        fixture.advance(24);
        fixture.ask(record(AccountingRecordType.INTERIM_RECORD));
        fixture.advance(24);
        assertOpen();
        fixture.advance(2);
        assertEnded(SessionEnd.Cause.ACCOUNTING_FAILED);
    }

    @ParameterizedTest
    @CsvSource({"2001, DONE", "5002, DONE", "5012, REFUSED"})
    void aDisconnectEndsTheSessionOnlyIfTheNasHasNoneLeft(int result, ActionResult.Status status) {
        open(timeout(100));
        CompletableFuture<ActionResult> outcome = server.actions().disconnect("s");
        fixture.reply(fixture.peer.expect(274), result, Avps.ERROR_MESSAGE.of("Its reason"));
        assertThat(outcome.getNow(null))
                .matches(each -> each.status() == status
                        && each.reason().contains(result + "")
                        && each.reason().endsWith("Its reason"));
        if (status == ActionResult.Status.REFUSED) {
            fixture.advance(99);
            assertOpen();
            assertThat(fixture.peer.drain()).isEmpty();
            fixture.advance(1);
        }
        assertEnded(status == ActionResult.Status.DONE ? SessionEnd.Cause.ABORTED : SessionEnd.Cause.SESSION_TIMEOUT);
    }

    @Test
    void aPendingDisconnectIsTriedAgainAndNeverEndsTheSessionByItself() {
        open();
        CompletableFuture<ActionResult> outcome = server.actions().disconnect("s");
        fixture.reply(fixture.peer.expect(274), 3004);
        assertThat(outcome.getNow(null).status()).isEqualTo(ActionResult.Status.PENDING);
        fixture.advance(41);
        fixture.peer.expect(274);
        fixture.advance(3700);
        fixture.peer.drain();
        assertOpen();
        assertThat(fixture.resultOf(login())).isEqualTo(2001);
    }

    @ParameterizedTest
    @CsvSource({"2001, 300", "5012, 60"})
    void aChangeCarriesItsAttributesAndCountsOnlyIfTheNasAgrees(int result, int lifetime) {
        open(timeout(60));
        CompletableFuture<ActionResult> outcome =
                server.actions().change("s", List.of(timeout(300), Avps.FILTER_ID.of("slow")));
        Request rar = fixture.peer.expect(258);
        assertThat(rar.avps()).contains(timeout(300), Avps.FILTER_ID.of("slow"));
        fixture.reply(rar, result);
        assertThat(outcome.getNow(null).isDone()).isEqualTo(result == 2001);
        fixture.advance(lifetime - 1);
        assertOpen();
        fixture.advance(1);
        assertEnded(SessionEnd.Cause.SESSION_TIMEOUT);
    }

    @Test
    void forgettingASessionAsksNobody() {
        open();
        assertThat(List.of(server.actions().forget("s"), server.actions().forget("s")))
                .containsExactly(true, false);
        assertThat(fixture.peer.drain()).isEmpty();
        assertEnded(SessionEnd.Cause.ABORTED);
    }

    @Test
    void pagesGoOnWhereTheLastEndedWhateverHasEndedSince() {
        for (String id : List.of("c", "b", "a")) {
            fixture.ask(login().sessionId(id));
            fixture.advance(id.equals("c") ? 1 : 0);
        }
        SessionPage first = server.page("alice", "", 2);
        fixture.ask(str().sessionId("a"));
        SessionPage second = server.page("alice", first.next().orElseThrow(), 2);
        assertThat(first.sessions()).map(Session::id).containsExactly("c", "a");
        assertThat(second.sessions()).map(Session::id).containsExactly("b");
        assertThat(second.next()).isEmpty();
        assertThatIllegalArgumentException().isThrownBy(() -> server.page("alice", "x", 2));
    }

    @Test
    void aSearchFindsTheNewestWhateverTheCaseAndAccents() {
        for (String user : List.of("Zoë", "Straße", "ΟΔΥΣΣΈΑΣ")) {
            fixture.ask(login().sessionId("id" + user.length()).userName(user));
            fixture.advance(1);
        }
        assertThat(Stream.of("zoe", "STRASSE", "οδυσσεας", "")
                        .map(text -> server.search(text, 1).get(0).id()))
                .containsExactly("id3", "id6", "id8", "id8");
    }
}

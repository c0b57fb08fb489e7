package org.diameterjca.applications.auth;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.function.Function;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.api.value.AccountingRecordType;
import org.diameterjca.api.value.AuthRequestType;
import org.diameterjca.core.extension.NodeContext;
import org.diameterjca.core.session.SessionLayer;
import org.diameterjca.core.testing.LogLines;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The contract with sessions in memory, and what only they need: recovery after a restart. */
class ServerSessionsTest extends SessionStoreContract {
    @Override
    protected Function<NodeContext, SessionLayer> layer() {
        return SessionLayer::inMemory;
    }

    private static AccountingRequest.Builder ofAnOldSession(AccountingRecordType type) {
        return record(type).acctSessionTime(Duration.ofMinutes(10));
    }

    @Test
    void anInterimRecordRestoresALostSessionThatCanBeDisconnected() {
        assertThat(fixture.resultOf(ofAnOldSession(AccountingRecordType.INTERIM_RECORD)))
                .isEqualTo(2001);
        assertThat(server.ofUser("alice"))
                .singleElement()
                .matches(session -> !session.isAuthorized()
                        && session.started().equals(SessionLayerFixture.START.minusSeconds(600)));
        server.actions().disconnect("s");
        fixture.reply(fixture.peer.expect(274), 2001);
        assertEnded(SessionEnd.Cause.ABORTED);
    }

    @Test
    void aRestoredSessionIsNoAuthentication() {
        fixture.ask(ofAnOldSession(AccountingRecordType.INTERIM_RECORD));
        fixture.ask(login().authRequestType(AuthRequestType.AUTHORIZE_ONLY));
        assertThat(fixture.seen.isAuthorized()).isFalse();
        assertThat(server.find("s").orElseThrow().isAuthorized())
                .as("once the bean has let it in")
                .isTrue();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theStopOfALostSessionIsHeardOnceAndNoLateRecordBringsItBack(boolean restored) {
        if (restored) {
            fixture.ask(ofAnOldSession(AccountingRecordType.INTERIM_RECORD));
        }
        fixture.ask(ofAnOldSession(AccountingRecordType.STOP_RECORD));
        fixture.ask(ofAnOldSession(AccountingRecordType.STOP_RECORD));
        fixture.ask(ofAnOldSession(AccountingRecordType.INTERIM_RECORD));
        assertEnded(SessionEnd.Cause.TERMINATED);
        assertThat(fixture.ends.get(0).mayBeRepeat()).isEqualTo(!restored);
    }

    @Test
    void aSessionThatBeganAfterTheStartIsNotRestored() {
        fixture.advance(1000);
        fixture.ask(ofAnOldSession(AccountingRecordType.INTERIM_RECORD));
        fixture.ask(ofAnOldSession(AccountingRecordType.STOP_RECORD));
        assertThat(server.size()).isZero();
        assertThat(fixture.ends).isEmpty();
    }

    @Test
    void aStopLogsHowManySessionsItDrops() {
        open();
        try (LogLines log = new LogLines("session")) {
            fixture.simulated.node().sessions().stop();
            assertThat(log.lines())
                    .singleElement()
                    .asString()
                    .startsWith("Stopping the node discards 1 sessions and 0 undelivered session ends");
        }
    }
}

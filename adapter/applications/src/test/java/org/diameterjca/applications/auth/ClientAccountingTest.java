package org.diameterjca.applications.auth;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.ErrorAnswerException;
import org.diameterjca.api.RecordStatus;
import org.diameterjca.api.Request;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.api.value.AccountingRealtimeRequired;
import org.diameterjca.api.value.AccountingRecordType;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.core.testing.SimulatedNode;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The rows of "CLIENT, ACCOUNTING" in RFC 6733 section 8.2, but for PendingB: see RecorderTest. */
class ClientAccountingTest {
    @TempDir
    Path folder;

    private ClientSessionFixture client;
    private SessionLayerFixture fixture;

    private void open(boolean spool, Avp... avps) throws IOException {
        client = new ClientSessionFixture(spool ? "spoolFolder=" + folder : "");
        fixture = client.fixture;
        client.open(avps);
    }

    @AfterEach
    void closeSpool() {
        fixture.accountingClient.stop();
    }

    private CompletableFuture<RecordStatus> record(AccountingRecordType type, Avp... avps) {
        Request.Builder record = AccountingRequest.builder().accountingRecordType(type);
        Stream.of(avps).forEach(record::add);
        return client.session.record(record.build());
    }

    private static Avp interval(long seconds) {
        return Avps.ACCT_INTERIM_INTERVAL.of(Duration.ofSeconds(seconds));
    }

    /**
     * Types: 1 event, 2 start, 3 interim, 4 stop. Realtime: 1 DELIVER_AND_GRANT, 2 GRANT_AND_STORE, 3 GRANT_AND_LOSE.
     */
    @ParameterizedTest(name = "type {0}, realtime {1}, spool {2}, result {3}")
    @CsvSource(textBlock = """
    2, 1, false, 2001, DELIVERED, true
    2, 2, true,  4002, SPOOLED,   true
    2, 3, true,  3004, SPOOLED,   true
    2, 1, true,  4002,          , false
    2, 3, false, 4002,          , true
    2, 2, false, 3005,          , false
    2, 3, true,  5004,          , true
    2, 2, true,  5004,          , false
    3, 1, false, 2001, DELIVERED, true
    3, 2, true,  4002, SPOOLED,   true
    3, 1, true,  4002,          , false
    3, 3, false, 4002,          , true
    3, 2, false, 4002,          , false
    3, 3, true,  5004,          , true
    3, 2, true,  5004,          , false
    1, 1, false, 2001, DELIVERED, true
    1, 1, true,  4002, SPOOLED,   true
    1, 1, false, 4002,          , true
    1, 1, true,  5004,          , true
    4, 1, false, 2001, DELIVERED, true
    4, 1, true,  4002, SPOOLED,   true
    4, 1, false, 4002,          , true
    4, 1, true,  5004,          , true
    """)
    void followsTheRow(int type, int realtime, boolean spool, int result, RecordStatus status, boolean staysOpen)
            throws IOException {
        open(spool, Avps.ACCOUNTING_REALTIME_REQUIRED.of(AccountingRealtimeRequired.of(realtime)));
        CompletableFuture<RecordStatus> outcome = record(AccountingRecordType.of(type));
        fixture.reply(fixture.peer.expect(271), result);
        if (status == null) {
            assertThat(SimulatedNode.failureOf(outcome)).isInstanceOf(ErrorAnswerException.class);
        } else {
            assertThat(outcome).isCompletedWithValue(status);
        }
        assertThat(client.session.isOpen()).isEqualTo(staysOpen);
        if (!staysOpen) {
            client.expectStr(TerminationCause.SERVICE_NOT_PROVIDED);
            client.assertEnded(SessionEnd.Cause.ACCOUNTING_FAILED);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void aStopWaitsForThePendingRecordAndBothHaveTheSessionsAvps(int pendingType) throws IOException {
        open(false, Avps.CLASS.parse("gold"), Avps.ACCT_MULTI_SESSION_ID.of("bundle"));
        record(AccountingRecordType.of(pendingType));
        record(AccountingRecordType.STOP_RECORD);
        for (long number = 0; number < 2; number++) {
            AccountingRequest sent = AccountingRequest.from(fixture.peer.expect(271));
            assertThat(sent)
                    .extracting(
                            AccountingRequest::accountingRecordNumber,
                            AccountingRequest::sessionId,
                            AccountingRequest::userName,
                            AccountingRequest::acctMultiSessionId)
                    .containsExactly(number, client.session.id(), Optional.of("alice"), Optional.of("bundle"));
            assertThat(sent.classes()).map(String::new).containsExactly("gold");
            fixture.reply(sent, 2001);
        }
    }

    @Test
    void interimRecordsFollowTheLatestIntervalUntilTheStop() throws IOException {
        open(false, interval(100));
        record(AccountingRecordType.START_RECORD);
        fixture.reply(fixture.peer.expect(271), 2001);
        fixture.advance(90);
        assertThat(fixture.peer.drain()).isEmpty();
        fixture.advance(10);
        AccountingRequest interim = AccountingRequest.from(fixture.peer.expect(271));
        assertThat(interim)
                .extracting(
                        AccountingRequest::accountingRecordType,
                        AccountingRequest::accountingRecordNumber,
                        AccountingRequest::accountingInputOctets)
                .containsExactly(AccountingRecordType.INTERIM_RECORD, 1L, Optional.of(42L));

        fixture.reply(interim, 2001, interval(20));
        fixture.advance(20);
        fixture.reply(fixture.peer.expect(271), 2001);
        record(AccountingRecordType.STOP_RECORD);
        fixture.reply(fixture.peer.expect(271), 2001);
        fixture.advance(1000);
        assertThat(fixture.peer.drain()).isEmpty();
    }

    @Test
    void eachSubSessionHasItsInterimRecordsAndAStopWithNoneEndsAll() throws IOException {
        open(false, interval(50));
        for (long sub = 1; sub <= 3; sub++) {
            record(AccountingRecordType.START_RECORD, Avps.ACCOUNTING_SUB_SESSION_ID.of(sub));
            fixture.reply(fixture.peer.expect(271), 2001);
        }
        record(AccountingRecordType.STOP_RECORD, Avps.ACCOUNTING_SUB_SESSION_ID.of(2L));
        fixture.reply(fixture.peer.expect(271), 2001);
        fixture.advance(50);
        Set<Long> reported = new HashSet<>();
        for (int i = 0; i < 2; i++) {
            Request interim = fixture.peer.expect(271);
            reported.add(interim.get(Avps.ACCOUNTING_SUB_SESSION_ID));
            fixture.reply(interim, 2001);
        }
        assertThat(reported).containsOnly(1L, 3L);
        record(AccountingRecordType.STOP_RECORD);
        fixture.reply(fixture.peer.expect(271), 2001);
        fixture.advance(1000);
        assertThat(fixture.peer.drain()).isEmpty();
    }
}

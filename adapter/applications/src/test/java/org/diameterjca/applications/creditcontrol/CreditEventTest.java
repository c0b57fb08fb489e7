package org.diameterjca.applications.creditcontrol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.api.creditcontrol.CcRequestType.EVENT_REQUEST;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.diameterjca.api.Request;
import org.diameterjca.api.creditcontrol.CreditControlAvps;
import org.diameterjca.api.creditcontrol.DirectDebitingFailureHandling;
import org.diameterjca.api.creditcontrol.EventResult;
import org.diameterjca.api.creditcontrol.RequestedAction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** RFC 8506 table 5. */
class CreditEventTest {
    @TempDir
    Path folder;

    private ClientFixture start(String more) throws IOException {
        return new ClientFixture("creditControlSpool=" + folder + " " + more);
    }

    private static CompletableFuture<EventResult> send(ClientFixture fixture, RequestedAction action) {
        return fixture.client
                .event(Gy.request().requestedAction(action).build())
                .toCompletableFuture();
    }

    private long stored() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.count();
        }
    }

    /** The actions are DIRECT_DEBITING (0), REFUND_ACCOUNT (1), CHECK_BALANCE (2) and PRICE_ENQUIRY (3). */
    @ParameterizedTest
    @CsvSource(textBlock = """
        0, TERMINATE_OR_BUFFER, 2001,    GRANT_SERVICE,     0
        1, TERMINATE_OR_BUFFER, 2001,    GRANT_SERVICE,     0
        2, TERMINATE_OR_BUFFER, 2001,    GRANT_SERVICE,     0
        3, TERMINATE_OR_BUFFER, 2001,    GRANT_SERVICE,     0
        2, CONTINUE,            lost,    SERVICE_ERROR,     0
        2, CONTINUE,            tx,      SERVICE_ERROR,     0
        3, CONTINUE,            3004,    SERVICE_ERROR,     0
        3, CONTINUE,            5031,    SERVICE_ERROR,     0
        0, CONTINUE,            4010,    TERMINATE_SERVICE, 0
        0, CONTINUE,            5030,    TERMINATE_SERVICE, 0
        0, TERMINATE_OR_BUFFER, 4011,    GRANT_SERVICE,     0
        0, CONTINUE,            lost,    GRANT_SERVICE,     0
        0, CONTINUE,            3004,    GRANT_SERVICE,     0
        0, CONTINUE,            5031,    GRANT_SERVICE,     0
        0, TERMINATE_OR_BUFFER, 5031,    TERMINATE_SERVICE, 0
        0, TERMINATE_OR_BUFFER, 3004,    TERMINATE_SERVICE, 0
        0, TERMINATE_OR_BUFFER, tx,      GRANT_SERVICE,     0
        0, TERMINATE_OR_BUFFER, lost,    STORED,            1
        0, TERMINATE_OR_BUFFER, timeout, GRANT_SERVICE,     1
        0, TERMINATE_OR_BUFFER, tx 3004, GRANT_SERVICE,     1
        0, TERMINATE_OR_BUFFER, tx 5031, GRANT_SERVICE,     0
        0, TERMINATE_OR_BUFFER, tx 4010, GRANT_SERVICE,     0
        1, CONTINUE,            5031,    SERVICE_ERROR,     0
        1, CONTINUE,            lost,    STORED,            1
        1, CONTINUE,            tx,      STORED,            1
        1, CONTINUE,            3002,    STORED,            1
        """)
    void pendingE(int action, String handling, String outcome, EventResult.Action expected, int stored)
            throws IOException {
        ClientFixture fixture = start("directDebitingFailureHandling=" + handling);
        CompletableFuture<EventResult> result = send(fixture, RequestedAction.of(action));
        Request event = fixture.expect(EVENT_REQUEST, 0);
        assertThat(result).isNotDone();
        fixture.let(event, outcome);
        assertThat(result.getNow(null).action()).isEqualTo(expected);
        assertThat(stored()).isEqualTo(stored);
    }

    @ParameterizedTest
    @CsvSource({"2001, 0", "5031, 0", "3004, 1", "lost, 1"})
    void aStoredRequestOutlivesARestartAndPendingB(String outcome, int left) throws IOException {
        ClientFixture before = start("");
        send(before, RequestedAction.REFUND_ACCOUNT);
        Request first = before.expect(EVENT_REQUEST, 0);
        before.let(first, "lost");

        ClientFixture after = start("");
        after.node.advance(30);
        Request again = after.expect(EVENT_REQUEST, 0);
        assertThat(again.withIds(0, again.endToEndId()))
                .isEqualTo(first.asRetransmitted().withIds(0, first.endToEndId()));
        after.let(again, outcome);
        assertThat(stored()).isEqualTo(left);
    }

    @Test
    void aDamagedFileHoldsUpNoOtherAndAnAnswerChangesTheFailureHandling() throws IOException {
        Files.writeString(folder.resolve("000000000000000000.ccr1"), "damaged");
        ClientFixture fixture = start("");
        send(fixture, RequestedAction.REFUND_ACCOUNT);
        fixture.let(fixture.expect(EVENT_REQUEST, 0), "3004");
        fixture.node.advance(30);
        fixture.let(fixture.expect(EVENT_REQUEST, 0), "2001");
        assertThat(stored()).isOne();

        send(fixture, RequestedAction.DIRECT_DEBITING);
        fixture.reply(
                fixture.expect(EVENT_REQUEST, 0),
                2001,
                CreditControlAvps.DIRECT_DEBITING_FAILURE_HANDLING.of(DirectDebitingFailureHandling.CONTINUE));
        CompletableFuture<EventResult> result = send(fixture, RequestedAction.DIRECT_DEBITING);
        fixture.let(fixture.expect(EVENT_REQUEST, 0), "3004");
        assertThat(result.getNow(null).action()).isEqualTo(EventResult.Action.GRANT_SERVICE);
    }
}

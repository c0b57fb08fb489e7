package org.diameterjca.radius;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.ReAuthRequest;
import org.diameterjca.api.value.ReAuthRequestType;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.radius.codec.PacketCode;
import org.diameterjca.radius.codec.PacketDroppedException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** NASes that echo no Class. */
class SessionMatchingTest {
    private static final String ALICE = "1=616c696365";
    private static final String START = " 40=00000001";
    private static final String STOP = " 40=00000002";
    private static final String INTERIM = " 40=00000003";

    private final GatewayFixture gateway = new GatewayFixture("");

    SessionMatchingTest() throws IOException {}

    private String login(String attributes) throws PacketDroppedException {
        gateway.login(attributes);
        return gateway.last().get(Avps.SESSION_ID);
    }

    private String record(String attributes) {
        return gateway.record(attributes).get(Avps.SESSION_ID);
    }

    @ParameterizedTest
    @ValueSource(strings = {" 44=31", " 5=00000007", " 31=6161", " 87=6531", " 5=00000007 31=6161"})
    void recordsAndNewLoginsBelongToTheSessionOnTheirPort(String place) throws Exception {
        String id = login(ALICE + place);
        String other = login(ALICE + " 44=32 5=00000008 31=6262 87=6532");
        String named = place.contains("44=") ? "" : " 44=31";
        assertThat(record(ALICE + place + named + START)).isEqualTo(id).isNotEqualTo(other);
        for (int i = 0; i < 4; i++) {
            assertThat(login(ALICE + place)).isEqualTo(id);
        }
        assertThat(record(ALICE + place + named + STOP)).isEqualTo(id);
        assertThat(gateway.last().commandCode() + " " + gateway.last().get(Avps.SESSION_ID))
                .isEqualTo("275 " + id);
        assertThat(login(ALICE + place)).isNotEqualTo(id);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " 5=00000000", " 31=6161 6=00000011"})
    void aLoginThatNamesNoPlaceOrProvesNothingJoinsNoSession(String more) throws Exception {
        assertThat(login(ALICE + more)).isNotEqualTo(login(ALICE + more));
    }

    @Test
    void aLateCopyOfAStopLeavesTheNextSessionOnThatPortOpen() throws Exception {
        String first = login(ALICE + " 5=00000007");
        record(ALICE + " 5=00000007 44=31" + STOP);
        login(ALICE + " 5=00000007");
        assertThat(record(ALICE + " 5=00000007 44=31" + STOP)).isEqualTo(first);
        gateway.advance(100);
        record(ALICE + " 5=00000007 44=30 46=00001000" + STOP);
        assertThat(gateway.terminations()).isOne();
    }

    @Test
    void aRecordMayHaveTheNameThatTheAnswerGave() throws Exception {
        gateway.handler = request -> request.answer(ResultCode.SUCCESS).add(Avps.USER_NAME, "alice");
        assertThat(login("1=616e6f6e 31=6161")).isEqualTo(record(ALICE + " 31=6161 44=31" + START));
    }

    @Test
    void aLoginInASessionThatTheServerIsEndingBeginsAnother() throws Exception {
        String id = login(ALICE + " 31=6161");
        gateway.handler = request -> request.answer(
                request.get(Avps.SESSION_ID).equals(id) ? ResultCode.UNKNOWN_SESSION_ID : ResultCode.SUCCESS);
        assertThat(gateway.login(ALICE + " 31=6161").code()).isEqualTo(PacketCode.ACCESS_ACCEPT);
    }

    @Test
    void aStopGetsNoReplyUntilTheServerHasTakenItsStr() throws Exception {
        login(ALICE + " 44=31");
        gateway.handler =
                request -> request.answer(request.commandCode() == 275 ? ResultCode.TOO_BUSY : ResultCode.SUCCESS);
        record(ALICE + " 44=31" + STOP);
        assertThat(gateway.nas.arrivals).hasSize(1);
        gateway.handler = request -> request.answer(ResultCode.SUCCESS);
        record(ALICE + " 44=31" + STOP);
        assertThat(gateway.nas.arrivals).hasSize(2);
        assertThat(gateway.terminations()).isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource({
        "4=0a000001 32=6e6173, 32=6e6173, 1",
        "32=6e6173, 4=0a000001 32=6e6173, 1",
        "32=6e6173, 4=0a000001, 1",
        "4=0a000001, 44=30, 1",
        "4=0a000001, 4=0a000002, 0",
        "32=6e6173, 32=6f74686572, 0"
    })
    void anAccountingOnMayNameItsNasInAnotherWay(String inLogins, String inRestart, int ended) throws Exception {
        login(ALICE + " " + inLogins);
        record("40=00000007 " + inRestart);
        assertThat(gateway.terminations()).isEqualTo(ended);
    }

    @Test
    void behindAProxyAnAccountingOnEndsOnlyTheSessionsOfANasThatItNames() throws Exception {
        login(ALICE + " 4=0a000001 32=6e6173");
        login(ALICE + " 4=0a000002");
        record("40=00000007 44=30");
        assertThat(gateway.terminations()).isZero();
        record("40=00000007 32=6e6173");
        assertThat(gateway.terminations()).isOne();
    }

    @Test
    void anInterimRecordIsEnoughToChangeItsSession() throws Exception {
        Request record = gateway.record(ALICE + " 44=31" + INTERIM);
        gateway.node.send(
                ReAuthRequest.builder()
                        .sessionId(record.get(Avps.SESSION_ID))
                        .destinationHost(record.get(Avps.ORIGIN_HOST))
                        .destinationRealm("example")
                        .reAuthRequestType(ReAuthRequestType.AUTHORIZE_ONLY)
                        .sessionTimeout(Duration.ofSeconds(300))
                        .build(),
                Duration.ofSeconds(9));
        gateway.advance(0);
        assertThat(gateway.nas.read(gateway.nas.last()).attributes())
                .contains(GatewayFixture.attributes(ALICE + " 44=31 27=0000012c"));
    }
}

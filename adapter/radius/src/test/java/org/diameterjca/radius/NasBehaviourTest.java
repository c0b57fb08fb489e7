package org.diameterjca.radius;

import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.radius.GatewayFixture.AUTH;
import static org.diameterjca.radius.GatewayFixture.attributes;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AbortSessionRequest;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.radius.codec.Attribute;
import org.diameterjca.radius.codec.AttributeType;
import org.diameterjca.radius.codec.PacketCode;
import org.diameterjca.radius.codec.PacketDroppedException;
import org.diameterjca.radius.nas.StateAttribute;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What real NASes expect of replies and Disconnect-Requests, and what they send after a reboot. */
class NasBehaviourTest {
    private static final String START = "1=61 44=31 40=00000001";
    private static final String STOP = "1=61 44=31 40=00000002";
    private static final String ON = "40=00000007";

    @Test
    void theOperatorsClassComesFirst() throws Exception {
        GatewayFixture gateway = new GatewayFixture("");
        gateway.handler = request -> request.answer(ResultCode.SUCCESS)
                .add(Avps.CLASS.parse("Diameter/further"))
                .add(Avps.CLASS.parse("admins"));
        assertThat(gateway.login("1=61").attributes())
                .map(Attribute::text)
                .containsExactly("admins", "Diameter/" + gateway.last().get(Avps.SESSION_ID), "Diameter/further");
    }

    @Test
    void aLoginWithoutANasAddressHasTheSenders() throws Exception {
        GatewayFixture gateway = new GatewayFixture("");
        gateway.login("1=61 32=6170");
        assertThat(gateway.last().get(Avps.NAS_IP_ADDRESS).getHostAddress()).isEqualTo("127.0.0.1");
    }

    @ParameterizedTest
    @CsvSource({"5012, false, 1", "5012, true, 0", "4001, true, 1", "5003, true, 1", "4002, false, 0"})
    void aFailedLoginIsRejectedOrGetsNoReply(int result, boolean silent, int replies) throws Exception {
        GatewayFixture gateway = new GatewayFixture("radiusClient.c.silentOnFailure=" + silent);
        gateway.handler = request -> request.answer(ResultCode.of(result));
        gateway.nas.send(AUTH, PacketCode.ACCESS_REQUEST, attributes("1=61"));
        assertThat(gateway.nas.arrivals).hasSize(replies);
    }

    private static CompletableFuture<Answer> abort(GatewayFixture gateway) {
        Request login = gateway.served.get(0);
        CompletableFuture<Answer> answer = gateway.node.send(
                AbortSessionRequest.builder()
                        .sessionId(login.get(Avps.SESSION_ID))
                        .destinationHost(login.get(Avps.ORIGIN_HOST))
                        .destinationRealm("example")
                        .build(),
                Duration.ofSeconds(5));
        gateway.advance(0);
        return answer;
    }

    private static String typesSent(GatewayFixture gateway) throws PacketDroppedException {
        return gateway.nas.read(gateway.nas.last()).attributes().stream()
                .map(attribute -> attribute.type)
                .sorted()
                .map(String::valueOf)
                .collect(Collectors.joining(" "));
    }

    @ParameterizedTest
    @CsvSource({
        "'', 44=31 8=c0000209, 1 4 8 44 55",
        "'', 44=31 8=fffffffe, 1 4 44 55",
        "'', 30=61, 1 4 5 55 87",
        "radiusClient.c.identifyBy=nas-port Called-Station-Id, 44=31 30=61, 5 30 55"
    })
    void aDisconnectNamesTheSession(String settings, String more, String types) throws Exception {
        GatewayFixture gateway = new GatewayFixture(settings);
        gateway.login("1=61 4=7f000001 5=00000001 87=70 " + more);
        abort(gateway);
        assertThat(typesSent(gateway)).isEqualTo(types);
    }

    @Test
    void aNasThatRefusesTheUsersAddressIsAskedWithoutIt() throws Exception {
        GatewayFixture gateway = new GatewayFixture("");
        gateway.handler = request -> request.answer(ResultCode.SUCCESS).add(Avps.FRAMED_IP_ADDRESS.parse("192.0.2.9"));
        gateway.login("1=61 44=31");
        CompletableFuture<Answer> answer = abort(gateway);
        assertThat(typesSent(gateway)).isEqualTo("1 8 44 55");
        gateway.nas.reply(gateway.nas.last(), PacketCode.DISCONNECT_NAK, Attribute.of(AttributeType.ERROR_CAUSE, 401));
        assertThat(typesSent(gateway)).isEqualTo("1 44 55");
        gateway.nas.reply(gateway.nas.last(), PacketCode.DISCONNECT_ACK);
        assertThat(answer.join().isSuccess()).isTrue();
    }

    private static String idOf(GatewayFixture gateway, String record) {
        return gateway.record(record).get(Avps.SESSION_ID);
    }

    @Test
    void aReusedAcctSessionIdGetsAnotherSessionId() throws Exception {
        GatewayFixture gateway = new GatewayFixture("");
        String first = idOf(gateway, START + " 55=60000000");
        String second = idOf(gateway, START + " 55=60001000");
        assertThat(second).isEqualTo(first + ";started=" + 0x60001000);
        assertThat(idOf(gateway, START + " 55=60000000 41=00000009")).isEqualTo(first);
        assertThat(idOf(gateway, START + " 55=60001005 41=00000005")).isEqualTo(second);
        assertThat(idOf(gateway, STOP + " 55=60000101 46=00000100")).isEqualTo(first);
        assertThat(idOf(gateway, STOP + " 55=60001101 46=00000100")).isEqualTo(second);
        assertThat(idOf(gateway, STOP)).isEqualTo(second);
    }

    @Test
    void aStartThatComesAfterItsStopIsNoNewSession() throws Exception {
        GatewayFixture gateway = new GatewayFixture("");
        assertThat(idOf(gateway, STOP + " 55=60000100 46=00000010")).isEqualTo(idOf(gateway, START + " 55=60000000"));
    }

    @Test
    void withoutTimestampsAnAccountingOnSeparatesTheSessions() throws Exception {
        GatewayFixture gateway = new GatewayFixture("");
        String first = idOf(gateway, START);
        assertThat(idOf(gateway, START)).isEqualTo(first);
        gateway.record(ON);
        assertThat(idOf(gateway, START)).startsWith(first + ";boot=").isEqualTo(idOf(gateway, STOP));
    }

    @ParameterizedTest
    @ValueSource(strings = {ON, ON + " 41=00000000", ON + " 55=60000000"})
    void aResentAccountingOnEndsNoSessionAndTheNextRebootDoes(String on) throws Exception {
        GatewayFixture gateway = new GatewayFixture("");
        gateway.handler =
                request -> request.answer(request.commandCode() == 271 ? ResultCode.OUT_OF_SPACE : ResultCode.SUCCESS);
        long state = gateway.record(on).get(Avps.ORIGIN_STATE_ID);
        gateway.login("1=61");
        gateway.advance(300);
        gateway.handler = request -> request.answer(ResultCode.SUCCESS);

        assertThat(gateway.record(on).get(Avps.ORIGIN_STATE_ID)).isEqualTo(state);
        assertThat(gateway.terminations()).isZero();

        gateway.advance(300);
        assertThat(gateway.record(on).get(Avps.ORIGIN_STATE_ID)).isGreaterThan(state);
        assertThat(gateway.terminations()).isOne();
    }

    @Test
    void startsOfUnknownLoginsPushOutNoLogin() throws Exception {
        GatewayFixture gateway = new GatewayFixture("maxSessions=10");
        gateway.login("1=61 44=31");
        for (int i = 0; i < 50; i++) {
            gateway.record("40=00000001 25=" + HexMessages.hex(StateAttribute.toClass("unknown" + i).value));
        }
        gateway.record(ON);
        assertThat(gateway.terminations()).isEqualTo(11);
        assertThat(gateway.served).anyMatch(request -> request.commandCode() == 275 && request.has(Avps.USER_NAME));
    }
}

package org.diameterjca.draft14;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.testing.HexMessages.bytes;
import static org.diameterjca.core.testing.HexMessages.hex;
import static org.diameterjca.draft14.DraftPacket.avp;
import static org.diameterjca.draft14.DraftPacket.data;
import static org.diameterjca.draft14.DraftPacket.number;
import static org.diameterjca.draft14.DraftPacket.tagged;
import static org.diameterjca.draft14.DraftPacket.text;

import java.security.MessageDigest;
import java.util.List;
import java.util.Map;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.AvpType;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.Tunneling;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.value.AuthRequestType;
import org.diameterjca.api.value.AuthSessionState;
import org.diameterjca.api.value.ReAuthRequestType;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.api.value.TunnelMediumType;
import org.diameterjca.api.value.TunnelType;
import org.diameterjca.core.Node;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.SimulatedNode;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a bean and the connection factory see of a draft peer, and the guide's section 3.3. */
class CommandsTest {
    private static final String SESSION = text(263, "s") + text(1, DraftSimulation.ALICE);
    private final DraftSimulation world = new DraftSimulation();
    private Node server;
    private DraftPeer nas;

    @BeforeEach
    void open() throws Exception {
        server = world.server("");
        nas = world.nas();
    }

    private static Request.Builder order(long application, int command) {
        return Request.builder(application, command)
                .add(Avps.SESSION_ID, "s")
                .add(Avps.USER_NAME, DraftSimulation.ALICE)
                .add(Avps.DESTINATION_HOST, "nas.example.net")
                .add(Avps.DESTINATION_REALM, "example.net");
    }

    @Test
    void aLoginIsAnAaRequest() {
        assertThat(nas.ask(265, nas.login("s", DraftSimulation.ALICE, "wonderland") + avp(5, 0, "00000007"))
                        .result())
                .isZero();
        AaRequest seen = AaRequest.from(world.lastServed());
        assertThat(List.of(
                        seen.get(Avps.ORIGIN_HOST),
                        seen.get(Avps.ORIGIN_REALM),
                        seen.get(Avps.DESTINATION_REALM),
                        seen.authRequestType(),
                        seen.get(Avps.NAS_PORT)))
                .containsExactly(
                        "nas.example.net", "example.net", "example.com", AuthRequestType.AUTHORIZE_AUTHENTICATE, 7L);
        DraftPacket refusal = nas.ask(265, nas.login("t", DraftSimulation.ALICE, "wrong") + number(401, 1));
        assertThat(List.of(refusal.command(), refusal.result())).containsExactly(266, 12);
        assertThat(world.lastServed().get(Avps.AUTH_REQUEST_TYPE)).isEqualTo(AuthRequestType.AUTHENTICATE_ONLY);
    }

    @Test
    void chapPasswordIsChapAuth() throws Exception {
        String challenge = "0123456789abcdef";
        byte[] response = MessageDigest.getInstance("MD5").digest(("\7wonderland" + challenge).getBytes(UTF_8));
        assertThat(nas.ask(265, SESSION + data(3, "07" + hex(response)) + text(60, challenge))
                        .result())
                .isZero();
    }

    @Test
    void anAnswerHasOnlyTheDraftsAvps() {
        world.bean = request -> request.answer(ResultCode.SUCCESS)
                .add(Avps.AUTHORIZATION_LIFETIME, ofSeconds(60))
                .add(Avps.AUTH_SESSION_STATE, AuthSessionState.STATE_MAINTAINED)
                .add(Avps.ACCT_INTERIM_INTERVAL, ofSeconds(30))
                .add(Avps.ERROR_MESSAGE, "hello")
                .add(Avps.TUNNELING.of(tunnel("a")))
                .add(Avps.TUNNELING.of(tunnel("b")))
                .build();
        DraftPacket answer = nas.ask(265, SESSION);
        assertThat(answer.codes())
                .containsExactly(256, 263, 264, 401, 268, 482, 64, 65, 67, 69, 64, 65, 67, 69, 27, 269);
        assertThat(answer.items()).allMatch(item -> item.vendor() == 0);
        assertThat(List.of(answer.number(27), answer.only(268).data())).containsExactly(60, "0000000068656c6c6f");
        assertThat(answer.all(69))
                .map(item -> item.tag() + " " + item.data() + " " + item.wasHidden())
                .containsExactly("1 61 true", "2 62 true");
    }

    private static Tunneling tunnel(String password) {
        return Tunneling.builder()
                .tunnelType(TunnelType.L2TP)
                .tunnelMediumType(TunnelMediumType.IPV4)
                .tunnelClientEndpoint("")
                .tunnelServerEndpoint("192.0.2.1")
                .tunnelPassword(password.getBytes(UTF_8))
                .build();
    }

    @Test
    void aTaggedSetIsAGroup() {
        nas.ask(
                265,
                SESSION
                        + tagged(7, 64, "00000003")
                        + tagged(8, 64, "0000000d")
                        + tagged(7, 65, "00000001")
                        + tagged(8, 65, "00000006")
                        + tagged(9, 25, "01")
                        + tagged(9, 25, "02")
                        + tagged(10, 30, "31"));
        Request seen = world.lastServed();
        assertThat(seen.getAll(Avps.TUNNELING))
                .map(tunnel -> tunnel.tunnelType() + " " + tunnel.tunnelMediumType())
                .containsExactly(
                        TunnelType.L2TP + " " + TunnelMediumType.IPV4,
                        TunnelType.VLAN + " " + TunnelMediumType.IEEE_802);
        assertThat(seen.get(AvpDefinition.of("Tagged-Set", 1404, AvpType.GROUPED)
                                .vendor(32_473))
                        .getAll(Avps.CLASS))
                .map(HexMessages::hex)
                .containsExactly("01", "02");
        assertThat(seen.toString()).as("a set may hold a secret").doesNotContain("0000001940");
        assertThat(seen.get(Avps.CALLED_STATION_ID)).isEqualTo("1");
    }

    @Test
    void aChallengeIsAnAciWithNoResult() {
        world.bean = request -> request.answer(ResultCode.MULTI_ROUND_AUTH)
                .add(Avps.STATE, bytes("01"))
                .build();
        DraftPacket aci = nas.ask(265, SESSION);
        assertThat(List.of(aci.command(), aci.all(268), aci.only(24).data())).containsExactly(267, List.of(), "01");
        nas.ask(265, SESSION);
        assertThat(world.served)
                .map(request -> request.has(Avps.STATE))
                .as("the NAS need not repeat State")
                .containsExactly(false, true);
    }

    @Test
    void eapFromStartToTermination() {
        Map<String, String> replies =
                Map.of("", "0101000501", "020100060161", "010200060578", "020200060579", "03020004");
        world.bean = request -> {
            String reply = request.find(Avps.EAP_PAYLOAD)
                    .map(HexMessages::hex)
                    .map(replies::get)
                    .orElse("");
            Answer.Builder answer =
                    request.answer(reply.startsWith("01") ? ResultCode.MULTI_ROUND_AUTH : ResultCode.SUCCESS);
            return reply.isEmpty()
                    ? answer.build()
                    : answer.add(Avps.EAP_PAYLOAD, bytes(reply)).build();
        };
        for (String packet : List.of("", "020100060161", "020200060579")) {
            DraftPacket dea = nas.ask(268, SESSION + data(402, packet));
            assertThat(List.of(dea.command(), dea.result(), dea.only(402).data()))
                    .containsExactly(269, 0, replies.get(packet));
        }
        DraftPacket sta = nas.ask(275, SESSION + text(269, "aaa.example.com"));
        assertThat(List.of(sta.command(), sta.result(), sta.text(1), sta.text(269)))
                .containsExactly(276, 0, DraftSimulation.ALICE, "nas@example.net");
        assertThat(world.served).map(Request::applicationId).containsOnly(5L);
    }

    @Test
    void aRecordHasTheRfcsCounters() {
        DraftPacket aca = nas.ask(
                271,
                SESSION
                        + number(480, 4)
                        + number(485, 2)
                        + number(42, 5)
                        + number(52, 1)
                        + number(48, -1)
                        + number(49, 4)
                        + text(481, "adif"));
        assertThat(List.of(aca.command(), aca.result(), aca.number(480), aca.number(485)))
                .containsExactly(272, 0, 4, 2);
        Request seen = world.lastServed();
        assertThat(List.of(
                        seen.get(Avps.ACCOUNTING_INPUT_OCTETS),
                        seen.get(Avps.ACCOUNTING_OUTPUT_PACKETS),
                        seen.get(Avps.TERMINATION_CAUSE)))
                .containsExactly((1L << 32) + 5, 0xffffffffL, TerminationCause.IDLE_TIMEOUT);
        assertThat(seen.avps()).contains(Avp.of(1403, 32_473, false, bytes(text(481, "adif"))));
    }

    @Test
    void aRepeatedRequestRunsOnce() {
        for (int i = 0; i < 2; i++) {
            assertThat(nas.write(nas.message(5, 271, SESSION + number(480, 2) + number(485, 0)))
                            .read()
                            .result())
                    .isZero();
        }
        assertThat(world.served).hasSize(1);
    }

    @Test
    void anAbortIsAnStiAndAReAuthADei() {
        assertThat(SimulatedNode.resultOf(world.send(server, order(1, 274).build())))
                .isEqualTo(2001);
        DraftPacket sti = nas.read();
        assertThat(sti.codes()).containsExactly(256, 263, 264, 1, 269);
        assertThat(List.of(sti.command(), sti.text(269))).containsExactly(274, "nas@example.net");

        world.send(
                server,
                order(5, 258)
                        .add(Avps.RE_AUTH_REQUEST_TYPE, ReAuthRequestType.AUTHORIZE_AUTHENTICATE)
                        .add(Avps.EAP_PAYLOAD, bytes("0109000501"))
                        .build());
        DraftPacket dei = nas.read();
        assertThat(List.of(dei.command(), dei.only(402).data())).containsExactly(270, "0109000501");
    }

    @Test
    void anIndicationIsAnsweredOnlyIfItFails() {
        world.serve(server, "1:274 5:258");
        String toUs = SESSION + text(269, "aaa@example.com");
        assertThat(nas.send(274, toUs).send(270, toUs + data(402, "0109000501")).poll())
                .isEmpty();
        assertThat(world.served)
                .map(request -> request.applicationId() + ":" + request.commandCode())
                .containsExactly("1:274", "5:258");
        world.bean = request -> request.answer(ResultCode.UNKNOWN_SESSION_ID).build();
        DraftPacket mri = nas.ask(274, toUs);
        assertThat(List.of(mri.command(), mri.result())).containsExactly(259, 4);
    }

    @Test
    void aSessionIdMayBeAnyData() {
        assertThat(nas.ask(265, data(263, "6e0714ff00")).only(263).data()).isEqualTo("6e0714ff00");
        assertThat(world.lastServed().get(Avps.SESSION_ID)).isEqualTo("hex;6e0714ff00");
    }

    @ParameterizedTest
    @CsvSource({
        "alice, '', 12",
        "alice@example.org, '', 10",
        "alice@example.org, aaa.example.com, 12",
        "alice, example.com, 12",
        "alice, @example.com, 12",
        "alice@example.com, alice@example.com, 12",
        "alice, other@example.com, 16"
    })
    void destinationNaiOrElseUserNameRoutes(String user, String nai, int result) {
        assertThat(nas.ask(265, text(263, "s") + text(1, user) + (nai.isEmpty() ? "" : text(269, nai)))
                        .result())
                .isEqualTo(result);
    }
}

package org.diameterjca.auth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.commons.codec.digest.DigestUtils;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.auth.credential.MsChapV2;
import org.diameterjca.auth.tls.EapCertificates;
import org.diameterjca.auth.tls.TestAuthority;
import org.diameterjca.auth.wire.Cryptobinding;
import org.diameterjca.auth.wire.EapPacket;
import org.diameterjca.auth.wire.Octets;
import org.diameterjca.auth.wire.PeapTlvs;
import org.diameterjca.auth.wire.TlsFragments;
import org.diameterjca.auth.wire.TtlsAvps;
import org.diameterjca.auth.wire.TtlsAvps.Name;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What an honest supplicant never does. LoginMethodsIT has eapol_test for all that one does. */
class EapServerTest {
    private static final byte[] ALICE = "alice".getBytes(UTF_8);
    private static final byte[] PAP = Octets.concat(
            TtlsAvps.encode(Name.USER_NAME, ALICE), TtlsAvps.encode(Name.USER_PASSWORD, "secret\0\0".getBytes(UTF_8)));

    private static EapCertificates certificates;

    private final MovableClock clock = new MovableClock();

    @BeforeAll
    static void makeCertificates(@TempDir Path folder) throws IOException {
        TestAuthority authority = new TestAuthority("CA", Instant.now());
        certificates = EapCertificates.builder(Files.writeString(
                        folder.resolve("server.pem"),
                        authority.issue("aaa.example.com", Duration.ofDays(1)) + authority.certificate()))
                .trust(Files.writeString(folder.resolve("ca.pem"), authority.certificate()))
                .read();
    }

    private Authenticator.Builder builder() {
        return Authenticator.builder().certificates(certificates).clock(clock);
    }

    private ScriptedSupplicant client(Method method) {
        return new ScriptedSupplicant(builder().build()).choose(method);
    }

    private static byte[] tlvs(byte[]... tlvs) {
        return new EapPacket(EapPacket.RESPONSE, 0, PeapTlvs.EAP_TYPE, Octets.concat(tlvs)).encode();
    }

    private static void assertRefused(ScriptedSupplicant client, Reason reason) {
        Answer answer = client.outcome.answer().build();
        assertThat(client.outcome.reason()).contains(reason);
        assertThat(answer.resultCode()).isEqualTo(ResultCode.AUTHENTICATION_REJECTED);
        assertThat(client.request[0]).isEqualTo((byte) EapPacket.FAILURE);
        assertThat(answer.has(Avps.EAP_MASTER_SESSION_KEY)).isFalse();
    }

    /** Logs in by GTC under TLS 1.3, and returns the server's TLVs. */
    private static PeapTlvs untilResult(ScriptedSupplicant client, String password) throws Exception {
        assertThat(client.handshake(true)).containsExactly(EapPacket.IDENTITY);
        client.say(Octets.concat(Octets.of(EapPacket.IDENTITY), ALICE));
        client.say(Octets.of(EapPacket.NAK, 6));
        return PeapTlvs.parse(EapPacket.parse(client.say(Octets.concat(Octets.of(6), password.getBytes(UTF_8))))
                .data());
    }

    @ParameterizedTest
    @CsvSource({"true, 64", "false, 300", "true, 9000"})
    void fragmentsKeepWithinFramedMtuAndTheInnerIdentityNamesTheSession(boolean tls13, long mtu) throws IOException {
        ScriptedSupplicant client = client(Method.EAP_TTLS);
        client.mtu = mtu;
        client.handshake(tls13);
        client.say(PAP);

        assertThat(client.outcome.answer().build().get(Avps.USER_NAME)).isEqualTo("alice");
        assertThat(client.outcome.innerMethod()).contains(Method.PAP);
        assertThat((long) Collections.max(client.requestLengths))
                .isBetween(Math.min(mtu - 4, 900), Math.min(mtu, 1200) - 4);
        assertThat(client.session.attributes()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aPeapClientThatSkipsTheInnerMethodIsRefused(boolean tls13) throws IOException {
        for (boolean identifies : List.of(true, false)) {
            for (byte[] claim : List.of(
                    tlvs(PeapTlvs.result(true)),
                    Octets.concat(Octets.of(PeapTlvs.EAP_TYPE), PeapTlvs.result(true)),
                    EapPacket.result(EapPacket.SUCCESS, 0),
                    Octets.of(26, 3),
                    new byte[0])) {
                ScriptedSupplicant client = client(Method.PEAP);
                client.handshake(tls13);
                if (identifies) {
                    client.say(Octets.concat(Octets.of(EapPacket.IDENTITY), ALICE));
                }
                client.say(claim);
                if (client.isChallenged()) {
                    client.say(tlvs(PeapTlvs.result(true)));
                }

                assertThat(client.outcome.reason()).isPresent();
                assertRefused(client, client.outcome.reason().orElseThrow());
            }
        }
    }

    @Test
    void aClaimOfSuccessAfterAWrongPasswordIsRefused() throws Exception {
        ScriptedSupplicant client = client(Method.PEAP);
        assertThat(untilResult(client, "wrong").isSuccess()).isFalse();
        client.say(tlvs(
                PeapTlvs.result(true),
                new Cryptobinding(client.tunnelKey, new byte[0]).tlv(Cryptobinding.RESPONSE, new byte[32])));

        assertRefused(client, Reason.WRONG_PASSWORD);
    }

    @Test
    void acknowledgingTheFailureOfMsChapV2AsASuccessIsRefused() {
        ScriptedSupplicant client =
                new ScriptedSupplicant(Authenticator.builder().build()).choose(Method.EAP_MSCHAPV2);
        client.send(26, Octets.concat(Octets.of(2, 0, 0, 59, 49), new byte[49], ALICE));
        assertThat(client.request).asString(UTF_8).contains("E=691");
        client.send(26, Octets.of(3));

        assertRefused(client, Reason.UNKNOWN_USER);
    }

    @ParameterizedTest
    @CsvSource({
        "right, true, true",
        "none, false, true",
        "none, true, false",
        "reflected, false, false",
        "another tunnel, false, false"
    })
    void theCryptobindingIsChecked(String kind, boolean required, boolean accepted) throws Exception {
        ScriptedSupplicant client = new ScriptedSupplicant(
                        (required ? builder().requireCryptobinding() : builder()).build())
                .choose(Method.PEAP);
        byte[] servers = untilResult(client, "secret").cryptobinding().orElseThrow();
        client.say(tlvs(
                PeapTlvs.result(true),
                switch (kind) {
                    case "none" -> new byte[0];
                    case "reflected" -> servers;
                    default ->
                        new Cryptobinding(kind.equals("right") ? client.tunnelKey : new byte[64], new byte[0])
                                .tlv(Cryptobinding.RESPONSE, new byte[32]);
                }));

        assertThat(client.outcome.isAccepted()).isEqualTo(accepted);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aTtlsClientWithNoProofOrItsOwnChallengeIsRefused(boolean tls13) throws IOException {
        byte[] name = TtlsAvps.encode(Name.USER_NAME, ALICE);
        byte[] response =
                new MsChapV2(MsChapV2.ntHash("secret".getBytes(UTF_8)), new byte[16], new byte[16], ALICE).ntResponse();
        byte[] replayed = Octets.concat(
                name,
                TtlsAvps.encode(Name.MS_CHAP_CHALLENGE, new byte[16]),
                TtlsAvps.encode(Name.MS_CHAP2_RESPONSE, Octets.concat(new byte[26], response)));
        for (byte[] claim : List.of(
                new byte[0],
                name,
                replayed,
                TtlsAvps.encode(Name.EAP_MESSAGE, EapPacket.result(EapPacket.SUCCESS, 0)))) {
            ScriptedSupplicant client = client(Method.EAP_TTLS);
            client.handshake(tls13);
            client.say(claim);

            assertRefused(client, claim == name ? Reason.NO_COMMON_METHOD : Reason.PROTOCOL_ERROR);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"PEAP", "EAP_TTLS", "EAP_TLS"})
    void anEapSuccessOrAnAcknowledgementDoesNotEndTheHandshake(Method method) throws IOException {
        ScriptedSupplicant client = client(method).hello(false);
        client.sendRaw(EapPacket.result(EapPacket.SUCCESS, client.request[1]));
        assertThat(client.outcome.answer().build().has(Avps.EAP_REISSUED_PAYLOAD))
                .isTrue();
        client.send(method.eapType(), new byte[1]);

        assertRefused(client, Reason.PROTOCOL_ERROR);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void eapTlsWithoutACertificateGetsAnAlertAndThenFails(boolean tls13) {
        ScriptedSupplicant client = client(Method.EAP_TLS);
        assertThatThrownBy(() -> client.handshake(tls13)).hasMessageContaining("bad_certificate");
        client.send(13, new byte[1]);

        assertRefused(client, Reason.BAD_CERTIFICATE);
    }

    @Test
    void aNakLeadsOnlyToAnOfferedMethodAndToEachOnce() throws IOException {
        assertRefused(client(Method.EAP_MD5), Reason.NO_COMMON_METHOD);

        ScriptedSupplicant wavering = client(Method.EAP_TTLS);
        wavering.send(EapPacket.NAK, Octets.of(25));
        assertRefused(wavering, Reason.NO_COMMON_METHOD);

        ScriptedSupplicant late = client(Method.PEAP).hello(true);
        late.send(EapPacket.NAK, Octets.of(21));
        assertRefused(late, Reason.PROTOCOL_ERROR);
    }

    @Test
    void theFragmentsOfALoginAreBounded() {
        ScriptedSupplicant announcing = client(Method.PEAP);
        announcing.send(25, Octets.of(0xc0, 0x7f, 0, 0, 0, 22));
        assertRefused(announcing, Reason.PROTOCOL_ERROR);

        ScriptedSupplicant endless = client(Method.PEAP);
        for (int sent = 0; sent <= TlsFragments.MAX_RECEIVED; sent += 1024) {
            assertThat(endless.isChallenged()).isTrue();
            endless.send(25, Arrays.copyOf(Octets.of(0x40), 1025));
        }
        assertRefused(endless, Reason.PROTOCOL_ERROR);
    }

    @Test
    void aHandshakeEndsWithItsTimeHoweverBusyItIs() throws IOException {
        ScriptedSupplicant client = client(Method.EAP_TTLS).hello(false);
        clock.pass(Duration.ofSeconds(119));
        client.exchange();
        clock.pass(Duration.ofSeconds(1));
        client.say(PAP);

        assertRefused(client, Reason.HANDSHAKE_LOST);
    }

    @Test
    void aFloodFromOneNasDropsOnlyItsOwnHandshakes() throws IOException {
        Authenticator server = builder().maxHandshakes(3).build();
        ScriptedSupplicant honest = new ScriptedSupplicant(server);
        honest.session.clientHost("other.example.net");
        honest.choose(Method.EAP_TTLS).handshake(true);
        ScriptedSupplicant first =
                new ScriptedSupplicant(server).choose(Method.PEAP).hello(true);
        for (int i = 0; i < 5; i++) {
            new ScriptedSupplicant(server).choose(Method.PEAP).hello(true);
        }

        first.exchange();
        honest.say(PAP);
        assertRefused(first, Reason.HANDSHAKE_LOST);
        assertThat(honest.outcome.isAccepted()).isTrue();
    }

    /** The members of a cluster share the session, and not the TLS connection. */
    @Test
    void anotherServerGoesOnUntilTlsHasBegun() throws IOException {
        ScriptedSupplicant early = client(Method.EAP_TTLS);
        early.server = builder().build();
        early.handshake(true);
        early.say(PAP);
        assertThat(early.outcome.isAccepted()).isTrue();

        ScriptedSupplicant late = client(Method.EAP_TTLS).hello(true);
        late.server = builder().build();
        late.exchange();
        assertRefused(late, Reason.HANDSHAKE_LOST);
    }

    /** These are the attributes of the first release's sample. */
    @Test
    void aChallengeThatAnEarlierReleaseStoredIsAnswered() {
        ScriptedSupplicant client =
                new ScriptedSupplicant(Authenticator.builder().build());
        client.session
                .round(1)
                .attributes()
                .putAll(Map.of("eap.asked", "010900160410" + "00".repeat(16), "eap.user", "alice", "eap.invalid", "0"));
        client.request[1] = 9;
        client.send(
                4,
                Octets.concat(
                        Octets.of(16),
                        DigestUtils.md5(Octets.concat(Octets.of(9), "secret".getBytes(UTF_8), new byte[16]))));

        assertThat(client.outcome.isAccepted()).isTrue();
    }

    @ParameterizedTest
    @EnumSource(names = {"PEAP", "EAP_TTLS"})
    void damagedDataInATunnelNeverThrowsOrLetsAnybodyIn(Method method) throws IOException {
        Random random = new Random(method.eapType());
        for (int i = 0; i < 40; i++) {
            ScriptedSupplicant client = client(method);
            client.handshake(true);
            while (client.isChallenged()) {
                byte[] data = new byte[1 + random.nextInt(70)];
                random.nextBytes(data);
                data[0] = (byte) List.of(1, 3, 6, 26).get(random.nextInt(4)).intValue();
                boolean wrapped = method == Method.EAP_TTLS && random.nextInt(4) > 0;
                client.say(
                        wrapped
                                ? TtlsAvps.encode(
                                        Name.EAP_MESSAGE,
                                        new EapPacket(2, client.session.round() % 2, data[0], data).encode())
                                : data);
            }
            assertThat(client.outcome.reason()).isPresent();
        }
    }
}

package org.diameterjca.auth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.diameterjca.api.Answer;
import org.diameterjca.api.AnswerDelay;
import org.diameterjca.api.Avp;
import org.diameterjca.api.ChapAuth;
import org.diameterjca.api.nasreq.AaAnswer;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.testing.TestSession;
import org.diameterjca.api.value.ChapAlgorithm;
import org.diameterjca.auth.credential.Credential;
import org.diameterjca.auth.wire.Octets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AaLoginTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final Credential BCRYPT =
            Credential.crypt("$2b$04$abcdefghijklmnopqrstuuF7KK/SfP9IRGj0pPJMr8GdtCS8xpmpC");
    private static final Map<String, Account> USERS = Map.of(
            "User", Account.of(BCRYPT, Credential.ntHash(HEX.parseHex("44EBBA8D5312B8D611474411F56989AE"))),
            "clear", Account.of(Credential.cleartext("secret")),
            "hashed", Account.of(BCRYPT),
            "wireless", Account.of(Credential.cleartext("secret")).allowing(Method.PEAP));

    private final MovableClock clock = new MovableClock();
    private final Authenticator authenticator =
            Authenticator.builder().limitGuesses().clock(clock).build();

    private Outcome<AaAnswer.Builder> check(String name, AaRequest.Builder request) {
        return authenticator.check(
                request.build(), new TestSession().userName(name), user -> Optional.ofNullable(USERS.get(user)));
    }

    private static AaRequest.Builder pap(String password) {
        return AaRequest.builder().userPassword(password.getBytes(UTF_8));
    }

    /** That of RFC 2759 section 9.2, with the identifier 7. */
    private static AaRequest.Builder msChapV2() {
        AaRequest.Builder request = AaRequest.builder();
        request.add(Avp.of(11, 311, false, HEX.parseHex("5B5D7C7D7B3F2F3E3C2C602132262628")));
        request.add(Avp.of(
                25,
                311,
                false,
                HEX.parseHex("070021402324255E262A28295F2B3A337C7E" + "00".repeat(8)
                        + "82309ECD8D708B5EA08FAA3981CD83544233114A3D85D6DF")));
        return request;
    }

    private static byte[] microsoft(Answer answer, int code) {
        return answer.avps().stream()
                .filter(avp -> avp.vendorId() == 311 && avp.code() == code)
                .findFirst()
                .map(Avp::data)
                .orElse(null);
    }

    @ParameterizedTest
    @CsvSource({
        "clear, secret,",
        "hashed, p\u00e4ss,",
        "clear, wrong, WRONG_PASSWORD",
        "hashed, wrong, WRONG_PASSWORD",
        "nobody, decoy, UNKNOWN_USER",
        "wireless, secret, METHOD_NOT_ALLOWED"
    })
    void papGivesItsReason(String name, String password, Reason reason) {
        Outcome<AaAnswer.Builder> outcome = check(name, pap(password));

        assertThat(outcome.reason()).isEqualTo(Optional.ofNullable(reason));
        assertThat(outcome.answer().build().resultCode().code()).isEqualTo(reason == null ? 2001 : 4001);
    }

    @Test
    void msChapV2GetsTheProofAndTheKeys() {
        Outcome<AaAnswer.Builder> outcome = check("User", msChapV2());
        Answer answer = outcome.answer().build();

        assertThat(microsoft(answer, 26)).asString(UTF_8).isEqualTo("\7S=407A5589115FD0D6209F510FE9C04566932CDA56");
        assertThat(microsoft(answer, 16)).isEqualTo(HEX.parseHex("8B7CDC149B993A1BA118CB153F56DCCB"));
        assertThat(microsoft(outcome.rejection().build(), 16)).isNull();
    }

    @ParameterizedTest
    @CsvSource({"clear, WRONG_PASSWORD", "hashed, UNSUITABLE_CREDENTIAL", "nobody, UNKNOWN_USER"})
    void msChapV2GetsTheSameErrorForEachReason(String name, Reason reason) {
        Outcome<AaAnswer.Builder> outcome = check(name, msChapV2());

        assertThat(outcome.reason()).contains(reason);
        assertThat(microsoft(outcome.answer().build(), 2))
                .asString(UTF_8)
                .matches("\7E=691 R=0 C=[0-9A-F]{32} V=3 M=Authentication failed");
    }

    /** Those are the octets that stand in for a missing password. */
    @ParameterizedTest
    @CsvSource({"hashed, UNSUITABLE_CREDENTIAL", "nobody, UNKNOWN_USER"})
    void chapWithThePlaceholderLetsNobodyIn(String name, Reason reason) {
        byte[] response = DigestUtils.md5(Octets.concat(Octets.of(1), new byte[16], Octets.of(9)));
        ChapAuth chap = ChapAuth.builder()
                .chapAlgorithm(ChapAlgorithm.MD5)
                .chapIdent(Octets.of(1))
                .chapResponse(response)
                .build();

        assertThat(check(name, AaRequest.builder().chapAuth(chap).chapChallenge(Octets.of(9)))
                        .reason())
                .contains(reason);
    }

    @Test
    void aRejectionCostsTheCheckOfTheCostliestCredential() {
        Decoy decoy = new Decoy(Credential.cleartext("decoy"));
        decoy.learn(BCRYPT);
        decoy.learn(Credential.cleartext("cheap"));

        assertThat(decoy.paddingAfter(0)).contains(BCRYPT);
        assertThat(decoy.paddingAfter(BCRYPT.cost())).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"clear", "nobody"})
    void theSixthWrongPasswordIsDelayedWhetherOrNotTheUserExists(String name) {
        List<Long> delays = Stream.generate(() -> check(name, pap("wrong"))
                        .answer()
                        .build()
                        .find(AnswerDelay.AVP)
                        .orElse(0L))
                .limit(7)
                .toList();

        assertThat(delays).containsExactly(0L, 0L, 0L, 0L, 0L, 1000L, 1000L);
        clock.pass(Duration.ofMinutes(16));
        assertThat(check(name, pap("wrong")).answer().build().has(AnswerDelay.AVP))
                .isFalse();
    }

    @Test
    void aGuessingStationPausesAndTheUserStillGetsIn() {
        for (int i = 0; i < 50; i++) {
            check("clear", pap("wrong"));
            check("clear", pap("wrong").callingStationId("stranger"));
        }

        assertThat(check("clear", pap("secret").callingStationId("stranger")).reason())
                .contains(Reason.TOO_MANY_GUESSES);
        assertThat(check("clear", pap("secret").callingStationId("own")).isAccepted())
                .isTrue();
        assertThat(check("clear", pap("secret")).isAccepted()).isTrue();
        clock.pass(Duration.ofSeconds(1));
        assertThat(check("clear", pap("wrong").callingStationId("stranger")).reason())
                .contains(Reason.WRONG_PASSWORD);
        clock.pass(Duration.ofSeconds(1));
        assertThat(check("clear", pap("wrong").callingStationId("stranger")).reason())
                .contains(Reason.TOO_MANY_GUESSES);
    }
}

package org.diameterjca.auth;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.Arrays;
import java.util.function.Supplier;
import org.diameterjca.api.Avps;
import org.diameterjca.api.ChapAuth;
import org.diameterjca.api.Session;
import org.diameterjca.api.nasreq.AaAnswer;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.radius.RadiusText;
import org.diameterjca.api.value.ChapAlgorithm;
import org.diameterjca.api.value.Prompt;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.auth.credential.MsChapV2;
import org.diameterjca.auth.wire.Octets;
import org.jspecify.annotations.Nullable;

/** Checks one AA-Request: PAP, CHAP, MS-CHAPv2, and the challenge for a one-time password. */
final class AaLogin implements Supplier<AaAnswer.Builder> {
    /** Time to find the token and type its password. */
    static final Duration TOKEN_TIME = Duration.ofMinutes(2);

    /** The session's attribute that names the user who has given any password, and been asked for the token's. */
    private static final String CHALLENGED = "otp.challenged";

    private final AaRequest request;
    private final Session session;
    private final Verifier verifier;
    private final String name;
    private @Nullable Method method;

    AaLogin(AaRequest request, Session session, Verifier verifier) {
        this.request = request;
        this.session = session;
        this.verifier = verifier;
        this.name = session.userName().orElse("");
    }

    Outcome<AaAnswer.Builder> check() {
        boolean challenged =
                session.round() > 0 && name.equals(session.attributes().remove(CHALLENGED));
        if (request.has(Avps.CHAP_AUTH)) {
            return afterPassword(chap());
        }
        byte[] password = request.userPassword().orElse(null);
        if (password == null && request.has(MicrosoftAvps.CHAP2_RESPONSE)) {
            return msChapV2();
        }
        if (password == null && request.has(MicrosoftAvps.CHAP_RESPONSE)) {
            return conclude(new Step.Failure(name, Reason.NO_COMMON_METHOD, "MS-CHAP version 1"));
        }
        use(Method.PAP);
        if (challenged) {
            return conclude(
                    verifier.oneTimePassword(name, Method.PAP, password == null ? "" : new String(password, UTF_8)));
        }
        if (password == null
                && verifier.accountOf(name).token == null
                && !verifier.accountOf(name).acceptsAnyPassword) {
            method = null;
            return conclude(new Step.Failure(name, Reason.NO_COMMON_METHOD, "the request has no password"));
        }
        return afterPassword(verifier.password(name, Method.PAP, password == null ? new byte[0] : password));
    }

    private void use(Method used) {
        method = used;
        verifier.setOuterMethod(used);
    }

    private Step chap() {
        use(Method.CHAP);
        ChapAuth chap = request.get(Avps.CHAP_AUTH);
        byte[] challenge = request.chapChallenge().orElse(new byte[0]);
        if (!ChapAlgorithm.MD5.equals(chap.chapAlgorithm()) || chap.chapIdent().length != 1 || challenge.length == 0) {
            return new Step.Failure(name, Reason.PROTOCOL_ERROR, "CHAP needs MD5, an identifier and a challenge");
        }
        return verifier.chap(
                name,
                Method.CHAP,
                chap.chapIdent()[0],
                challenge,
                chap.chapResponse().orElse(new byte[0]));
    }

    private Outcome<AaAnswer.Builder> msChapV2() {
        use(Method.MS_CHAP_V2);
        byte[] challenge = request.find(MicrosoftAvps.CHAP_CHALLENGE).orElse(new byte[0]);
        byte[] response = request.get(MicrosoftAvps.CHAP2_RESPONSE);
        if (challenge.length != MsChapV2.CHALLENGE || response.length != MicrosoftAvps.CHAP2_RESPONSE_LENGTH) {
            return conclude(new Step.Failure(
                    name, Reason.PROTOCOL_ERROR, "MS-CHAPv2 needs a challenge of 16 octets and a response of 50"));
        }
        Verifier.MsChapResult result = verifier.msChapV2(
                name,
                Method.MS_CHAP_V2,
                RadiusText.octets(name),
                challenge,
                Arrays.copyOfRange(response, 2, response.length));
        Outcome<AaAnswer.Builder> outcome = conclude(result.step());
        if (outcome.isAccepted()) {
            MsChapV2 exchange = result.exchange();
            outcome.answer().add(MicrosoftAvps.CHAP2_SUCCESS, withIdentifier(exchange.authenticatorResponse()));
            MicrosoftAvps.addKeys(outcome.answer(), exchange.receiveKey(), exchange.sendKey());
        }
        return outcome;
    }

    private byte[] withIdentifier(String message) {
        return Octets.concat(Arrays.copyOf(request.get(MicrosoftAvps.CHAP2_RESPONSE), 1), message.getBytes(US_ASCII));
    }

    private Outcome<AaAnswer.Builder> afterPassword(Step step) {
        if (!(step instanceof Step.Success)
                || verifier.accountOf(name).token == null
                || verifier.accountOf(name).acceptsAnyPassword) {
            return conclude(step);
        }
        String text = verifier.tokenChallenge(name).orElse(null);
        if (text == null) {
            return conclude(new Step.Failure(
                    name, Reason.UNSUITABLE_CREDENTIAL, "the chain of one-time passwords is exhausted"));
        }
        session.attributes().put(CHALLENGED, name);
        AaAnswer.Builder challenge = request.answer(ResultCode.MULTI_ROUND_AUTH)
                .addReplyMessage(text)
                .prompt(Prompt.ECHO)
                .multiRoundTimeOut(TOKEN_TIME);
        return new Outcome<>(challenge, name, method, null, this);
    }

    private Outcome<AaAnswer.Builder> conclude(Step step) {
        return new Outcome<>(
                step instanceof Step.Success
                        ? request.answer(ResultCode.SUCCESS).userName(name)
                        : get(),
                name,
                method,
                step,
                this);
    }

    /** The rejection. */
    @Override
    public AaAnswer.Builder get() {
        AaAnswer.Builder answer = request.answer(ResultCode.AUTHENTICATION_REJECTED);
        if (method == Method.MS_CHAP_V2) {
            answer.add(MicrosoftAvps.CHAP_ERROR, withIdentifier(MsChapV2.failure(Octets.random(MsChapV2.CHALLENGE))));
        }
        return answer;
    }
}

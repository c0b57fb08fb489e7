package org.diameterjca.sample.users;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Session;
import org.diameterjca.api.nasreq.AaAnswer;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.nasreq.Passwords;
import org.diameterjca.api.value.AuthRequestType;
import org.diameterjca.api.value.Prompt;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.sample.users.Profile.Verdict;

/** Answers AA-Requests from the users file: PAP, CHAP, a challenge for a one-time password, and re-authorization. */
public record Logins(Users users, OtpLedger ledger) {
    /** Time to find the token and type its password. */
    static final Duration TOKEN_TIME = Duration.ofMinutes(2);

    /** The session's attribute that names the user who has given any password, and been asked for the token's. */
    private static final String CHALLENGED = "otp.challenged";

    public AaAnswer answer(AaRequest request, Session session) {
        String name = session.userName().orElse("");
        Profile profile = users.profile(name, request);
        if (profile.verdict() == Verdict.ACCEPT) {
            return accept(request, name, profile);
        }
        if (profile.verdict() == Verdict.REJECT) {
            return reject(request, profile);
        }
        if (request.authRequestType().equals(AuthRequestType.AUTHORIZE_ONLY)) {
            // It proves nothing, so it holds only for a user who has logged in, and still could.
            return session.isAuthorized() && profile.hasCredentials()
                    ? accept(request, name, profile)
                    : request.answer(ResultCode.AUTHORIZATION_REJECTED).build();
        }
        Otp token = profile.otp().orElse(null);
        boolean chap = request.has(Avps.CHAP_AUTH);
        if (profile.verdict() == Verdict.EAP_ONLY
                || profile.verdict() == (chap ? Verdict.PAP_ONLY : Verdict.CHAP_ONLY)
                || !profile.hasCredentials()) {
            return reject(request, profile);
        }
        if (name.equals(session.attributes().remove(CHALLENGED)) && session.round() > 0 && token != null) {
            boolean proven = request.userPassword()
                    .filter(given -> ledger.spend(token, new String(given, UTF_8)))
                    .isPresent();
            return proven ? accept(request, name, profile) : reject(request, profile);
        }
        if (profile.passwordOctets()
                .filter(password ->
                        !(chap ? Passwords.verifyChap(request, password) : Passwords.verifyPap(request, password)))
                .isPresent()) {
            return reject(request, profile);
        }
        return token == null
                ? accept(request, name, profile)
                : ledger.challenge(token)
                        .map(text -> challenge(request, session, text))
                        .orElseGet(() -> reject(request, profile));
    }

    private static AaAnswer challenge(AaRequest request, Session session, String text) {
        session.attributes().put(CHALLENGED, session.userName().orElse(""));
        return request.answer(ResultCode.MULTI_ROUND_AUTH)
                .addReplyMessage(text)
                .prompt(Prompt.ECHO)
                .multiRoundTimeOut(TOKEN_TIME)
                .build();
    }

    private static AaAnswer accept(AaRequest request, String name, Profile profile) {
        AaAnswer.Builder answer = request.answer(ResultCode.SUCCESS);
        profile.grant(name, request, answer);
        return answer.build();
    }

    private static AaAnswer reject(AaRequest request, Profile profile) {
        AaAnswer.Builder answer = request.answer(ResultCode.AUTHENTICATION_REJECTED);
        profile.explainRejection(answer);
        return answer.build();
    }
}

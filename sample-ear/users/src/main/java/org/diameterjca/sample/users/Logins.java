package org.diameterjca.sample.users;

import org.diameterjca.api.Answer;
import org.diameterjca.api.Session;
import org.diameterjca.api.nasreq.AaAnswer;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.value.AuthRequestType;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.auth.Outcome;
import org.diameterjca.auth.otp.OtpLedger;
import org.diameterjca.sample.users.Profile.Verdict;

/** Answers AA-Requests: PAP, CHAP, MS-CHAPv2, a challenge for a one-time password, and re-authorization. */
public record Logins(UserSource users, OtpLedger ledger, Authentication authentication, SessionLimits limits) {
    public Logins(UserSource users, OtpLedger ledger, Authentication authentication) {
        this(users, ledger, authentication, SessionLimits.NONE);
    }

    public Logins(Users users, OtpLedger ledger) {
        this(users, ledger, Authentication.withoutTls());
    }

    public AaAnswer answer(AaRequest request, Session session) {
        String name = session.userName().orElse("");
        Profile profile = users.profile(name, request);
        if (profile.verdict() == Verdict.ACCEPT) {
            return accept(
                    request,
                    session,
                    profile,
                    "NONE",
                    request.answer(ResultCode.SUCCESS).userName(name));
        }
        if (profile.verdict() != Verdict.REJECT && request.authRequestType().equals(AuthRequestType.AUTHORIZE_ONLY)) {
            // It proves nothing, so it holds only for a user who has logged in, and still could.
            if (session.isAuthorized() && profile.hasCredentials()) {
                return accept(
                        request,
                        session,
                        profile,
                        "AUTHORIZE_ONLY",
                        request.answer(ResultCode.SUCCESS).userName(name));
            }
            authentication
                    .history()
                    .refused(
                            name,
                            session.clientHost(),
                            "AUTHORIZE_ONLY",
                            ResultCode.AUTHORIZATION_REJECTED,
                            session.isAuthorized() ? "unknown user" : "there is no open session to authorize");
            return request.answer(ResultCode.AUTHORIZATION_REJECTED).build();
        }
        Outcome<AaAnswer.Builder> outcome =
                authentication.authenticator.check(request, session, same -> profile.account(ledger));
        if (outcome.isAccepted()) {
            return accept(request, session, profile, Authentication.methodOf(outcome), outcome.answer());
        }
        authentication.noteFailure(outcome, session, profile);
        profile.explainRejection(outcome.answer());
        return outcome.answer().build();
    }

    private AaAnswer accept(
            AaRequest request, Session session, Profile profile, String method, AaAnswer.Builder answer) {
        profile.grant(request, answer);
        if (profile.isLimited()) {
            Answer limited = limits.grant(request, answer.build(), session, profile.places, profile.pool);
            return authentication.noteLimited(profile.userName, session, method, AaAnswer.from(limited));
        }
        authentication.history().accepted(profile.userName, session.clientHost(), method);
        return answer.build();
    }
}

package org.diameterjca.sample.users;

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
                    request.answer(ResultCode.SUCCESS).userName(name));
        }
        if (profile.verdict() != Verdict.REJECT && request.authRequestType().equals(AuthRequestType.AUTHORIZE_ONLY)) {
            // It proves nothing, so it holds only for a user who has logged in, and still could.
            return session.isAuthorized() && profile.hasCredentials()
                    ? accept(
                            request,
                            session,
                            profile,
                            request.answer(ResultCode.SUCCESS).userName(name))
                    : request.answer(ResultCode.AUTHORIZATION_REJECTED).build();
        }
        Outcome<AaAnswer.Builder> outcome =
                authentication.authenticator.check(request, session, same -> profile.account(ledger));
        if (outcome.isAccepted()) {
            return accept(request, session, profile, outcome.answer());
        }
        authentication.rejections.report(outcome, session);
        profile.explainRejection(outcome.answer());
        return outcome.answer().build();
    }

    private AaAnswer accept(AaRequest request, Session session, Profile profile, AaAnswer.Builder answer) {
        profile.grant(request, answer);
        return profile.isLimited()
                ? AaAnswer.from(limits.grant(request, answer.build(), session, profile.places, profile.pool))
                : answer.build();
    }
}

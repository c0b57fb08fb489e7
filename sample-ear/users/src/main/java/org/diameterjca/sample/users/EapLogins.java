package org.diameterjca.sample.users;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.Session;
import org.diameterjca.api.eap.DiameterEapAnswer;
import org.diameterjca.api.eap.DiameterEapRequest;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.auth.Outcome;
import org.diameterjca.auth.otp.OtpLedger;
import org.diameterjca.sample.users.Profile.Verdict;

/** Answers Diameter-EAP-Requests. It is the identity that the method has proved whose entry applies. */
public record EapLogins(UserSource users, OtpLedger ledger, Authentication authentication, SessionLimits limits) {
    public EapLogins(UserSource users, OtpLedger ledger, Authentication authentication) {
        this(users, ledger, authentication, SessionLimits.NONE);
    }

    public EapLogins(Users users, OtpLedger ledger) {
        this(users, ledger, Authentication.withoutTls());
    }

    public DiameterEapAnswer answer(DiameterEapRequest request, Session session) {
        Map<String, Profile> profiles = new HashMap<>(2);
        Function<String, Profile> lookUp = name -> profiles.computeIfAbsent(name, first -> profileOf(name, request));
        Outcome<DiameterEapAnswer.Builder> outcome = authentication.authenticator.check(
                request, session, name -> lookUp.apply(name).account(ledger));
        if (!outcome.isAccepted()) {
            authentication.noteFailure(outcome, session, profiles.get(outcome.userName()));
            return outcome.answer().build();
        }
        // A tunnel has checked the password in an earlier request, and the entry may have changed since.
        Profile profile = lookUp.apply(outcome.userName());
        String method = Authentication.methodOf(outcome);
        if (profile.verdict() == Verdict.REJECT) {
            authentication
                    .history()
                    .refused(
                            profile.userName,
                            session.clientHost(),
                            method,
                            ResultCode.AUTHENTICATION_REJECTED,
                            profile.refusal);
            return outcome.rejection().build();
        }
        profile.grant(request, outcome.answer());
        DiameterEapAnswer answer = outcome.answer().build();
        return authentication.noteLimited(
                profile.userName,
                session,
                method,
                profile.isLimited()
                        ? DiameterEapAnswer.from(limits.grant(request, answer, session, profile.places, profile.pool))
                        : answer);
    }

    /** Check items must see the identity that is being proved, whatever the NAS has put in User-Name. */
    private Profile profileOf(String name, Request request) {
        List<Avp> avps = new ArrayList<>(request.avps());
        avps.removeIf(avp -> avp.is(Avps.USER_NAME));
        avps.add(Avps.USER_NAME.of(name));
        return users.profile(name, request.withAvps(avps));
    }
}

package org.diameterjca.cli;

import org.diameterjca.api.OnRequest;
import org.diameterjca.api.Session;
import org.diameterjca.api.eap.DiameterEapAnswer;
import org.diameterjca.api.eap.DiameterEapRequest;
import org.diameterjca.api.nasreq.AaAnswer;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.auth.otp.OtpLedger;
import org.diameterjca.sample.users.EapLogins;
import org.diameterjca.sample.users.Logins;
import org.diameterjca.sample.users.Users;

/**
 * The sample's login policy with no container. With no database, it lets nobody in by a one-time password.
 * Nothing in it blocks, so it runs on the event loops and needs no queue.
 */
final class LoginService {

    private final Logins logins;
    private final EapLogins eapLogins;

    LoginService(Users users) {
        logins = new Logins(users, OtpLedger.NONE);
        eapLogins = new EapLogins(users, OtpLedger.NONE);
    }

    @OnRequest
    public AaAnswer authenticate(AaRequest request, Session session) {
        return logins.answer(request, session);
    }

    @OnRequest
    public DiameterEapAnswer authenticate(DiameterEapRequest request, Session session) {
        return eapLogins.answer(request, session);
    }
}

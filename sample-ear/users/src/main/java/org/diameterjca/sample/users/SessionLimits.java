package org.diameterjca.sample.users;

import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.Session;
import org.diameterjca.api.value.ResultCode;

/** Carries out a user's Simultaneous-Use and Pool-Name, once the login has been proved. */
public interface SessionLimits {
    /** With nowhere to count sessions, a user who has a limit is refused. */
    SessionLimits NONE = (request, answer, session, places, pool) -> places < 0
            ? answer
            : refusal(request, answer, ResultCode.AUTHORIZATION_REJECTED, "Simultaneous-Use needs a database");

    /**
     * The successful answer with the session's addresses, or a refusal.
     *
     * @param places the user's Simultaneous-Use, or -1 for no limit
     * @param pool the user's Pool-Name, or empty
     */
    Answer grant(Request request, Answer answer, Session session, int places, String pool);

    /** In EAP, a Failure takes the place of the Success (RFC 3748 section 4.2). */
    static Answer refusal(Request request, Answer success, ResultCode result, String text) {
        Answer.Builder refusal = request.answer(result).add(Avps.REPLY_MESSAGE, text);
        success.find(Avps.EAP_PAYLOAD).ifPresent(eap -> refusal.add(Avps.EAP_PAYLOAD, new byte[] {4, eap[1], 0, 4}));
        return refusal.build();
    }
}

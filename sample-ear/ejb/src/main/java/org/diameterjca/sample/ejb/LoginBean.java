package org.diameterjca.sample.ejb;

import jakarta.ejb.MessageDriven;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.inject.Inject;
import org.diameterjca.api.DiameterListener;
import org.diameterjca.api.OnRequest;
import org.diameterjca.api.Session;
import org.diameterjca.api.eap.DiameterEapAnswer;
import org.diameterjca.api.eap.DiameterEapRequest;
import org.diameterjca.api.nasreq.AaAnswer;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.value.ResultCode;

/** Answers a NAS's logins. The adapter keeps their sessions. Most change no database, so they need no transaction. */
@MessageDriven
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class LoginBean implements DiameterListener {
    @Inject
    private Policy policy;

    @OnRequest
    public AaAnswer authenticate(AaRequest request, Session session) {
        try {
            return policy.logins().answer(request, session);
        } catch (LedgerUnavailableException e) {
            // The NAS then tries another server, and doesn't turn the user away.
            return request.answer(ResultCode.TOO_BUSY).build();
        }
    }

    @OnRequest
    public DiameterEapAnswer authenticate(DiameterEapRequest request, Session session) {
        try {
            return policy.eapLogins().answer(request, session);
        } catch (LedgerUnavailableException e) {
            return request.answer(ResultCode.TOO_BUSY).build();
        }
    }
}

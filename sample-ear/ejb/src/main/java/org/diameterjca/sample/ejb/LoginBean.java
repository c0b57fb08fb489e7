package org.diameterjca.sample.ejb;

import jakarta.ejb.MessageDriven;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.inject.Inject;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.diameterjca.api.DiameterListener;
import org.diameterjca.api.OnRequest;
import org.diameterjca.api.OnSessionEnd;
import org.diameterjca.api.Session;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.eap.DiameterEapAnswer;
import org.diameterjca.api.eap.DiameterEapRequest;
import org.diameterjca.api.nasreq.AaAnswer;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.sample.users.Logins;

/** Answers a NAS's logins. The adapter keeps their sessions. Most change no database, so they need no transaction. */
@MessageDriven
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class LoginBean implements DiameterListener {
    @Inject
    private Policy policy;

    @Inject
    private LeaseService leaseService;

    /** A login takes less time than the container's call does, so it takes all that are waiting in one call. */
    @OnRequest
    public List<AaAnswer> authenticate(List<AaRequest> requests, List<Session> sessions) {
        Logins logins = policy.logins();
        List<AaAnswer> answers = new ArrayList<>(requests.size());
        for (int i = 0; i < requests.size(); i++) {
            try {
                answers.add(logins.answer(requests.get(i), sessions.get(i)));
            } catch (LedgerUnavailableException e) {
                // The NAS then tries another server, and doesn't turn the user away.
                noteOutage(sessions.get(i));
                answers.add(requests.get(i).answer(ResultCode.TOO_BUSY).build());
            }
        }
        return answers;
    }

    @OnRequest
    public DiameterEapAnswer authenticate(DiameterEapRequest request, Session session) {
        try {
            return policy.eapLogins().answer(request, session);
        } catch (LedgerUnavailableException e) {
            noteOutage(session);
            return request.answer(ResultCode.TOO_BUSY).build();
        }
    }

    /** If the database is down, the exception makes the adapter call again later. */
    @OnSessionEnd
    public void ended(SessionEnd end) {
        try {
            if (Leases.areHeldBy(end.session())) {
                leaseService.leases().release(end.session());
            }
        } catch (SQLException e) {
            throw new LeaseException(e);
        }
    }

    private void noteOutage(Session session) {
        policy.history()
                .refused(
                        session.userName().orElse(""),
                        session.clientHost(),
                        "NONE",
                        ResultCode.TOO_BUSY,
                        "the database is not available");
    }
}

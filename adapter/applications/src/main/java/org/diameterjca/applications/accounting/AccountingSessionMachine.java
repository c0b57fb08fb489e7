package org.diameterjca.applications.accounting;

import org.diameterjca.api.Avps;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.session.SessionMachine;
import org.diameterjca.core.session.SessionTable;

/**
 * The stateless accounting server of RFC 6733 section 8.2. It keeps no session, but a record's Origin-State-Id can
 * tell that its NAS has restarted (section 8.16).
 */
public record AccountingSessionMachine(SessionTable sessions) implements SessionMachine {
    @Override
    public boolean takes(Request request) {
        return request.commandCode() == AccountingRequest.COMMAND.code()
                && Dictionary.standard()
                        .command(request.applicationId(), request.commandCode())
                        .isPresent();
    }

    @Override
    public boolean onRequest(InboundTransaction transaction) {
        if (transaction.request().has(Avps.ORIGIN_STATE_ID)) {
            sessions.clients().of(transaction);
        }
        return true;
    }
}

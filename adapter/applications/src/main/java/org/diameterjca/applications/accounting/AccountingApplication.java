package org.diameterjca.applications.accounting;

import java.util.List;
import org.diameterjca.api.Answer;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Command;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.api.value.AccountingRecordType;
import org.diameterjca.core.application.ApplicationPlugin;
import org.diameterjca.core.application.ResultPolicy;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.session.SessionContext;
import org.diameterjca.core.session.SessionMachine;
import org.diameterjca.core.session.SessionTable;
import org.diameterjca.core.support.LenientAvps;

/** Accounting (RFC 6733 section 9), in the base accounting application or in any other. */
public final class AccountingApplication implements ApplicationPlugin, SessionMachine.Factory {

    @Override
    public List<Class<?>> settings() {
        return List.of(AccountingClient.class);
    }

    @Override
    public boolean hasCommand(int commandCode) {
        return commandCode == AccountingRequest.COMMAND.code();
    }

    @Override
    public boolean isAccounting() {
        return true;
    }

    /** A NAS may send its records in either application (RFC 7155 section 1.6). */
    @Override
    public List<Long> applicationIds(Command command) {
        return List.of(command.applicationId(), Application.BASE_ACCOUNTING);
    }

    @Override
    public ResultPolicy resultPolicy() {
        return AccountingClient.RESULT_POLICY;
    }

    @Override
    public List<AvpDefinition<?>> echoedAvps() {
        return List.of(Avps.ACCOUNTING_RECORD_TYPE, Avps.ACCOUNTING_RECORD_NUMBER, Avps.ACCOUNTING_SUB_SESSION_ID);
    }

    @Override
    public boolean isLastOfSession(Answer answer) {
        return LenientAvps.at(answer, Avps.ACCOUNTING_RECORD_TYPE)
                .filter(type ->
                        type.equals(AccountingRecordType.EVENT_RECORD) || type.equals(AccountingRecordType.STOP_RECORD))
                .isPresent();
    }

    @Override
    public SessionMachine newSessionMachine(SessionContext context, SessionTable sessions) {
        return new AccountingSessionMachine(sessions);
    }

    @Override
    public boolean mayHaveSession(Command command) {
        return true;
    }
}

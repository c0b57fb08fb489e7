package org.diameterjca.applications.creditcontrol;

import java.util.List;
import java.util.Set;
import org.diameterjca.api.Answer;
import org.diameterjca.api.creditcontrol.CcRequestType;
import org.diameterjca.api.creditcontrol.CreditControlAvps;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.application.ApplicationPlugin;
import org.diameterjca.core.application.ResultPolicy;
import org.diameterjca.core.session.SessionContext;
import org.diameterjca.core.session.SessionMachine;
import org.diameterjca.core.session.SessionTable;
import org.diameterjca.core.support.LenientAvps;

/** Credit control (RFC 8506). */
public final class CreditControlApplication implements ApplicationPlugin, SessionMachine.Factory {
    /** These 4xxx results are the server's decision, and it may have debited the used units (section 9.1). */
    private static final ResultPolicy RESULT_POLICY = new ResultPolicy(
            Set.of(
                    ResultCode.AUTHENTICATION_REJECTED,
                    ResultCode.END_USER_SERVICE_DENIED,
                    ResultCode.CREDIT_CONTROL_NOT_APPLICABLE,
                    ResultCode.CREDIT_LIMIT_REACHED),
            false);

    static final int COMMAND_CODE = 272;
    static final long APPLICATION_ID = 4;

    @Override
    public List<Class<?>> settings() {
        return List.of(CreditControlSettings.class);
    }

    @Override
    public boolean hasCommand(int commandCode) {
        return commandCode == COMMAND_CODE;
    }

    @Override
    public ResultPolicy resultPolicy() {
        return RESULT_POLICY;
    }

    @Override
    public boolean isLastOfSession(Answer answer) {
        return LenientAvps.at(answer, CreditControlAvps.CC_REQUEST_TYPE)
                .filter(type -> type.equals(CcRequestType.EVENT_REQUEST)
                        || (type.equals(CcRequestType.TERMINATION_REQUEST)
                                && !answer.has(CreditControlAvps.CC_SUB_SESSION_ID)))
                .isPresent();
    }

    @Override
    public SessionMachine newSessionMachine(SessionContext context, SessionTable sessions) {
        return new CreditControlMachine(context, sessions);
    }
}

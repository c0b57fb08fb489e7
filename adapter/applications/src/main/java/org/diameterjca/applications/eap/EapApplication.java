package org.diameterjca.applications.eap;

import java.util.Map;
import org.diameterjca.api.Answer;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Command;
import org.diameterjca.api.eap.DiameterEapRequest;
import org.diameterjca.applications.auth.AuthApplication;

/** Diameter EAP (RFC 4072). */
public final class EapApplication implements AuthApplication {
    /** Code, identifier, length and type (RFC 3748 section 4). */
    private static final int EAP_HEADER = 5;

    @Override
    public Command login() {
        return DiameterEapRequest.COMMAND;
    }

    /** Reply-Message must not go with an EAP packet (RFC 4072 section 2.8.3). */
    @Override
    public Answer complete(Answer answer) {
        return answer.has(Avps.EAP_PAYLOAD) ? answer.without(Avps.REPLY_MESSAGE) : answer;
    }

    @Override
    public Map<AvpDefinition<?>, Integer> partlySecretAvps() {
        return Map.of(Avps.EAP_PAYLOAD, EAP_HEADER, Avps.EAP_REISSUED_PAYLOAD, EAP_HEADER);
    }
}

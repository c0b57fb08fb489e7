package org.diameterjca.draft14.translation;

import java.util.Optional;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.core.routing.table.Nai;
import org.diameterjca.draft14.wire.DraftAvp;
import org.diameterjca.draft14.wire.DraftAvpCode;
import org.diameterjca.draft14.wire.DraftMessage;

/** What reading and writing messages have in common. */
final class Translation {
    private static final int EAP_REQUEST = 1;
    private static final int EAP_FAILURE = 4;

    private Translation() {}

    /** The AVPs that say from where, to where, and with what result. */
    static boolean isAddressing(DraftAvp avp) {
        return avp.is(DraftAvpCode.HOST_NAME) || avp.is(DraftAvpCode.DESTINATION_NAI) || avp.is(DraftAvpCode.RESULT);
    }

    /** The draft has no result for a login that goes on: a DEA has 0, and an EAP Request. */
    static boolean asksForMore(DraftMessage answer) {
        return eapCode(answer) == EAP_REQUEST;
    }

    static boolean saysEapFailed(DraftMessage answer) {
        return eapCode(answer) == EAP_FAILURE;
    }

    private static int eapCode(DraftMessage answer) {
        DraftAvp payload = answer.find(DraftAvpCode.EAP_PAYLOAD);
        return payload == null || payload.data().length == 0 ? 0 : payload.data()[0];
    }

    static Optional<String> realmOfUser(DraftMessage message) {
        return Optional.ofNullable(message.find(DraftAvpCode.USER_NAME))
                .flatMap(user -> Nai.realmOf(Request.builder(0, 0)
                        .add(Rfc6733Messages.unchecked(Avps.USER_NAME, user.data()))
                        .build()));
    }
}

package org.diameterjca.radius.translation;

import java.util.Arrays;
import java.util.function.ToIntFunction;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.Avps;
import org.diameterjca.api.eap.DiameterEapRequest;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.radius.codec.AttributeType;
import org.diameterjca.radius.codec.PacketCode;

/** How often each standard attribute may occur in a packet, by the grammar of the Diameter message that it becomes. */
final class AttributeLimits {
    private static final int MANY = Integer.MAX_VALUE;
    private static final int TYPES = 256;

    private static final AttributeLimits LOGIN = new AttributeLimits(AaRequest.COMMAND::maxInRequest);
    private static final AttributeLimits REPLY = new AttributeLimits(AaRequest.COMMAND::maxInAnswer);
    private static final AttributeLimits EAP_LOGIN = new AttributeLimits(DiameterEapRequest.COMMAND::maxInRequest);
    private static final AttributeLimits EAP_REPLY = new AttributeLimits(DiameterEapRequest.COMMAND::maxInAnswer);

    /** CHAP-Auth needs a challenge, which a record has none of. */
    private static final AttributeLimits RECORD =
            new AttributeLimits(avp -> avp.equals(Avps.CHAP_AUTH) ? 0 : AccountingRequest.COMMAND.maxInRequest(avp));

    private final int[] byType = new int[TYPES];

    private AttributeLimits(ToIntFunction<AvpDefinition<?>> grammar) {
        Arrays.setAll(byType, type -> switch (type) {
            case AttributeType.CHAP_PASSWORD -> Math.min(1, grammar.applyAsInt(Avps.CHAP_AUTH));
            case AttributeType.ACCT_TERMINATE_CAUSE -> Math.min(1, grammar.applyAsInt(Avps.TERMINATION_CAUSE));
            case AttributeType.NAS_FILTER_RULE -> grammar.applyAsInt(Avps.NAS_FILTER_RULE) == 0 ? 0 : MANY;
            case AttributeType.PROXY_STATE -> MANY;
            default ->
                AttributesToAvps.isNumberWithoutAvp(type)
                        ? 1
                        : AttributesToAvps.definitionOf(type)
                                .map(grammar::applyAsInt)
                                .orElse(MANY);
        });
    }

    static AttributeLimits of(PacketCode code, boolean eap) {
        return switch (code) {
            case ACCOUNTING_REQUEST -> RECORD;
            case ACCESS_REQUEST -> eap ? EAP_LOGIN : LOGIN;
            default -> eap ? EAP_REPLY : REPLY;
        };
    }

    int maxOf(int type) {
        return byType[type];
    }
}

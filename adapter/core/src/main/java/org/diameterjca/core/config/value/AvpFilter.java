package org.diameterjca.core.config.value;

import java.util.List;
import java.util.Set;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;

/** The AVPs that are never sent to a peer or realm (RFC 3588 section 4.1). Members of groups are left alone. */
public record AvpFilter(Set<AvpId> omitted) {
    public static final AvpFilter NONE = new AvpFilter(Set.of());
    public static final AvpFilter OVERLOAD_CONTROL =
            new AvpFilter(Set.of(AvpId.of(Avps.OC_OLR), AvpId.of(Avps.OC_SUPPORTED_FEATURES), AvpId.of(Avps.DRMP)));

    private static final List<AvpDefinition<?>> INDISPENSABLE = List.of(
            Avps.SESSION_ID,
            Avps.ORIGIN_HOST,
            Avps.ORIGIN_REALM,
            Avps.DESTINATION_REALM,
            Avps.RESULT_CODE,
            Avps.ROUTE_RECORD,
            Avps.PROXY_INFO);

    public static AvpFilter parse(String text, Dictionary dictionary) {
        return new AvpFilter(Set.copyOf(ValueParsers.list(text, word -> id(word, dictionary))));
    }

    private static AvpId id(String word, Dictionary dictionary) {
        AvpId id = AvpId.parse(word, dictionary);
        if (INDISPENSABLE.stream().map(AvpId::of).anyMatch(id::equals)) {
            throw new IllegalArgumentException("the base protocol requires '" + word + "'");
        }
        return id;
    }

    public Request apply(Request request) {
        return omitted.isEmpty() ? request : request.withAvps(kept(request));
    }

    public Answer apply(Answer answer) {
        return omitted.isEmpty() ? answer : answer.withAvps(kept(answer));
    }

    private List<Avp> kept(Message message) {
        return message.avps().stream()
                .filter(avp -> !omitted.contains(AvpId.of(avp)))
                .toList();
    }
}

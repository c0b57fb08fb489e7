package org.diameterjca.core.routing.table;

import java.util.Locale;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.core.support.IdentityCache;

/** Where a request wants to go. Names are in lower case, and empty if absent. */
public record Destination(String host, String realm, long applicationId) {
    /** Throws an {@link InvalidMessageException} for a name that is no DiameterIdentity. */
    public static Destination of(Request request) {
        return new Destination(
                name(request, Avps.DESTINATION_HOST), name(request, Avps.DESTINATION_REALM), request.applicationId());
    }

    /** Likewise, with no new strings. */
    public static Destination of(Request request, IdentityCache identities) {
        return new Destination(
                identities.of(request, Avps.DESTINATION_HOST).name(),
                identities.of(request, Avps.DESTINATION_REALM).name(),
                request.applicationId());
    }

    private static String name(Request request, AvpDefinition<String> identity) {
        return request.find(identity).orElse("").toLowerCase(Locale.ROOT);
    }

    @Override
    public String toString() {
        return "application " + applicationId + (host.isEmpty() ? "" : " for host " + host)
                + (realm.isEmpty() ? "" : " in realm " + realm);
    }
}

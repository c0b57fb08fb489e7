package org.diameterjca.core.pipeline;

import java.util.Locale;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.local.RequestSource;
import org.diameterjca.core.peer.config.PeerPolicy;

/** Checks a request's application, origin and Route-Records against its peer's policy (RFC 6733 section 2.9). */
public final class AuthorizationStage implements Stage {
    @Override
    public boolean onRequest(InboundTransaction transaction) {
        authorize(transaction.request(), transaction.source());
        return true;
    }

    /** Throws an {@link InvalidMessageException} if the peer may not send this. */
    public static void authorize(Request request, RequestSource source) {
        PeerPolicy policy = source.policy();
        if (!policy.allowsApplication(request.applicationId())) {
            throw new InvalidMessageException(
                    ResultCode.APPLICATION_UNSUPPORTED,
                    "Application " + request.applicationId() + " is not in this peer's allowedApplications");
        }
        if (policy.realms().isEmpty()) {
            return;
        }
        for (Avp avp : request.avps()) {
            if (avp.is(Avps.ORIGIN_REALM) && !policy.allowsRealm(lowerCase(Avps.ORIGIN_REALM.read(avp)))) {
                throw notAllowed("comes from realm " + Avps.ORIGIN_REALM.read(avp));
            }
            if (avp.is(Avps.ORIGIN_HOST) && !maySpeakFor(source, lowerCase(Avps.ORIGIN_HOST.read(avp)))) {
                throw notAllowed("comes from host " + Avps.ORIGIN_HOST.read(avp));
            }
            if (avp.is(Avps.ROUTE_RECORD) && !policy.allowsHostOnPath(lowerCase(Avps.ROUTE_RECORD.read(avp)))) {
                throw notAllowed("came through " + Avps.ROUTE_RECORD.read(avp));
            }
        }
        if (!request.has(Avps.ORIGIN_REALM)) {
            throw notAllowed("comes from no realm");
        }
    }

    /** Sessions and restarts go by Origin-Host, so an allowed realm must not cover for another realm's host. */
    private static boolean maySpeakFor(RequestSource source, String host) {
        return host.equals(source.name()) || source.policy().allowsHostOnPath(host);
    }

    private static InvalidMessageException notAllowed(String what) {
        return new InvalidMessageException(
                ResultCode.AUTHORIZATION_REJECTED, "The request " + what + ", outside allowedRealms");
    }

    private static String lowerCase(String name) {
        return name.toLowerCase(Locale.ROOT);
    }
}

package org.diameterjca.stack.routing;

import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.stack.peer.RequestSource;
import org.diameterjca.stack.peer.config.PeerPolicy;

/** Checks a request's origin and Route-Record AVPs against the policy of the peer that sent it. */
final class RouteRecordCheck {
    private RouteRecordCheck() {}

    /** RFC 6733 section 2.9. */
    static void authorize(Request request, RequestSource sender) {
        PeerPolicy policy = sender.policy();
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
            if (avp.is(Avps.ORIGIN_HOST) && !maySpeakFor(sender, lowerCase(Avps.ORIGIN_HOST.read(avp)))) {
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
    private static boolean maySpeakFor(RequestSource sender, String host) {
        return host.equals(sender.name()) || sender.policy().allowsHostOnPath(host);
    }

    /** The hosts that have had the request, to which it must not go again (sections 6.1.3 and 6.1.7). */
    static Set<String> visited(Request request, RequestSource sender, String ownHost) {
        if (!request.has(Avps.ROUTE_RECORD)) {
            return Set.of(sender.name());
        }
        Set<String> hosts = new HashSet<>();
        request.getAll(Avps.ROUTE_RECORD).forEach(host -> hosts.add(lowerCase(host)));
        if (hosts.contains(ownHost)) {
            throw new InvalidMessageException(
                    ResultCode.LOOP_DETECTED, "The request has been at " + ownHost + " before");
        }
        hosts.add(sender.name());
        return hosts;
    }

    private static InvalidMessageException notAllowed(String what) {
        return new InvalidMessageException(
                ResultCode.AUTHORIZATION_REJECTED, "The request " + what + ", outside allowedRealms");
    }

    private static String lowerCase(String name) {
        return name.toLowerCase(Locale.ROOT);
    }
}

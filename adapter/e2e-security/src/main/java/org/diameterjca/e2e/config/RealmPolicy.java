package org.diameterjca.e2e.config;

import java.util.List;
import java.util.Set;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Request;
import org.diameterjca.core.config.value.AvpId;
import org.diameterjca.core.config.value.HostPattern;

/**
 * How the messages to and from some realms are protected end to end (RFC 3588 section 2.9).
 *
 * @param servers the hosts that answer for these realms
 * @param firstHops the hosts that may sign for other hosts of these realms
 * @param nextHops the proxies that countersign next on the way there
 * @param signed empty for all
 */
public record RealmPolicy(
        String name,
        List<HostPattern> realms,
        Use use,
        List<String> servers,
        List<String> firstHops,
        List<String> nextHops,
        boolean countersign,
        Set<AvpId> signed,
        Set<AvpId> encrypted,
        Set<AvpId> sensitive,
        boolean rsaMd5) {

    /** For the realms that no policy names. */
    public static final RealmPolicy NONE = new RealmPolicy(
            "", List.of(), Use.NEVER, List.of(), List.of(), List.of(), false, Set.of(), Set.of(), Set.of(), false);

    /** Which requests must be signed. */
    public enum Use {
        NEVER,
        SENSITIVE,
        ALWAYS
    }

    public boolean demandsSignature(Request request) {
        return use == Use.ALWAYS
                || (use == Use.SENSITIVE
                        && request.avps().stream().anyMatch(avp -> encrypts(avp) || sensitive.contains(AvpId.of(avp))));
    }

    public boolean encrypts(Avp avp) {
        return encrypted.contains(AvpId.of(avp));
    }
}

package org.diameterjca.sample.users;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Group;
import org.diameterjca.api.Tunneling;
import org.diameterjca.api.nasreq.RadiusAttributes;

/** Gathers tunnel attributes into a Tunneling group for each tag (RFC 4005 section 9.1). */
final class TunnelAvps {
    private final Map<Integer, List<Avp>> byTag = new TreeMap<>();

    void add(int tag, Avp member) {
        byTag.computeIfAbsent(tag, first -> new ArrayList<>()).add(member);
    }

    /** The tags are kept for a RADIUS NAS, unless there is only one tunnel and it has none. */
    List<Avp> avps() {
        List<Avp> avps = new ArrayList<>();
        byTag.forEach((tag, members) -> {
            List<Avp> grouped = group(members);
            for (Avp avp : grouped) {
                if (tag != 0 || (avp.is(Avps.TUNNELING) && (byTag.size() > 1 || grouped.size() > 1))) {
                    avps.add(RadiusAttributes.tag(tag, avp));
                }
                avps.add(avp);
            }
        });
        return avps;
    }

    /** A group needs a type and a medium, and has each member once. Other members stay loose. */
    private static List<Avp> group(List<Avp> members) {
        Group all = Group.of(members);
        if (!all.has(Avps.TUNNEL_TYPE) || !all.has(Avps.TUNNEL_MEDIUM_TYPE)) {
            return members;
        }
        // The group requires both endpoints, which a VLAN doesn't have.
        Tunneling.Builder tunnel = Tunneling.builder().tunnelClientEndpoint("").tunnelServerEndpoint("");
        Set<Long> inGroup = new HashSet<>();
        List<Avp> avps = new ArrayList<>();
        for (Avp member : members) {
            if (inGroup.add(member.code())) {
                tunnel.set(member);
            } else {
                avps.add(member);
            }
        }
        avps.add(0, Avps.TUNNELING.of(tunnel.build()));
        return avps;
    }
}

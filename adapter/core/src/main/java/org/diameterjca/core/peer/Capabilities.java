package org.diameterjca.core.peer;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import org.diameterjca.api.AvpContainer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;
import org.diameterjca.core.config.value.Application;

/** What a peer said of itself in its CER or CEA. Names are in lower case. */
public record Capabilities(
        String host, String realm, Set<Long> applicationIds, long originStateId, boolean takesUpdates) {
    static Capabilities of(Message message) {
        Set<Long> ids = new TreeSet<>();
        List<AvpContainer> lists = new ArrayList<>(message.getAll(Avps.VENDOR_SPECIFIC_APPLICATION_ID));
        lists.add(message);
        for (AvpContainer list : lists) {
            ids.addAll(list.getAll(Avps.AUTH_APPLICATION_ID));
            ids.addAll(list.getAll(Avps.ACCT_APPLICATION_ID));
        }
        // It is no application that two nodes could have in common, or that a request could be routed by.
        boolean takesUpdates = ids.remove(CapabilitiesUpdate.APPLICATION);
        return new Capabilities(
                message.get(Avps.ORIGIN_HOST).toLowerCase(Locale.ROOT),
                message.get(Avps.ORIGIN_REALM).toLowerCase(Locale.ROOT),
                Collections.unmodifiableSet(ids),
                message.find(Avps.ORIGIN_STATE_ID).orElse(0L),
                takesUpdates);
    }

    public boolean isRelay() {
        return applicationIds.contains(Application.RELAY);
    }

    /** RFC 6733 sections 2.4 and 5.3. */
    public boolean supports(long applicationId) {
        return applicationId == Application.BASE
                || applicationIds.contains(applicationId)
                || (isRelay() && !Application.isDialectOnly(applicationId));
    }
}

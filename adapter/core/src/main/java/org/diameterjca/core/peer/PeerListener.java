package org.diameterjca.core.peer;

import java.time.Duration;
import org.diameterjca.api.Request;
import org.diameterjca.core.local.RequestSource;

/** The layer above the peers, which gets all messages but CER, DWR, DPR and CUR. It is called on event loops. */
public interface PeerListener {
    /** Must lead to exactly one answer. The arrival is by the clock of the source's loop. */
    void onRequest(RequestSource source, Request request, long arrival);

    /** Whether the node has no handler yet, but is waiting for some. */
    boolean awaitsHandlers();

    /** How long until the deployment in progress has all its handlers; zero if there is none. */
    Duration untilDeployed();

    /** A peer has told its Origin-State-Id, in its CER or CEA; 0 if it has none. The host is in lower case. */
    void onOriginState(String host, long originStateId);
}

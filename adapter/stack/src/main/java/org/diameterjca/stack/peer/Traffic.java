package org.diameterjca.stack.peer;

import java.time.Duration;

/** Where peers take what is not their own business. It is called on event loops. */
public interface Traffic {
    /** Must lead to exactly one answer. */
    void onRequest(Incoming incoming);

    /** Whether the node has no handler yet, but is waiting for some. */
    boolean awaitsHandlers();

    /** How long until the deployment in progress has all its handlers; zero if there is none. */
    Duration untilDeployed();

    /** A peer has told its Origin-State-Id, in its CER or CEA; 0 if it has none. The host is in lower case. */
    void onOriginState(String host, long originStateId);
}

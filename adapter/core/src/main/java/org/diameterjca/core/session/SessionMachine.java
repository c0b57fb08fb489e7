package org.diameterjca.core.session;

import java.util.List;
import org.diameterjca.api.Request;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.pipeline.Stage;
import org.diameterjca.core.session.store.StoredSession;

/**
 * An application's session state machine (RFC 6733 section 8). It is the session stage of the requests that it takes,
 * so it runs on the handler's thread, and blocks only if the store does.
 */
public interface SessionMachine extends Stage {
    /** A plugin that has a session machine. */
    interface Factory {
        SessionMachine newSessionMachine(SessionContext context, SessionTable sessions);
    }

    boolean takes(Request request);

    /** For the commands that it answers by itself if no handler takes them. */
    default List<HandlerBinding> fallbacks() {
        return List.of();
    }

    /** A session's timer has run out before its end. The machine that has set the timer must change the session. */
    default void onTimer(StoredSession session) {}
}

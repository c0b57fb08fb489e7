package org.diameterjca.applications.declared;

import org.diameterjca.core.config.Plugin;
import org.diameterjca.core.session.SessionContext;
import org.diameterjca.core.session.SessionMachine;
import org.diameterjca.core.session.SessionTable;

/** Gives sessions to the generated commands whose dictionary declares them. */
public final class DeclaredSessionPlugin implements Plugin, SessionMachine.Factory {
    @Override
    public SessionMachine newSessionMachine(SessionContext context, SessionTable sessions) {
        return new DeclaredSessionMachine(sessions);
    }
}

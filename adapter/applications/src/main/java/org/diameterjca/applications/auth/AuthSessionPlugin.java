package org.diameterjca.applications.auth;

import org.diameterjca.core.config.Plugin;
import org.diameterjca.core.session.SessionContext;
import org.diameterjca.core.session.SessionMachine;
import org.diameterjca.core.session.SessionTable;

/** Plugs in the session machines that the {@link AuthApplication}s share. */
public final class AuthSessionPlugin implements Plugin, SessionMachine.Factory {
    @Override
    public SessionMachine newSessionMachine(SessionContext context, SessionTable sessions) {
        return new AuthSessionMachine(context, sessions);
    }
}

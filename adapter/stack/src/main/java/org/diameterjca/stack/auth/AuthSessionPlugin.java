package org.diameterjca.stack.auth;

import org.diameterjca.stack.config.Plugin;
import org.diameterjca.stack.session.SessionContext;
import org.diameterjca.stack.session.SessionMachine;
import org.diameterjca.stack.session.SessionTable;

/** Plugs in the session machines that the {@link AuthApplication}s share. */
public final class AuthSessionPlugin implements Plugin, SessionMachine.Factory {
    @Override
    public SessionMachine newSessionMachine(SessionContext context, SessionTable sessions) {
        return new AuthSessionMachine(context, sessions);
    }
}

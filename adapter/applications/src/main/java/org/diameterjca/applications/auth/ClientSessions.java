package org.diameterjca.applications.auth;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Predicate;
import org.diameterjca.api.Avps;
import org.diameterjca.api.OverloadException;
import org.diameterjca.api.Request;
import org.diameterjca.applications.accounting.AccountingClient;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.session.SessionContext;
import org.diameterjca.core.session.store.SessionSettings;

/** The sessions in which this node is the NAS. */
public final class ClientSessions {
    private final SessionContext context;
    private final Predicate<Request> logins;
    private final Map<String, ClientSessionStateMachine> byId = new ConcurrentHashMap<>();

    ClientSessions(SessionContext context, Predicate<Request> logins) {
        this.context = context;
        this.logins = logins;
    }

    /** A session that takes no room until its first login. The executor runs the events, which may block. */
    public ClientSessionStateMachine create(
            AccountingClient accountingClient, ClientSessionStateMachine.Events events, Executor callbacks) {
        String id = context.node().local().identifiers().nextSessionId();
        return new ClientSessionStateMachine(id, context, this, accountingClient, events, callbacks);
    }

    public int size() {
        return byId.size();
    }

    boolean isLogin(Request request) {
        return logins.test(request);
    }

    void add(ClientSessionStateMachine session) {
        int limit = context.config().get(SessionSettings.MAX_SESSIONS);
        if (byId.size() >= limit) {
            throw new OverloadException(limit + " client sessions are open, which is maxSessions");
        }
        byId.put(session.id(), session);
    }

    void remove(ClientSessionStateMachine session) {
        byId.remove(session.id());
    }

    /** Whether a session takes this RAR or ASR. */
    boolean offer(InboundTransaction transaction) {
        ClientSessionStateMachine session = byId.get(transaction.request().get(Avps.SESSION_ID));
        return session != null && session.offer(transaction);
    }
}

package org.diameterjca.stack.session;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import org.diameterjca.api.Avps;
import org.diameterjca.api.OverloadException;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.stack.accounting.AccountingClient;
import org.diameterjca.stack.peer.InboundTransaction;

/** The sessions in which this node is the NAS. */
public final class ClientSessions {
    private final SessionContext context;
    private final AccountingClient accountingClient;
    private final Map<String, ClientSessionStateMachine> byId = new ConcurrentHashMap<>();

    ClientSessions(SessionContext context, AccountingClient accountingClient) {
        this.context = context;
        this.accountingClient = accountingClient;
    }

    /** A session that takes no room until its first login. The executor runs the events, which may block. */
    public ClientSessionStateMachine create(ClientSessionStateMachine.Events events, Executor callbacks) {
        String id = context.node().complete(AaRequest.builder().build()).get(Avps.SESSION_ID);
        return new ClientSessionStateMachine(id, context, this, accountingClient, events, callbacks);
    }

    public int size() {
        return byId.size();
    }

    void add(ClientSessionStateMachine session) {
        int limit = context.node().config().get(SessionSettings.MAX_SESSIONS);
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

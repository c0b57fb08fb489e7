package org.diameterjca.core.session;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.UnaryOperator;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.WireAccess;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.session.store.ClientIncarnation;
import org.diameterjca.core.session.store.StoredSession;
import org.diameterjca.core.support.IdentityCache;

/** The last Origin-State-Id of each NAS (RFC 6733 sections 8.6 and 8.16). */
public final class OriginStateTracker {
    /** Past this the table starts anew, which costs only a look at each host's sessions. */
    static final int MAX_HOSTS = 100_000;

    /** More than the members' clocks differ by. */
    private static final long CLOCK_SLACK_MILLIS = 5000;

    private final Map<String, Known> byHost = new ConcurrentHashMap<>();
    private final IdentityCache identities;
    private final LongSupplier clock;
    private final Consumer<String> onNewState;

    /** Set once the table has started anew, and so forgotten which hosts have had sessions. */
    private volatile boolean hasForgotten;

    /** When its state was learnt, and whether from a connection. */
    private record Known(ClientIncarnation client, long since, boolean connected, boolean hadSessions) {}

    /** The listener gets each host that may have restarted. */
    OriginStateTracker(IdentityCache identities, LongSupplier clock, Consumer<String> onNewState) {
        this.identities = identities;
        this.clock = clock;
        this.onNewState = onNewState;
    }

    /** Only a higher id counts in a request, which may be an old one that was delayed or sent again. */
    public ClientIncarnation of(InboundTransaction transaction) {
        Request request = transaction.request();
        String host = transaction.header().originHost();
        String realm = identities.of(request, Avps.ORIGIN_REALM).name();
        long stateId = request.isRetransmitted()
                ? 0
                : Integer.toUnsignedLong(WireAccess.numberOf(request, Avps.ORIGIN_STATE_ID, 0));
        Known known = byHost.get(host);
        if (known != null
                && known.client().stateId() >= stateId
                && known.client().realm().equals(realm)) {
            return known.client();
        }
        return update(host, false, old -> new ClientIncarnation(host, realm, Math.max(stateId, old.stateId())));
    }

    /** A CER or CEA is always fresh, so any other id counts. */
    void onConnected(String host, long stateId) {
        if (stateId != 0) {
            update(host, true, old -> new ClientIncarnation(host, old.realm(), stateId));
        }
    }

    private synchronized ClientIncarnation update(
            String host, boolean connected, UnaryOperator<ClientIncarnation> change) {
        Known old = byHost.getOrDefault(host, new Known(new ClientIncarnation(host, "", 0), 0, false, false));
        ClientIncarnation next = change.apply(old.client());
        boolean isNew = next.stateId() != old.client().stateId();
        if (byHost.size() >= MAX_HOSTS) {
            hasForgotten = true;
            byHost.clear();
        }
        byHost.put(
                host,
                isNew
                        ? new Known(next, clock.getAsLong(), connected, old.hadSessions())
                        : new Known(next, old.since(), old.connected(), old.hadSessions()));
        if (isNew) {
            onNewState.accept(host);
        }
        return next;
    }

    /** Whether this node may have stored a session of the host. If not, a stateless login needs no look-up. */
    public boolean hasHadSessions(String host) {
        Known known = byHost.get(host);
        return hasForgotten || known == null || known.hadSessions();
    }

    void noteSessionOf(String host) {
        if (!hasHadSessions(host)) {
            synchronized (this) {
                byHost.computeIfPresent(
                        host, (same, old) -> new Known(old.client(), old.since(), old.connected(), true));
            }
        }
    }

    /** 0 if unknown. */
    long stateOf(String host) {
        Known known = byHost.get(host);
        return known == null ? 0 : known.client().stateId();
    }

    boolean hasRestartedSince(ClientIncarnation earlier) {
        long current = stateOf(earlier.host());
        return earlier.stateId() != 0 && current != 0 && current != earlier.stateId();
    }

    /** In a cluster it may be this member that is behind: the NAS has restarted, and connected to another. */
    boolean isNewerThan(StoredSession session) {
        Known known = byHost.get(session.client().host());
        if (known == null) {
            return false;
        }
        return known.client().stateId() > session.client().stateId()
                ? session.started() <= known.since() + CLOCK_SLACK_MILLIS
                : known.connected() && session.started() <= known.since();
    }
}

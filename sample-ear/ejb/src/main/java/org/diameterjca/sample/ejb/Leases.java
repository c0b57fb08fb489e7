package org.diameterjca.sample.ejb;

import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Request;
import org.diameterjca.api.Session;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.api.value.Address;
import org.diameterjca.api.value.AuthSessionState;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.sample.ejb.AddressPools.Kind;
import org.diameterjca.sample.ejb.LeaseTable.Holder;
import org.diameterjca.sample.ejb.LeaseTable.Lease;
import org.diameterjca.sample.users.SessionLimits;
import org.jspecify.annotations.Nullable;

/**
 * Simultaneous-Use and address pools. A login takes its leases, and its session's end frees them. The adapter delivers
 * every end, but a kill can come between a lease and its session, so a sweep frees the leases of unknown sessions too.
 * It needs no container, and any thread may use it.
 */
public final class Leases implements SessionLimits {
    /** The session's attribute that says that it has leases. */
    private static final String HAS_LEASES = "leases";
    /** A session is saved within this time of its lease. */
    private static final long SAVING_MILLIS = 10_000;

    private static final int WAITS_FOR_A_PLACE = 10;

    private static final int SWEPT_AT_ONCE = 500;

    /** What the leases need of their host. */
    public interface Host {
        <T> T use(Database.Work<T> work) throws SQLException;

        /** Throws a {@link DiameterException} if the adapter can't tell. */
        Optional<Session> findSession(String id);

        long millis();

        /** A login has had 3004 for this. */
        void report(Exception failure);

        /** Lets a few milliseconds pass. */
        void pause();
    }

    private final Host host;
    private final AddressPools pools;
    private final Duration grace;
    private volatile boolean defined;
    private volatile boolean inUse = true;
    private String sweptUpTo = "";

    /** @param grace how long a lease outlasts a session that the adapter has lost, whose user may still be online */
    public Leases(Host host, String pools, Duration grace) {
        this.host = host;
        this.pools = AddressPools.parse(pools);
        this.grace = grace;
    }

    private static Holder holderOf(Session session, String user) {
        return new Holder(session.id(), session.started().toEpochMilli(), user);
    }

    @Override
    public Answer grant(Request request, Answer answer, Session session, int places, String pool) {
        try {
            return lease(request, answer, session, places, pool);
        } catch (SQLException | DiameterException e) {
            host.report(e);
            // The NAS then tries another server, and doesn't turn the user away.
            return request.answer(ResultCode.TOO_BUSY).build();
        }
    }

    private Answer lease(Request request, Answer answer, Session session, int places, String pool) throws SQLException {
        List<Kind> kinds = Stream.of(Kind.values())
                .filter(kind -> pools.resources().containsKey(AddressPools.keyOf(pool, kind)) && !answer.has(kind.avp))
                .toList();
        if (places < 0 && kinds.isEmpty()) {
            return answer;
        }
        inUse = true;
        Holder holder = holderOf(
                session, answer.find(Avps.USER_NAME).or(session::userName).orElse(""));
        session.attributes().put(HAS_LEASES, "");
        return host.use(connection -> {
            LeaseTable table = new LeaseTable(connection);
            define(table);
            List<Lease> held = renew(table, holder);
            if (places >= 0 && held.stream().noneMatch(Leases::isPlace) && !takePlace(table, holder, places)) {
                return refuse(
                        table, holder, request, answer, ResultCode.AUTHORIZATION_REJECTED, "You are already logged in");
            }
            // Only a session's end frees a lease, so the login must open one.
            Answer granted = answer.with(Avps.AUTH_SESSION_STATE.of(AuthSessionState.STATE_MAINTAINED));
            for (Kind kind : kinds) {
                String resource = takeAddress(table, holder, AddressPools.keyOf(pool, kind), held);
                if (resource == null) {
                    return refuse(table, holder, request, answer, ResultCode.RESOURCES_EXCEEDED, "No address is free");
                }
                granted = granted.plus(kind.avp.parse(resource));
                session.attributes().merge(HAS_LEASES, resource, (others, next) -> (others + " " + next).strip());
            }
            return granted;
        });
    }

    /** The addresses and prefixes that the session holds. */
    public static List<String> addressesOf(Session session) {
        return Stream.of(session.attributes().getOrDefault(HAS_LEASES, "").split(" ", -1))
                .filter(each -> !each.isEmpty())
                .toList();
    }

    private void define(LeaseTable table) throws SQLException {
        if (!defined) {
            synchronized (this) {
                if (!defined) {
                    table.define(pools);
                    defined = true;
                }
            }
        }
    }

    private static boolean isPlace(Lease lease) {
        return lease.resource().contains(" ");
    }

    /** A new login in a session, or the repeat of one whose answer was lost, keeps what that Session-Id has. */
    private static List<Lease> renew(LeaseTable table, Holder holder) throws SQLException {
        List<Lease> held = new ArrayList<>();
        for (Lease lease : table.ofSession(holder.sessionId())) {
            boolean isOthers = isPlace(lease) && !lease.holder().user().equals(holder.user());
            if (table.transfer(lease, isOthers ? Holder.NONE : holder) && !isOthers) {
                held.add(lease);
            }
        }
        return held;
    }

    /** A place whose session is unknown is being taken or freed right now, or else was left behind. */
    private boolean takePlace(LeaseTable table, Holder holder, int places) throws SQLException {
        for (int wait = 0; wait < WAITS_FOR_A_PLACE; wait++) {
            boolean inDoubt = false;
            for (int number = 1; number <= places; number++) {
                String resource = number + " " + holder.user();
                table.addPlace(resource);
                Lease place = table.get(resource).orElseThrow();
                if (!isKnown(place)) {
                    if (place.holder().started() + SAVING_MILLIS < host.millis() && table.transfer(place, holder)) {
                        return true;
                    }
                    inDoubt = true;
                }
            }
            if (!inDoubt) {
                break;
            }
            host.pause();
        }
        return false;
    }

    private boolean isKnown(Lease lease) {
        Holder holder = lease.holder();
        return !holder.sessionId().isEmpty()
                && host.findSession(holder.sessionId())
                        .filter(session -> session.started().toEpochMilli() == holder.started())
                        .isPresent();
    }

    private static @Nullable String takeAddress(LeaseTable table, Holder holder, String pool, List<Lease> held)
            throws SQLException {
        for (Lease lease : held) {
            if (lease.pool().equals(pool)) {
                return lease.resource();
            }
        }
        for (List<Lease> free = table.freeIn(pool); !free.isEmpty(); free = table.freeIn(pool)) {
            for (Lease lease : free) {
                if (table.transfer(lease, holder)) {
                    return lease.resource();
                }
            }
        }
        return null;
    }

    private static Answer refuse(
            LeaseTable table, Holder holder, Request request, Answer success, ResultCode result, String text)
            throws SQLException {
        table.release(holder.sessionId(), holder.started());
        return SessionLimits.refusal(request, success, result, text);
    }

    static boolean areHeldBy(Session session) {
        return session.attributes().containsKey(HAS_LEASES);
    }

    /** It does no harm when it is called again for the same end. */
    public void release(Session session) throws SQLException {
        if (areHeldBy(session)) {
            host.use(connection -> {
                new LeaseTable(connection)
                        .release(session.id(), session.started().toEpochMilli());
                return true;
            });
        }
    }

    /** A session that a restart has lost, and a record has restored, gets back the leases of its id or its address. */
    public void recover(AccountingRequest record, Session session) throws SQLException {
        if (!inUse || session.isAuthorized() || areHeldBy(session)) {
            return;
        }
        Holder holder = holderOf(session, session.userName().orElse(""));
        host.use(connection -> {
            LeaseTable table = new LeaseTable(connection);
            List<Lease> leases = new ArrayList<>(table.ofSession(session.id()));
            for (Avp avp : record.avps()) {
                String resource = resourceIn(avp);
                Lease lease = resource == null ? null : table.get(resource).orElse(null);
                if (lease != null && lease.holder().equals(Holder.NONE)) {
                    leases.add(lease);
                } else if (lease != null && lease.holder().user().equals(holder.user()) && !isKnown(lease)) {
                    leases.addAll(table.ofSession(lease.holder().sessionId()));
                }
            }
            for (Lease lease : leases) {
                table.transfer(lease, holder);
            }
            session.attributes()
                    .put(
                            HAS_LEASES,
                            leases.stream()
                                    .filter(lease -> !isPlace(lease))
                                    .map(Lease::resource)
                                    .distinct()
                                    .collect(Collectors.joining(" ")));
            return true;
        });
    }

    private static @Nullable String resourceIn(Avp avp) {
        try {
            if (avp.is(Kind.IPV4.avp)) {
                return Address.of(Avps.FRAMED_IP_ADDRESS.read(avp)).toString();
            }
            return avp.is(Kind.IPV6.avp) || avp.is(Kind.DELEGATED.avp)
                    ? Avps.FRAMED_IPV6_PREFIX
                            .read(Avp.of(Avps.FRAMED_IPV6_PREFIX.code(), 0, true, avp.data()))
                            .toString()
                    : null;
        } catch (InvalidMessageException notAnAddress) {
            return null;
        }
    }

    /** Checks the next few hundred leases. One thread calls it every few seconds. */
    public void sweep() throws SQLException {
        host.use(connection -> {
            LeaseTable table = new LeaseTable(connection);
            define(table);
            List<Lease> leases = table.heldAfter(sweptUpTo, SWEPT_AT_ONCE);
            inUse = !leases.isEmpty()
                    || !sweptUpTo.isEmpty()
                    || !pools.resources().isEmpty();
            for (Lease lease : leases) {
                long now = host.millis();
                long since = isKnown(lease) ? 0 : lease.unknownSince() == 0 ? now : lease.unknownSince();
                if (since != 0 && now - since > Math.max(grace.toMillis(), SAVING_MILLIS)) {
                    table.transfer(lease, Holder.NONE);
                } else if (since != lease.unknownSince()) {
                    table.setUnknownSince(lease, since);
                }
            }
            sweptUpTo = leases.size() < SWEPT_AT_ONCE
                    ? ""
                    : leases.get(leases.size() - 1).holder().sessionId();
            return true;
        });
    }
}

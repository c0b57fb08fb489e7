package org.diameterjca.sample.ejb;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.diameterjca.sample.ejb.Statements.query;
import static org.diameterjca.sample.ejb.Statements.update;

import jakarta.annotation.Resource;
import jakarta.ejb.EJB;
import jakarta.ejb.SessionContext;
import jakarta.ejb.Stateless;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.diameterjca.sample.users.Digests;

/**
 * The prepaid accounts, in octets. Each method is one transaction, which first locks the account's row. So balance,
 * reservations and use always add up to what was paid in. An unknown subscriber gives an empty result.
 */
@Stateless
public class Accounts {
    /**
     * A reservation outlasts its session's Tcc by this, so that it expires by itself only if a crash has lost the
     * session.
     */
    private static final long GRACE_MILLIS = 5000;

    private static final String OF_SESSION = " WHERE subscriber = ? AND session_key = ?";

    @EJB
    private Database database;

    @Resource
    private SessionContext context;

    /** An account as it is now, with the Session-Ids that it is used in. */
    public record Account(
            long paidIn,
            long balance,
            long reserved,
            long used,
            long quota,
            Duration validity,
            List<String> sessions) {}

    /** What a request has been granted, and whether nothing is left after it. */
    public record Grant(long octets, boolean last, Duration validity) {}

    /** One request of a subscriber. */
    public record Booking(String subscriber, String sessionId, long number) {}

    private record Reservation(long octets, long number) {}

    private interface Change<T> {
        T of(Connection connection, Account account) throws SQLException;
    }

    public Optional<Account> find(String subscriber) throws SQLException {
        return locked(subscriber, (connection, account) -> account);
    }

    public Optional<Account> topUp(String subscriber, long octets) throws SQLException {
        return locked(subscriber, (connection, account) -> {
            update(
                    connection,
                    "UPDATE prepaid_account SET paid_in = paid_in + ?, balance = balance + ? WHERE subscriber = ?",
                    octets,
                    octets,
                    subscriber);
            return read(connection, subscriber).orElseThrow();
        });
    }

    /** Debits what a session has used, returns the rest of its reservation, and reserves at most what it wants. */
    public Optional<Grant> reserve(Booking booking, long used, long wanted) throws SQLException {
        return locked(booking.subscriber(), (connection, account) -> {
            Reservation old = reservationOf(connection, booking);
            if (old.number() == booking.number()) {
                return new Grant(old.octets(), account.balance() <= 0, account.validity());
            }
            long available = Math.subtractExact(account.balance() + old.octets(), used);
            long granted = Math.max(0, Math.min(available, Math.min(wanted, account.quota())));
            book(connection, booking, account, available - granted, used, granted);
            return new Grant(granted, available <= granted, account.validity());
        });
    }

    /**
     * Debits at once, or refunds if the octets are negative. False if the balance, or the use, is too small for that.
     */
    public Optional<Boolean> debit(Booking booking, long octets) throws SQLException {
        return locked(booking.subscriber(), (connection, account) -> {
            Reservation old = reservationOf(connection, booking);
            boolean fits = octets < 0 ? -octets <= account.used() : octets <= account.balance();
            if (fits && old.number() != booking.number()) {
                book(connection, booking, account, account.balance() - octets, octets, old.octets());
            }
            return fits || old.number() == booking.number();
        });
    }

    /** Returns the reservation of a session that has ended. Doing it again changes nothing. */
    public void release(String sessionId) throws SQLException {
        for (String subscriber : inTransaction(connection -> query(
                connection,
                row -> row.getString(1),
                "SELECT subscriber FROM prepaid_reservation WHERE session_key = ?",
                keyOf(sessionId)))) {
            locked(
                    subscriber,
                    (connection, account) -> release(connection, subscriber, "session_key = ?", keyOf(sessionId)));
        }
    }

    private static int release(Connection connection, String subscriber, String condition, Object value)
            throws SQLException {
        String rows = " FROM prepaid_reservation WHERE subscriber = ? AND " + condition;
        update(
                connection,
                "UPDATE prepaid_account SET balance = balance + (SELECT COALESCE(SUM(octets), 0)" + rows
                        + ") WHERE subscriber = ?",
                subscriber,
                value,
                subscriber);
        return update(connection, "DELETE" + rows, subscriber, value);
    }

    private static void book(
            Connection connection, Booking booking, Account account, long balance, long used, long reserved)
            throws SQLException {
        String key = keyOf(booking.sessionId());
        long expires = System.currentTimeMillis() + 2 * account.validity().toMillis() + GRACE_MILLIS;
        update(
                connection,
                "UPDATE prepaid_account SET balance = ?, used = used + ? WHERE subscriber = ?",
                balance,
                used,
                booking.subscriber());
        update(connection, "DELETE FROM prepaid_reservation" + OF_SESSION, booking.subscriber(), key);
        update(
                connection,
                "INSERT INTO prepaid_reservation (subscriber, session_key, session_id, octets, request_number,"
                        + " expires) VALUES (?, ?, ?, ?, ?, ?)",
                booking.subscriber(),
                key,
                booking.sessionId(),
                reserved,
                booking.number(),
                expires);
    }

    private static Reservation reservationOf(Connection connection, Booking booking) throws SQLException {
        return query(
                        connection,
                        row -> new Reservation(row.getLong(1), row.getLong(2)),
                        "SELECT octets, request_number FROM prepaid_reservation" + OF_SESSION,
                        booking.subscriber(),
                        keyOf(booking.sessionId()))
                .stream()
                .findFirst()
                .orElse(new Reservation(0, -1));
    }

    private <T> Optional<T> locked(String subscriber, Change<T> change) throws SQLException {
        return inTransaction(connection -> {
            if (query(
                            connection,
                            row -> true,
                            "SELECT 1 FROM prepaid_account WHERE subscriber = ? FOR UPDATE",
                            subscriber)
                    .isEmpty()) {
                return Optional.empty();
            }
            release(connection, subscriber, "expires < ?", System.currentTimeMillis());
            return Optional.of(
                    change.of(connection, read(connection, subscriber).orElseThrow()));
        });
    }

    private static Optional<Account> read(Connection connection, String subscriber) throws SQLException {
        List<Map.Entry<String, Long>> reservations = query(
                connection,
                row -> Map.entry(row.getString(1), row.getLong(2)),
                "SELECT session_id, octets FROM prepaid_reservation WHERE subscriber = ?",
                subscriber);
        long reserved = reservations.stream().mapToLong(Map.Entry::getValue).sum();
        List<String> sessions = reservations.stream().map(Map.Entry::getKey).toList();
        return query(
                        connection,
                        row -> new Account(
                                row.getLong(1),
                                row.getLong(2),
                                reserved,
                                row.getLong(3),
                                row.getLong(4),
                                Duration.ofSeconds(row.getLong(5)),
                                sessions),
                        "SELECT paid_in, balance, used, quota, validity_seconds"
                                + " FROM prepaid_account WHERE subscriber = ?",
                        subscriber)
                .stream()
                .findFirst();
    }

    /** The container would commit after a checked exception. */
    private <T> T inTransaction(Database.Work<T> work) throws SQLException {
        try {
            return database.use(work);
        } catch (SQLException e) {
            context.setRollbackOnly();
            database.report("Credit-control requests are answered 3004", e);
            throw e;
        }
    }

    private static String keyOf(String sessionId) {
        return HexFormat.of().formatHex(Digests.of("SHA-256").digest(sessionId.getBytes(UTF_8)));
    }
}

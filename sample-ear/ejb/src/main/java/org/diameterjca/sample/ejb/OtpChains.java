package org.diameterjca.sample.ejb;

import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.EJB;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.inject.Singleton;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HexFormat;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.diameterjca.auth.otp.Otp;
import org.diameterjca.auth.otp.OtpLedger;

/** The ledger of one-time passwords, in the database. */
@Singleton
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class OtpChains implements OtpLedger {
    /** Of the login bean's sixteen workers, only so many may wait for a database that has begun to hang. */
    private static final int MAX_WAITING = 4;

    private static final long PATIENCE_MILLIS = 250;

    private final Semaphore places = new Semaphore(MAX_WAITING, true);

    @EJB
    private Database database;

    private static String chainOf(Otp first) {
        return first.algorithm() + " " + HexFormat.of().toHexDigits(first.value());
    }

    @Override
    public Optional<Otp> last(Otp first) {
        return use(connection -> select(first, connection));
    }

    private static Optional<Otp> select(Otp first, Connection connection) throws SQLException {
        try (PreparedStatement select =
                connection.prepareStatement("SELECT sequence_number, last_used FROM otp_chain WHERE chain = ?")) {
            select.setString(1, chainOf(first));
            try (ResultSet row = select.executeQuery()) {
                return row.next()
                        ? Optional.of(new Otp(first.algorithm(), row.getInt(1), first.seed(), row.getLong(2)))
                        : Optional.empty();
            }
        }
    }

    @Override
    public boolean advance(Otp first, Otp from, Otp to) {
        return use(connection -> change(first, from, to, connection));
    }

    private static boolean change(Otp first, Otp from, Otp to, Connection connection) throws SQLException {
        boolean begins = from.equals(first);
        String sql = begins
                ? "INSERT INTO otp_chain (sequence_number, last_used, chain) VALUES (?, ?, ?)"
                : "UPDATE otp_chain SET sequence_number = ?, last_used = ? WHERE chain = ? AND sequence_number = ?";
        try (PreparedStatement change = connection.prepareStatement(sql)) {
            change.setInt(1, to.sequence());
            change.setLong(2, to.value());
            change.setString(3, chainOf(first));
            if (!begins) {
                change.setInt(4, from.sequence());
            }
            return change.executeUpdate() == 1;
        } catch (SQLException e) {
            if (Records.DUPLICATE_KEY.equals(e.getSQLState())) {
                return false;
            }
            throw e;
        }
    }

    private <T> T use(Database.Work<T> work) {
        try {
            takePlace();
            try {
                return database.use(work);
            } finally {
                places.release();
            }
        } catch (SQLException e) {
            database.report("Logins with a token are answered 3004", e);
            throw new LedgerUnavailableException(e);
        }
    }

    private void takePlace() throws SQLException {
        try {
            if (!places.tryAcquire(PATIENCE_MILLIS, TimeUnit.MILLISECONDS)) {
                throw new SQLException("The database is too slow");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new SQLException("The server is stopping", e);
        }
    }
}

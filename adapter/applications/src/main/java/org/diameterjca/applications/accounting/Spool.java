package org.diameterjca.applications.accounting;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.diameterjca.api.Message;
import org.diameterjca.api.OverloadException;
import org.diameterjca.api.Request;
import org.diameterjca.core.metrics.NodeMonitor;
import org.jspecify.annotations.Nullable;

/** Records on disk, in an SQLite file. What {@link #add} has returned from survives a kill and a power cut. */
public final class Spool implements AutoCloseable {
    /** In the file's {@code user_version}. */
    private static final int FORMAT = 1;

    private static final int PAGE_SIZE = 4096;

    /** The reason may quote a peer's Error-Message, which must not fill the disk. */
    private static final int MAX_REFUSAL_LENGTH = 200;

    /** {@code number} rises in the order of arrival. */
    record Spooled(long number, Request record) {}

    private final Path file;
    private final SpoolLock lock;
    private final Connection database;
    private final long maxPages;

    private volatile NodeMonitor.Spooled counts = new NodeMonitor.Spooled(0, 0);

    private Spool(Path file, SpoolLock lock, Connection database, long maxPages) {
        this.file = file;
        this.lock = lock;
        this.database = database;
        this.maxPages = maxPages;
    }

    /** Only one node at a time can have it open. */
    public static Spool open(Path folder, long maxSize) throws IOException {
        Path file = folder.toAbsolutePath().resolve("accounting.db");
        try {
            Files.createDirectories(folder);
            SpoolLock lock = SpoolLock.acquire(folder);
            try {
                return open(file, lock, maxSize / PAGE_SIZE);
            } catch (SQLException | IOException | RuntimeException e) {
                lock.close();
                throw e;
            }
        } catch (SQLException e) {
            throw notOpened(file, e.getErrorCode() == Sqlite.BUSY ? SpoolLock.IN_USE : e.getMessage(), e);
        } catch (IOException e) {
            throw notOpened(file, e instanceof SpoolLock.InUseException ? e.getMessage() : e.toString(), e);
        }
    }

    private static Spool open(Path file, SpoolLock lock, long maxPages) throws SQLException, IOException {
        Spool spool = new Spool(file, lock, Sqlite.connect(file), maxPages);
        try {
            spool.prepare();
            return spool;
        } catch (SQLException e) {
            spool.database.close();
            throw e;
        }
    }

    private static IOException notOpened(Path file, @Nullable String reason, Exception cause) {
        return new IOException("The spool " + file + " can't be opened: " + reason, cause);
    }

    private void prepare() throws SQLException {
        try (Statement sql = database.createStatement()) {
            sql.execute("PRAGMA busy_timeout = 0");
            sql.execute("PRAGMA locking_mode = EXCLUSIVE");
            int format;
            try (ResultSet version = sql.executeQuery("PRAGMA user_version")) {
                format = version.getInt(1);
            }
            if (format > FORMAT) {
                throw new SQLException(
                        "it has format " + format + ", from a later release; this one reads format " + FORMAT);
            }
            sql.execute("PRAGMA page_size = " + PAGE_SIZE);
            sql.execute("PRAGMA journal_mode = WAL");
            sql.execute("PRAGMA synchronous = FULL");
            sql.execute("CREATE TABLE IF NOT EXISTS record (number INTEGER PRIMARY KEY, realm TEXT NOT NULL, "
                    + "message BLOB NOT NULL, refusal TEXT)");
            sql.execute("CREATE INDEX IF NOT EXISTS waiting ON record (realm, number) WHERE refusal IS NULL");
            sql.execute("PRAGMA user_version = " + FORMAT);
            limitPages(maxPages);
            try (ResultSet rows = sql.executeQuery("SELECT count(*) - count(refusal), count(refusal) FROM record")) {
                count(rows.getLong(1), rows.getLong(2));
            }
        }
    }

    /** It doesn't wait for the disk. */
    NodeMonitor.Spooled counts() {
        return counts;
    }

    private synchronized void count(long moreWaiting, long moreRefused) {
        counts = new NodeMonitor.Spooled(counts.waiting() + moreWaiting, counts.refused() + moreRefused);
    }

    /** A record to add, with its Destination-Realm in lower case. */
    record Addition(String realm, Request record) {}

    /**
     * Adds all or none, with one sync. Throws an {@link OverloadException} if the spool or its disk is full, or fails.
     */
    synchronized void add(List<Addition> records) {
        String rows = String.join(", ", Collections.nCopies(records.size(), "(?, ?)"));
        try (PreparedStatement insert =
                database.prepareStatement("INSERT INTO record (realm, message) VALUES " + rows)) {
            int parameter = 0;
            for (Addition each : records) {
                insert.setString(++parameter, each.realm());
                insert.setBytes(++parameter, each.record().encode());
            }
            count(insert.executeUpdate(), 0);
        } catch (SQLException e) {
            boolean full = e.getErrorCode() == Sqlite.FULL;
            throw new OverloadException("The spool " + file + " can't take the record: "
                    + (full ? "it has reached maxSpoolSize, or its disk is full" : e.getMessage()));
        }
    }

    synchronized List<String> realms() throws SQLException {
        List<String> realms = new ArrayList<>();
        try (Statement sql = database.createStatement();
                ResultSet rows = sql.executeQuery("SELECT DISTINCT realm FROM record WHERE refusal IS NULL")) {
            while (rows.next()) {
                realms.add(rows.getString(1));
            }
        }
        return realms;
    }

    synchronized List<Spooled> oldest(String realm, int most, List<Long> except) throws SQLException {
        try (PreparedStatement select =
                database.prepareStatement("SELECT number, message FROM record WHERE realm = ? AND refusal IS NULL "
                        + "AND number NOT IN (SELECT value FROM json_each(?)) ORDER BY number LIMIT ?")) {
            select.setString(1, realm);
            select.setString(2, except.toString());
            select.setInt(3, most);
            return read(select);
        }
    }

    synchronized List<Spooled> withNumbers(List<Long> numbers) throws SQLException {
        try (PreparedStatement select = database.prepareStatement(
                "SELECT number, message FROM record WHERE number IN (SELECT value FROM json_each(?)) ORDER BY 1")) {
            select.setString(1, numbers.toString());
            return read(select);
        }
    }

    private static List<Spooled> read(PreparedStatement select) throws SQLException {
        List<Spooled> records = new ArrayList<>();
        try (ResultSet rows = select.executeQuery()) {
            while (rows.next()) {
                records.add(new Spooled(rows.getLong(1), (Request) Message.decode(rows.getBytes(2))));
            }
        }
        return records;
    }

    synchronized void remove(List<Long> numbers) throws SQLException {
        try (PreparedStatement delete =
                database.prepareStatement("DELETE FROM record WHERE number IN (SELECT value FROM json_each(?))")) {
            delete.setString(1, numbers.toString());
            count(-updateBeyondLimit(delete), 0);
        }
    }

    /** The record stays for an administrator to look at, and is not sent again. */
    synchronized void setAside(long number, String refusal) throws SQLException {
        try (PreparedStatement update = database.prepareStatement("UPDATE record SET refusal = ? WHERE number = ?")) {
            update.setString(1, refusal.substring(0, Math.min(refusal.length(), MAX_REFUSAL_LENGTH)));
            update.setLong(2, number);
            int changed = updateBeyondLimit(update);
            count(-changed, changed);
        }
    }

    /** The size limit is for new records. A change to a stored one may need a page too, and must not fail for that. */
    private int updateBeyondLimit(PreparedStatement update) throws SQLException {
        limitPages(Integer.MAX_VALUE);
        try {
            return update.executeUpdate();
        } finally {
            limitPages(maxPages);
        }
    }

    private void limitPages(long pages) throws SQLException {
        try (Statement sql = database.createStatement()) {
            sql.execute("PRAGMA max_page_count = " + pages);
        }
    }

    @Override
    public synchronized void close() throws SQLException, IOException {
        try (lock) {
            database.close();
        }
    }

    @Override
    public String toString() {
        return file.toString();
    }
}

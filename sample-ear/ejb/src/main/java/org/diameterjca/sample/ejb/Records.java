package org.diameterjca.sample.ejb;

import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.EJB;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.inject.Singleton;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.api.value.TerminationCause;
import org.jspecify.annotations.Nullable;

/** The table of accounting records. */
@Singleton
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionAttribute(TransactionAttributeType.SUPPORTS)
public class Records {
    static final String DUPLICATE_KEY = "23505";

    private static final int TEXT_WIDTH = 512;

    private static final String INSERT = """
        INSERT INTO accounting_record (record_key, session_id, sub_session_id, multi_session_id, record_type,
            record_number, origin_host, user_name, event_time, session_seconds, input_octets, output_octets,
            termination_cause, received, message)
        """;

    private static final String VALUES = "?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, CURRENT_TIMESTAMP, ?";

    /** A copy that arrives at the same time would otherwise abort the whole transaction. */
    private static final String POSTGRES_INSERT = INSERT + "VALUES (" + VALUES + ") ON CONFLICT DO NOTHING";

    private static final String PORTABLE_INSERT =
            INSERT + "SELECT " + VALUES + " WHERE NOT EXISTS (SELECT 1 FROM accounting_record WHERE record_key = ?)";

    @EJB
    private Database database;

    /** A record with the time at which it was stored. */
    public record Stored(Instant received, AccountingRequest request) {}

    /** A repeat changes nothing. The order of records doesn't matter (RFC 6733 section 8.2). */
    public void add(AccountingRequest record) throws SQLException {
        addAll(List.of(record));
    }

    /** Likewise, in one JDBC batch. */
    public void addAll(List<AccountingRequest> records) throws SQLException {
        try {
            database.use(connection -> insert(records, connection));
        } catch (SQLException e) {
            // H2 says so once the other copy's transaction has committed.
            if (records.size() > 1 || !DUPLICATE_KEY.equals(e.getSQLState())) {
                throw e;
            }
        }
    }

    /** A database may hold RADIUS Starts under a key without their content, from an earlier release. */
    private static boolean isUnderPlainKey(AccountingRequest record, Connection connection) throws SQLException {
        if (!RecordKey.isStartWithoutClass(record)) {
            return false;
        }
        try (PreparedStatement select =
                connection.prepareStatement("SELECT received, message FROM accounting_record WHERE record_key = ?")) {
            select.setString(1, RecordKey.withoutContent(record));
            return read(select).stream().anyMatch(stored -> RecordKey.haveSameContent(stored.request(), record));
        }
    }

    private static int[] insert(List<AccountingRequest> records, Connection connection) throws SQLException {
        boolean postgres = connection.getMetaData().getDatabaseProductName().equals("PostgreSQL");
        try (PreparedStatement insert = connection.prepareStatement(postgres ? POSTGRES_INSERT : PORTABLE_INSERT)) {
            for (AccountingRequest record : records) {
                if (!isUnderPlainKey(record, connection)) {
                    String key = RecordKey.of(record);
                    setColumns(insert, key, record);
                    if (!postgres) {
                        insert.setString(15, key);
                    }
                    insert.addBatch();
                }
            }
            return insert.executeBatch();
        }
    }

    private static void setColumns(PreparedStatement insert, String key, AccountingRequest record) throws SQLException {
        insert.setString(1, key);
        insert.setString(2, column(record.sessionId()));
        insert.setBigDecimal(3, unsigned(record.accountingSubSessionId()));
        insert.setString(4, record.acctMultiSessionId().map(Records::column).orElse(null));
        insert.setString(5, record.accountingRecordType().name());
        insert.setLong(6, record.accountingRecordNumber());
        insert.setString(7, column(record.originHost()));
        insert.setString(8, record.userName().map(Records::column).orElse(null));
        insert.setObject(
                9,
                record.eventTimestamp()
                        .map(time -> time.atOffset(ZoneOffset.UTC))
                        .orElse(null),
                Types.TIMESTAMP_WITH_TIMEZONE);
        insert.setObject(10, record.acctSessionTime().map(Duration::toSeconds).orElse(null), Types.BIGINT);
        insert.setBigDecimal(11, unsigned(record.accountingInputOctets()));
        insert.setBigDecimal(12, unsigned(record.accountingOutputOctets()));
        insert.setString(
                13, record.terminationCause().map(TerminationCause::name).orElse(null));
        insert.setBytes(14, record.encode());
    }

    /** Text too long for its column would make the NAS send its record for ever. PostgreSQL's text can't hold a NUL. */
    static String column(String text) {
        int end = Math.min(text.length(), TEXT_WIDTH);
        return text.substring(0, end > 0 && Character.isHighSurrogate(text.charAt(end - 1)) ? end - 1 : end)
                .replace('\0', '\uFFFD');
    }

    private static @Nullable BigDecimal unsigned(Optional<Long> number) {
        return number.map(Long::toUnsignedString).map(BigDecimal::new).orElse(null);
    }

    /** Logs what a failure has led to. Repeats are counted. The caller's transaction may be doomed by now. */
    @TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
    public void report(String effect, SQLException failure) {
        database.report(effect, failure);
    }

    private static List<Stored> read(PreparedStatement select) throws SQLException {
        List<Stored> records = new ArrayList<>();
        try (ResultSet rows = select.executeQuery()) {
            while (rows.next()) {
                records.add(storedIn(rows));
            }
        }
        return records;
    }

    /** From a row that begins with the columns {@code received} and {@code message}. */
    static Stored storedIn(ResultSet row) throws SQLException {
        return new Stored(row.getObject(1, OffsetDateTime.class).toInstant(), AccountingRequest.from((Request)
                Message.decode(row.getBytes(2))));
    }
}

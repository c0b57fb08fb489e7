package org.diameterjca.sample.ejb;

import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Resource;
import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLTransientConnectionException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * The server's data source, and whether it works. One thread migrates the schema at the start, and then probes the
 * database twice a second. While it is down or hangs, callers fail at once, so that they hold no worker up.
 */
@Singleton
@Startup
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class Database {
    private static final System.Logger LOG = System.getLogger("org.diameterjca.sample");

    /** The longest wait for the database's reply, well within a NAS's timeout. */
    private static final Duration TIMEOUT = Duration.ofSeconds(3);

    /** A probe that takes this long hangs in a wait that the data source doesn't bound. */
    private static final Duration LONGEST_PROBE = Duration.ofSeconds(5);

    private static final Duration PROBE_INTERVAL = Duration.ofMillis(500);
    private static final Duration LONGEST_START = Duration.ofSeconds(15);

    /** The classes of SQLSTATE that blame a statement or its data, and H2's for a lock that isn't free in time. */
    private static final Pattern NO_OUTAGE = Pattern.compile("(22|23|40|54)...|HYT00");

    private final FailureLog failures = new FailureLog(System::nanoTime);
    private final H2Compaction compaction = new H2Compaction();

    @Resource(name = "jdbc/diameter")
    private DataSource source;

    @Resource
    private ManagedThreadFactory threads;

    private @Nullable ScheduledExecutorService prober;
    private boolean migrated;
    private volatile @Nullable String problem = "its schema is being brought up to date";
    private volatile long lastProbe;

    /** What is done with a connection. */
    public interface Work<T> {
        T with(Connection connection) throws SQLException;
    }

    /** The deployment waits for the schema, but not for a database that is down or hangs. */
    @PostConstruct
    void start() {
        CountDownLatch probed = new CountDownLatch(1);
        prober = Executors.newSingleThreadScheduledExecutor(threads);
        prober.scheduleWithFixedDelay(
                () -> {
                    probe();
                    probed.countDown();
                },
                0,
                PROBE_INTERVAL.toMillis(),
                TimeUnit.MILLISECONDS);
        try {
            if (!probed.await(LONGEST_START.toSeconds(), TimeUnit.SECONDS)) {
                LOG.log(
                        System.Logger.Level.WARNING,
                        "The database is not ready; logins that don't need it are still served");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** The thread is not interrupted, because that would make H2 close its file. */
    @PreDestroy
    void stop() {
        if (prober != null) {
            prober.shutdown();
        }
    }

    /** Why the database can't be used now; empty if it can. It doesn't wait. */
    public Optional<String> problem() {
        boolean hangs = System.nanoTime() - lastProbe
                > LONGEST_PROBE.plus(PROBE_INTERVAL).toNanos();
        return Optional.ofNullable(problem)
                .or(() -> Optional.of("it doesn't answer").filter(any -> hangs));
    }

    /** The connection joins the caller's transaction, if there is one. */
    @TransactionAttribute(TransactionAttributeType.SUPPORTS)
    public <T> T use(Work<T> work) throws SQLException {
        Optional<String> known = problem();
        if (known.isPresent()) {
            throw new SQLTransientConnectionException("The database is down: " + known.get());
        }
        try (Connection connection = connect()) {
            return work.with(connection);
        } catch (SQLException e) {
            if (!NO_OUTAGE.matcher(String.valueOf(e.getSQLState())).matches()) {
                problem = String.valueOf(e.getMessage());
            }
            throw e;
        }
    }

    /** Logs what a failure has led to. Repeats are counted. */
    public void report(String effect, SQLException failure) {
        failures.report(effect, failure.getMessage());
    }

    /** The timeout stays on the connection, so it also bounds the container's commit. */
    private Connection connect() throws SQLException {
        Connection connection = source.getConnection();
        try {
            connection.setNetworkTimeout(Runnable::run, (int) TIMEOUT.toMillis());
        } catch (SQLFeatureNotSupportedException leftToTheDataSource) {
            return connection;
        } catch (SQLException e) {
            connection.close();
            throw e;
        }
        return connection;
    }

    /** An exception would end the schedule. */
    private void probe() {
        boolean wasDown = problem != null;
        try {
            check(wasDown);
            lastProbe = System.nanoTime();
            if (wasDown) {
                problem = null;
                LOG.log(System.Logger.Level.DEBUG, "The database is up");
            }
        } catch (SQLException | RuntimeException e) {
            problem = String.valueOf(e.getMessage());
            failures.report("The database is down", e.getMessage());
        }
        failures.flush();
    }

    private void check(boolean wasDown) throws SQLException {
        if (!migrated) {
            source.getConnection().close(); // an outage then has its own message, at once
            Schema.migrate(source);
            migrated = true;
        }
        try (Connection connection = connect()) {
            if (wasDown) {
                Schema.testWrite(connection);
            } else {
                // Not isValid, which H2 passes even when its file is closed.
                try (Statement sql = connection.createStatement()) {
                    sql.execute("SELECT 1");
                }
            }
            compaction.run(connection);
        }
    }
}

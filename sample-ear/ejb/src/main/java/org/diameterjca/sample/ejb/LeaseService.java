package org.diameterjca.sample.ejb;

import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Resource;
import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.EJB;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.diameterjca.api.DiameterConnection;
import org.diameterjca.api.DiameterConnectionFactory;
import org.diameterjca.api.Session;
import org.jspecify.annotations.Nullable;

/**
 * The sample's {@link Leases} in the container. The system property {@code sample.pools} has the pools, and {@code
 * sample.leaseGrace} the seconds for which a lease outlasts a lost session.
 */
@Singleton
@Startup
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class LeaseService {
    private static final long SWEEP_SECONDS = 2;
    private static final long PAUSE_NANOS = 25_000_000;
    private static final long USUAL_GRACE_SECONDS = 3600;

    @EJB
    private Database database;

    @Resource(name = "eis/diameter")
    private DiameterConnectionFactory factory;

    @Resource
    private ManagedThreadFactory threads;

    private @Nullable Leases leases;
    private @Nullable ScheduledExecutorService sweeper;

    @PostConstruct
    void start() {
        Leases.Host host = new Leases.Host() {
            @Override
            public <T> T use(Database.Work<T> work) throws SQLException {
                return database.use(work);
            }

            @Override
            public Optional<Session> findSession(String id) {
                try (DiameterConnection diameter = factory.connect()) {
                    return diameter.findSession(id);
                }
            }

            @Override
            public void report(Exception failure) {
                database.report("Logins that need a lease are answered 3004", new SQLException(failure.getMessage()));
            }

            @Override
            public long millis() {
                return System.currentTimeMillis();
            }

            @Override
            public void pause() {
                LockSupport.parkNanos(PAUSE_NANOS);
            }
        };
        leases = new Leases(
                host,
                System.getProperty("sample.pools", ""),
                Duration.ofSeconds(Long.getLong("sample.leaseGrace", USUAL_GRACE_SECONDS)));
        sweeper = Executors.newSingleThreadScheduledExecutor(threads);
        sweeper.scheduleWithFixedDelay(this::sweep, SWEEP_SECONDS, SWEEP_SECONDS, TimeUnit.SECONDS);
    }

    @PreDestroy
    void stop() {
        if (sweeper != null) {
            sweeper.shutdown();
        }
    }

    /** It needs no transaction, and so suspends none. */
    @TransactionAttribute(TransactionAttributeType.SUPPORTS)
    public Leases leases() {
        return Objects.requireNonNull(leases);
    }

    /** An exception would end the schedule. */
    private void sweep() {
        try {
            leases().sweep();
        } catch (SQLException | RuntimeException e) {
            System.getLogger("org.diameterjca.sample")
                    .log(System.Logger.Level.DEBUG, "The check for stale leases failed: " + e);
        }
    }
}

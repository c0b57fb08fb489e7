package org.diameterjca.sample.ejb;

import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Resource;
import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.EJB;
import jakarta.ejb.EJBException;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.file.Path;
import org.diameterjca.api.Dictionary;
import org.diameterjca.sample.users.Authentication;
import org.diameterjca.sample.users.EapLogins;
import org.diameterjca.sample.users.LoginHistory;
import org.diameterjca.sample.users.Logins;
import org.diameterjca.sample.users.SessionLimits;
import org.diameterjca.sample.users.UserSource;
import org.diameterjca.sample.users.Users;
import org.diameterjca.sample.users.UsersFileException;
import org.jspecify.annotations.Nullable;

/** The one login policy. The system property {@code sample.users} names its file, or is {@code database}. */
@Singleton
@Startup
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class Policy {
    @EJB
    private SessionDesk desk;

    @Inject
    private OtpChains ledger;

    @Resource
    private ManagedThreadFactory threads;

    @EJB
    private Database database;

    @EJB
    private LeaseService leaseService;

    private SessionLimits limits = SessionLimits.NONE;

    private Authentication authentication = Authentication.withoutTls();
    private volatile @Nullable UserSource users;

    /** The file's attributes are in the adapter's dictionary. An adapter in the same EAR may start later. */
    @PostConstruct
    void start() {
        limits = leaseService.leases();
        try {
            authentication = Authentication.of(System.getProperties());
        } catch (IOException e) {
            throw new EJBException(e.getMessage(), e);
        }

        if (desk.dictionary().isPresent()) {
            open();
        }
    }

    @PreDestroy
    void stop() {
        if (users instanceof Users file) {
            file.close();
        }
    }

    public Logins logins() {
        return new Logins(users(), ledger, authentication, limits);
    }

    public EapLogins eapLogins() {
        return new EapLogins(users(), ledger, authentication, limits);
    }

    public LoginHistory history() {
        return authentication.history();
    }

    private UserSource users() {
        UserSource known = users;
        return known != null ? known : open();
    }

    private synchronized UserSource open() {
        UserSource known = users;
        if (known == null) {
            String file = System.getProperty("sample.users", "");
            try {
                Dictionary dictionary = desk.dictionary().orElseThrow();
                known = file.equals("database")
                        ? new DatabaseUsers(database, dictionary)
                        : Users.watch(file.isBlank() ? null : Path.of(file), dictionary, threads);
            } catch (UsersFileException e) {
                throw new EJBException(e.getMessage(), e);
            }
            users = known;
        }
        return known;
    }
}

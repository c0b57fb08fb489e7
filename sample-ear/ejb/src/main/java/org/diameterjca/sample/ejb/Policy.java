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
import java.nio.file.Path;
import java.util.Optional;
import org.diameterjca.sample.users.EapLogins;
import org.diameterjca.sample.users.Logins;
import org.diameterjca.sample.users.Users;
import org.diameterjca.sample.users.UsersFileException;
import org.jspecify.annotations.Nullable;

/** The one login policy, read at the start from the file in the system property {@code sample.users}. */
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

    private volatile @Nullable Users users;

    /** The file's attributes are in the adapter's dictionary. An adapter in the same EAR may start later. */
    @PostConstruct
    void start() {
        if (desk.dictionary().isPresent()) {
            open();
        }
    }

    @PreDestroy
    void stop() {
        Optional.ofNullable(users).ifPresent(Users::close);
    }

    public Logins logins() {
        return new Logins(users(), ledger);
    }

    public EapLogins eapLogins() {
        return new EapLogins(users(), ledger);
    }

    private Users users() {
        Users known = users;
        return known != null ? known : open();
    }

    private synchronized Users open() {
        Users known = users;
        if (known == null) {
            String file = System.getProperty("sample.users", "");
            try {
                known = Users.watch(
                        file.isBlank() ? null : Path.of(file), desk.dictionary().orElseThrow(), threads);
            } catch (UsersFileException e) {
                throw new EJBException(e.getMessage(), e);
            }
            users = known;
        }
        return known;
    }
}

package org.diameterjca.servers;

import jakarta.annotation.Resource;
import jakarta.ejb.EJBException;
import jakarta.ejb.MessageDriven;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Optional;
import javax.sql.DataSource;
import org.diameterjca.api.DiameterListener;
import org.diameterjca.api.OnRequest;
import org.diameterjca.api.Session;
import org.diameterjca.api.eap.DiameterEapAnswer;
import org.diameterjca.api.eap.DiameterEapRequest;
import org.diameterjca.auth.Account;
import org.diameterjca.auth.Authenticator;
import org.diameterjca.auth.credential.Credential;

@MessageDriven
public class WirelessLogin implements DiameterListener {
    private static final Authenticator PEAP = Authenticator.withCertificate(Path.of(System.getProperty("eap.pem")));

    @Resource(lookup = "jdbc/users")
    DataSource users;

    @OnRequest
    public DiameterEapAnswer login(DiameterEapRequest request, Session session) {
        return PEAP.check(request, session, this::find).answer().build();
    }

    private Optional<Account> find(String name) {
        try (Connection database = users.getConnection();
                PreparedStatement select = database.prepareStatement("SELECT nt_hash FROM account WHERE name = ?")) {
            select.setString(1, name);
            ResultSet row = select.executeQuery();
            return row.next() ? Optional.of(Account.of(Credential.ntHash(row.getBytes(1)))) : Optional.empty();
        } catch (SQLException e) {
            throw new EJBException(e);
        }
    }
}

package com.example;

import jakarta.annotation.Resource;
import jakarta.ejb.Asynchronous;
import jakarta.ejb.EJB;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import java.util.Optional;
import java.util.logging.Logger;
import org.diameterjca.api.ActionResult;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.AvpType;
import org.diameterjca.api.DiameterConnection;
import org.diameterjca.api.DiameterConnectionFactory;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.Dictionary;

/** Works out a subscriber's speed from this month's traffic, and changes it at the router. */
@Stateless
public class RateLimits {
    static final AvpDefinition<String> RATE_LIMIT =
            Dictionary.standard().avp("Mikrotik-Rate-Limit", AvpType.UTF8_STRING);
    private static final Logger LOG = Logger.getLogger("broadband");

    @EJB
    private Database database;

    @Resource(name = "eis/diameter")
    private DiameterConnectionFactory factory;

    /** Returns nothing for an unknown subscriber. */
    public Optional<String> rateOf(String name) {
        String sql = """
                SELECT CASE WHEN quota <= (SELECT SUM(octets) FROM traffic
                        WHERE name = subscriber.name AND started >= DATE_TRUNC('MONTH', CURRENT_DATE))
                    THEN slow_rate ELSE full_rate END
                FROM subscriber WHERE name = ?""";
        return database.query(String.class, sql, name).stream().findFirst();
    }

    /** Sends a CoA-Request for each session that has another rate. It is asynchronous, since the router may be slow. */
    @Asynchronous
    @TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
    public void apply(String name, String rate) {
        String others = "SELECT session_id FROM lease WHERE name = ? AND rate <> ? AND expires > CURRENT_TIMESTAMP";
        for (String sessionId : database.query(String.class, others, name, rate)) {
            try (DiameterConnection diameter = factory.connect()) {
                ActionResult result = diameter.change(sessionId, RATE_LIMIT.of(rate));
                if (result.isDone()) {
                    database.update("UPDATE lease SET rate = ? WHERE session_id = ?", rate, sessionId);
                }
                LOG.info("CoA to " + rate + " for " + name + ": " + result.status() + " " + result.reason());
            } catch (DiameterException e) {
                LOG.warning("CoA to " + rate + " for " + name + " failed: " + e.getMessage());
            }
        }
    }
}

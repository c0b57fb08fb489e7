package com.example;

import jakarta.annotation.Resource;
import jakarta.ejb.EJB;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Application;
import jakarta.ws.rs.core.Response;
import org.diameterjca.api.DiameterConnection;
import org.diameterjca.api.DiameterConnectionFactory;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.UnknownSessionException;
import org.diameterjca.api.value.ReAuthRequestType;

/** Adds to a balance. It has no transaction of its own, so the new balance is committed before a RAR is sent. */
@Stateless
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
@Path("topup")
public class TopUp {
    /** Serves the REST resources below /api. */
    @ApplicationPath("api")
    public static class Api extends Application {}

    @EJB
    private Balances balances;

    @Resource(name = "eis/diameter")
    private DiameterConnectionFactory factory;

    @POST
    public Response post(@QueryParam("subscriber") String subscriber, @QueryParam("octets") long octets) {
        if (octets <= 0 || !balances.add(subscriber, octets)) {
            return Response.status(400).entity("Name a known subscriber and some octets\n").build();
        }
        return Response.ok("Sessions reauthorized: " + reauthorize(subscriber) + "\n").build();
    }

    /** Sends a RAR to each of the subscriber's sessions, and returns how many the gateway has accepted. */
    public int reauthorize(String subscriber) {
        int accepted = 0;
        for (String sessionId : balances.sessionsOf(subscriber)) {
            try (DiameterConnection diameter = factory.connect()) {
                accepted += diameter.reauthorize(sessionId, ReAuthRequestType.AUTHORIZE_ONLY).isSuccess() ? 1 : 0;
            } catch (UnknownSessionException e) {
                balances.release(sessionId);
            } catch (DiameterException e) {
                System.getLogger("prepaid").log(System.Logger.Level.WARNING, "The RAR failed: " + e.getMessage());
            }
        }
        return accepted;
    }
}

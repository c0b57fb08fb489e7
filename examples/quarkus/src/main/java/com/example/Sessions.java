package com.example;

import jakarta.inject.Inject;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import org.diameterjca.api.DiameterConnection;
import org.diameterjca.api.DiameterConnectionFactory;

/** Tells how many sessions a user has. */
@Path("sessions/{user}")
public class Sessions {
    @Inject
    DiameterConnectionFactory factory;

    @GET
    public int count(@PathParam("user") String user) {
        try (DiameterConnection diameter = factory.connect()) {
            return diameter.findSessions(user).size();
        }
    }
}

package org.diameterjca.applications.nasreq;

import org.diameterjca.api.Command;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.applications.auth.AuthApplication;

/** NASREQ (RFC 7155). */
public final class NasreqApplication implements AuthApplication {
    @Override
    public Command login() {
        return AaRequest.COMMAND;
    }
}

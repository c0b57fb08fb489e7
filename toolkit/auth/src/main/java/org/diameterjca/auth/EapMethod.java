package org.diameterjca.auth;

import org.diameterjca.auth.wire.EapPacket;
import org.diameterjca.auth.wire.MalformedException;

/** The server's side of one EAP method, in one login. */
interface EapMethod {
    /** The data of the first request. */
    byte[] start(int id, Verifier verifier);

    /** Takes the response to that request. */
    Step next(EapPacket request, EapPacket response, Verifier verifier) throws MalformedException;

    /**
     * Whether it has state beyond its last request. If not, another instance on any server can go on with the login.
     */
    default boolean hasState() {
        return false;
    }
}

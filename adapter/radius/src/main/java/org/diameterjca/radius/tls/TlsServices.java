package org.diameterjca.radius.tls;

import java.net.InetAddress;
import org.diameterjca.radius.codec.PacketDroppedException;
import org.diameterjca.radius.config.RadiusConfig;
import org.diameterjca.radius.gateway.RadiusTransaction;

/** What the gateway does with the requests of a peer that it knows by certificate. */
public interface TlsServices {
    /** An Access-Request or an Accounting-Request. */
    void serveClient(RadiusTransaction exchange, RadiusConfig.Client client, InetAddress source)
            throws PacketDroppedException;

    /** A Disconnect-Request or a CoA-Request. */
    void serveServer(RadiusTransaction exchange, RadiusConfig.Server server) throws PacketDroppedException;
}

package org.diameterjca.radius.tls;

import java.net.InetAddress;
import java.util.List;
import org.diameterjca.radius.codec.ErrorCause;
import org.diameterjca.radius.codec.PacketCode;
import org.diameterjca.radius.codec.PacketCodec;
import org.diameterjca.radius.codec.PacketDroppedException;
import org.diameterjca.radius.codec.RadiusDropCause;
import org.diameterjca.radius.config.RadiusConfig;
import org.diameterjca.radius.gateway.RadiusListener;
import org.diameterjca.radius.gateway.RadiusTransaction;
import org.jspecify.annotations.Nullable;

/**
 * Who is at the other end of a connection: a client, a server, or both under one certificate. It serves their requests.
 */
record RadSecPeer(
        RadiusConfig.@Nullable Client client,
        RadiusConfig.@Nullable Server server,
        PacketCodec codec,
        TlsServices services)
        implements RadiusListener.Service {
    @Override
    public List<PacketCodec> codecsFor(InetAddress source) {
        return List.of(codec);
    }

    /** One port takes every kind of request, so one that is unwanted gets an answer (RFC 6614 section 2.5). */
    @Override
    public void serve(RadiusTransaction exchange, InetAddress source, PacketCodec same) throws PacketDroppedException {
        PacketCode code = exchange.request().code();
        boolean ofClient = code == PacketCode.ACCESS_REQUEST || code == PacketCode.ACCOUNTING_REQUEST;
        if (ofClient && client != null) {
            services.serveClient(exchange, client, source);
        } else if (!ofClient && server != null) {
            services.serveServer(exchange, server);
        } else if (code == PacketCode.ACCOUNTING_REQUEST) {
            // The section would have an Accounting-Response, which many senders take for "stored".
            throw new PacketDroppedException(RadiusDropCause.UNKNOWN_CLIENT, "no radiusClient has that certificate");
        } else {
            exchange.reply(
                    switch (code) {
                        case COA_REQUEST -> PacketCode.COA_NAK;
                        case DISCONNECT_REQUEST -> PacketCode.DISCONNECT_NAK;
                        default -> PacketCode.ACCESS_REJECT;
                    },
                    List.of(ErrorCause.UNSUPPORTED_EXTENSION.attribute()));
        }
    }
}

package org.diameterjca.radius.nas;

import java.net.InetAddress;
import java.util.List;
import org.diameterjca.radius.codec.PacketCode;
import org.diameterjca.radius.codec.PacketCodec;
import org.diameterjca.radius.codec.PacketDroppedException;
import org.diameterjca.radius.config.RadiusConfig;
import org.diameterjca.radius.gateway.GatewayContext;
import org.diameterjca.radius.gateway.RadiusListener;
import org.diameterjca.radius.gateway.RadiusTransaction;
import org.diameterjca.radius.translation.RepairedPacket;

/** Passes a RADIUS client's Access-Requests and Accounting-Requests to their translators. */
public record NasRequestDispatcher(
        GatewayContext context,
        RadiusClientTable clients,
        ClientRateLimits rates,
        AccessTranslator logins,
        AccountingTranslator records)
        implements RadiusListener.Service {
    @Override
    public List<PacketCodec> codecsFor(InetAddress source) throws PacketDroppedException {
        return List.of(clients.codecOf(clients.at(source)));
    }

    @Override
    public void serve(RadiusTransaction exchange, InetAddress source, PacketCodec codec) throws PacketDroppedException {
        serve(exchange, clients.at(source), source);
    }

    /** For a client that is known already, as by its certificate. */
    public void serve(RadiusTransaction exchange, RadiusConfig.Client client, InetAddress source)
            throws PacketDroppedException {
        context.peers().notePacketFrom(client);
        rates.check(client, source, context.loop());
        RepairedPacket request = context.repair(exchange.request());
        Nas nas = clients.nasOf(request, client, source);
        if (exchange.request().code() == PacketCode.ACCESS_REQUEST) {
            logins.serve(exchange, request, nas);
        } else {
            records.serve(exchange, request, nas);
        }
    }
}

package org.diameterjca.stack.radius;

import java.net.InetAddress;
import java.util.List;

/** Passes a RADIUS client's Access-Requests and Accounting-Requests to their translators. */
record NasRequestDispatcher(
        GatewayContext context, RadiusClientTable clients, AccessTranslator logins, AccountingTranslator records)
        implements RadiusListener.Service {
    @Override
    public List<PacketCodec> codecsFor(InetAddress source) throws PacketDroppedException {
        return List.of(clients.codecOf(clients.at(source)));
    }

    @Override
    public void serve(RadiusTransaction exchange, InetAddress source, PacketCodec codec) throws PacketDroppedException {
        RepairedPacket request = context.repair(exchange.request());
        Nas nas = clients.nasOf(request, clients.at(source), source);
        if (exchange.request().code() == PacketCode.ACCESS_REQUEST) {
            logins.serve(exchange, request, nas);
        } else {
            records.serve(exchange, request, nas);
        }
    }
}

package org.diameterjca.stack.radius;

import java.net.InetAddress;
import java.util.List;

/** What RADIUS clients send: logins and records. */
record NasRequests(Context context, Clients clients, Logins logins, Records records) implements Listener.Service {
    @Override
    public List<Codec> codecsFor(InetAddress source) throws Dropped {
        return List.of(clients.codecOf(clients.at(source)));
    }

    @Override
    public void serve(Exchange exchange, InetAddress source, Codec codec) throws Dropped {
        RepairedPacket request = context.repair(exchange.request());
        Nas nas = clients.nasOf(request, clients.at(source), source);
        if (exchange.request().code() == Code.ACCESS_REQUEST) {
            logins.serve(exchange, request, nas);
        } else {
            records.serve(exchange, request, nas);
        }
    }
}

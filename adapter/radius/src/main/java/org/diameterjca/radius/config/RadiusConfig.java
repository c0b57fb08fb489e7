package org.diameterjca.radius.config;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.diameterjca.api.value.Address;
import org.diameterjca.api.value.IpPrefix;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.config.value.SharedSecret;
import org.diameterjca.core.config.value.ValueParsers;
import org.diameterjca.core.peer.config.PeerPolicy;
import org.diameterjca.core.peer.config.SourceLimits;
import org.diameterjca.core.routing.table.RouteTarget;

/** The RADIUS gateway's ports, and those it talks to. */
public record RadiusConfig(List<Port> ports, List<Client> clients, List<Server> servers) {
    public static final RadiusConfig OFF = new RadiusConfig(List.of(), List.of(), List.of());

    public boolean isOn() {
        return !ports.isEmpty() || !servers.isEmpty();
    }

    /** What its clients' requests become: NASREQ with its accounting, and EAP. Peers must know, to take them. */
    public List<Application> applications() {
        return clients.isEmpty() ? List.of() : ValueParsers.list("1 acct:1 5", Application::parse);
    }

    /** What a port is for. */
    public enum Service {
        AUTH(1812),
        ACCT(1813),
        COA(3799),
        /** Every kind of request, over TLS (RFC 6614 section 2.1). */
        TLS(2083);

        final int usualPort;

        Service(int usualPort) {
            this.usualPort = usualPort;
        }

        String scheme() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** An entry of {@code radiusListen}. */
    public record Port(Service service, InetSocketAddress address) {
        @Override
        public String toString() {
            String host = Address.of(address.getAddress()).toString();
            return service.scheme() + "://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + address.getPort();
        }
    }

    /**
     * One NAS or proxy, or all those in some networks.
     *
     * @param direct whether it is known to be no proxy
     * @param stateless whether its logins ask for no session
     * @param realm where a request goes whose User-Name has no realm with a route
     * @param silentOnFailure whether a login that a bean fails on gets no reply, in place of an Access-Reject
     * @param identifyBy the types of the attributes that name a session in Disconnect and CoA, or none for the default
     * @param certificateName the name in its certificate, or empty if it uses UDP
     */
    public record Client(
            String name,
            List<IpPrefix> addresses,
            SharedSecret secret,
            boolean requireMessageAuthenticator,
            boolean direct,
            boolean stateless,
            int coaPort,
            String realm,
            boolean silentOnFailure,
            Set<Integer> identifyBy,
            SourceLimits limits,
            String certificateName) {
        public boolean usesTls() {
            return !certificateName.isEmpty();
        }

        /** A client with a certificate may have any address, unless it lists some. */
        public boolean allows(InetAddress address) {
            return addresses.isEmpty() || addresses.stream().anyMatch(prefix -> PeerPolicy.contains(prefix, address));
        }

        /**
         * The length of its longest prefix that has a datagram's address, or -1. A client over TLS sends no datagrams.
         */
        public int match(InetAddress address) {
            return addresses.stream()
                    .filter(prefix -> !usesTls() && PeerPolicy.contains(prefix, address))
                    .mapToInt(IpPrefix::length)
                    .max()
                    .orElse(-1);
        }
    }

    /** The servers of a route, by priority. */
    public record HomeServers(List<Server> servers) implements RouteTarget {}

    /** A home server. Its certificate's name is empty if it uses UDP. */
    public record Server(
            String name,
            InetSocketAddress address,
            int accountingPort,
            SharedSecret secret,
            boolean requireMessageAuthenticator,
            String certificateName) {
        /** One that uses UDP. */
        public Server(
                String name,
                InetSocketAddress address,
                int accountingPort,
                SharedSecret secret,
                boolean requireMessageAuthenticator) {
            this(name, address, accountingPort, secret, requireMessageAuthenticator, "");
        }

        public boolean usesTls() {
            return !certificateName.isEmpty();
        }
    }
}

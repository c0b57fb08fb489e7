package org.diameterjca.radius.gateway;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.diameterjca.api.status.RadiusPeerStatus;
import org.diameterjca.api.value.Address;
import org.diameterjca.core.extension.NodeContext;
import org.diameterjca.radius.codec.PacketDroppedException;
import org.diameterjca.radius.codec.RadiusDropCause;
import org.diameterjca.radius.config.RadiusConfig;
import org.diameterjca.radius.config.RadiusSettings;
import org.jspecify.annotations.Nullable;

/** Each RADIUS client's and home server's last packet and drops, as operators see them. Any thread may use it. */
public final class RadiusPeerStatistics {
    private static final int MAX_ADDRESSES = 10_000;

    private static final class Counts {
        final LongAdder drops = new LongAdder();
        volatile long lastPacket;
        volatile @Nullable String lastDrop;

        RadiusPeerStatus status(String name, RadiusPeerStatus.Role role, String address) {
            return new RadiusPeerStatus(
                    name,
                    role,
                    address,
                    Optional.of(lastPacket).filter(time -> time != 0).map(Instant::ofEpochMilli),
                    drops.sum(),
                    Optional.ofNullable(lastDrop));
        }
    }

    private final NodeContext node;
    private final Map<String, Counts> clients = new ConcurrentHashMap<>();
    private final Map<String, Counts> servers = new ConcurrentHashMap<>();

    /** A flood of bad packets must not cost a search of all clients for each. */
    private final Map<InetAddress, Optional<Counts>> clientsByAddress = new ConcurrentHashMap<>();

    public RadiusPeerStatistics(NodeContext node) {
        this.node = node;
    }

    public void notePacketFrom(RadiusConfig.Client client) {
        notePacketFrom(countsOf(clients, client.name()));
    }

    public void notePacketFrom(RadiusConfig.Server server) {
        notePacketFrom(countsOf(servers, server.name()));
    }

    /** All loops share the field, so it is written at most once a millisecond. */
    private void notePacketFrom(Counts counts) {
        long now = node.clock().millis();
        if (counts.lastPacket != now) {
            counts.lastPacket = now;
        }
    }

    void noteDrop(PacketDroppedException dropped, InetSocketAddress from) {
        String reason = (dropped.kind == RadiusDropCause.BAD_AUTHENTICATOR ? "wrong RADIUS secret: " : "")
                + dropped.getMessage();
        Optional<Counts> server = serverAt(from);
        server.or(() -> clientAt(from.getAddress())).ifPresent(counts -> {
            counts.drops.increment();
            counts.lastDrop = reason;
        });
        boolean turnedAway = switch (dropped.kind) {
            case UNKNOWN_CLIENT, BAD_AUTHENTICATOR, NO_MESSAGE_AUTHENTICATOR, WRONG_NAS -> true;
            default -> false;
        };
        if (turnedAway && server.isEmpty()) {
            node.monitor().noteRefusal(Address.of(from.getAddress()).toString(), "RADIUS", 0, reason);
        }
    }

    /** A server and a client may share an address, and then only the port tells them apart. */
    private Optional<Counts> serverAt(InetSocketAddress from) {
        return config().servers().stream()
                .filter(server -> from.getAddress().equals(server.address().getAddress()))
                .filter(server -> from.getPort() == server.address().getPort()
                        || from.getPort() == server.accountingPort()
                        || clientAt(from.getAddress()).isEmpty())
                .findFirst()
                .map(server -> countsOf(servers, server.name()));
    }

    private Optional<Counts> clientAt(InetAddress source) {
        if (clientsByAddress.size() > MAX_ADDRESSES) {
            clientsByAddress.clear();
        }
        return clientsByAddress.computeIfAbsent(
                source,
                address -> config().clients().stream()
                        .filter(client -> client.match(address) >= 0)
                        .max(Comparator.comparingInt(client -> client.match(address)))
                        .map(client -> countsOf(clients, client.name())));
    }

    public void reconfigure() {
        clientsByAddress.clear();
    }

    public List<RadiusPeerStatus> statuses() {
        RadiusConfig config = config();
        return Stream.concat(
                        config.clients().stream()
                                .map(client -> countsOf(clients, client.name())
                                        .status(
                                                client.name(),
                                                RadiusPeerStatus.Role.CLIENT,
                                                client.addresses().stream()
                                                        .map(String::valueOf)
                                                        .collect(Collectors.joining(" ")))),
                        config.servers().stream()
                                .map(server -> countsOf(servers, server.name())
                                        .status(
                                                server.name(),
                                                RadiusPeerStatus.Role.SERVER,
                                                Address.of(server.address().getAddress()) + " port "
                                                        + server.address().getPort())))
                .toList();
    }

    private RadiusConfig config() {
        return node.config().get(RadiusSettings.RADIUS);
    }

    private static Counts countsOf(Map<String, Counts> byName, String name) {
        Counts counts = byName.get(name);
        return counts != null ? counts : byName.computeIfAbsent(name, first -> new Counts());
    }
}

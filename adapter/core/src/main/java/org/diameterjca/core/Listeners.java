package org.diameterjca.core;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.diameterjca.api.value.DiameterUri;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.extension.TranslationAgent;
import org.diameterjca.core.peer.WireDialect;
import org.diameterjca.core.peer.config.PeerConfig;
import org.diameterjca.core.peer.config.PeerSettings;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.transport.Link;
import org.diameterjca.core.transport.ListenAddress;
import org.diameterjca.core.transport.Network;
import org.diameterjca.core.transport.TransportSettings;

/** The ports of a node, with their real numbers. What needs SCTP is left out on a machine that has none. */
final class Listeners {
    private static final Log LOG = new Log("node");

    final List<ListenAddress> diameter = new ArrayList<>();
    final List<ListenAddress> inDialects = new ArrayList<>();

    /** By the name of the dialect or protocol. */
    private final Map<String, List<?>> others = new LinkedHashMap<>();

    private final Network network;
    private final List<WireDialect> dialects;
    private final List<TranslationAgent> gateways;

    Listeners(Network network, List<WireDialect> dialects, List<TranslationAgent> gateways) {
        this.dialects = dialects;
        this.gateways = gateways;
        this.network = network;
    }

    /** Warns of what this machine can't use, and throws if that is all. */
    void checkTransports(NodeConfig config) throws IOException {
        List<DiameterUri> uris = config.get(PeerSettings.PEERS).values().stream()
                .flatMap(peer -> peer.uris().stream())
                .toList();
        List<ListenAddress> addresses = Stream.concat(
                        config.get(TransportSettings.LISTEN).stream(),
                        dialects.stream().flatMap(dialect -> dialect.addresses().stream()))
                .toList();
        List<?> unusable = Stream.concat(
                        addresses.stream().filter(address -> !isUsable(address)),
                        uris.stream().filter(uri -> !isUsable(uri)))
                .toList();
        if (unusable.isEmpty()) {
            return;
        }
        String problem = network.sctpProblem().orElseThrow();
        if (gateways.isEmpty() && unusable.size() == addresses.size() + uris.size()) {
            throw new IOException("No configured transport is usable. " + problem);
        }
        LOG.warning(problem + ". Continuing with TCP only, and not using " + unusable);
    }

    /** The configured peers, each with only the URIs that can be dialled here. */
    List<PeerConfig> usablePeers(NodeConfig config) {
        return config.get(PeerSettings.PEERS).values().stream()
                .map(peer -> peer.withUris(
                        peer.uris().stream().filter(this::isUsable).toList()))
                .toList();
    }

    private boolean isUsable(ListenAddress address) {
        return !address.sctp() || network.sctpProblem().isEmpty();
    }

    private boolean isUsable(DiameterUri uri) {
        return uri.transport() != DiameterUri.Transport.SCTP
                || network.sctpProblem().isEmpty();
    }

    void open(NodeConfig config, Consumer<Link> cerHandler) throws IOException {
        openAll(
                config.get(TransportSettings.LISTEN),
                address -> network.listen(address, acceptorOf(address, cerHandler)),
                diameter);
        for (WireDialect dialect : dialects) {
            List<ListenAddress> opened = new ArrayList<>();
            openAll(
                    dialect.addresses(),
                    address -> dialect.shares(address) ? address : network.listen(address, dialect.acceptor(address)),
                    opened);
            inDialects.addAll(opened);
            others.put(dialect.name(), opened);
        }
        for (TranslationAgent gateway : gateways) {
            others.put(gateway.protocol(), gateway.listen());
        }
        others.values().removeIf(List::isEmpty);
    }

    /** A dialect that shares the port tells the two wire formats apart. */
    private Consumer<Link> acceptorOf(ListenAddress address, Consumer<Link> cerHandler) {
        return dialects.stream()
                .filter(dialect -> dialect.shares(address))
                .findFirst()
                .map(dialect -> dialect.acceptor(address))
                .orElse(cerHandler);
    }

    private interface Opener {
        ListenAddress open(ListenAddress address) throws IOException;
    }

    /** Of the two default ports of TLS, one is enough: another program on this host may have the other. */
    private void openAll(List<ListenAddress> addresses, Opener opener, List<ListenAddress> opened) throws IOException {
        Set<ListenAddress> failed = new HashSet<>();
        for (ListenAddress address : addresses.stream().filter(this::isUsable).toList()) {
            try {
                opened.add(opener.open(address));
            } catch (IOException e) {
                ListenAddress other = address.atOtherTlsPort()
                        .filter(twin -> addresses.contains(twin) && !failed.contains(twin))
                        .orElseThrow(() -> e);
                failed.add(address);
                LOG.warning(e.getMessage() + ". Peers must connect to port " + other.port());
            }
        }
    }

    boolean isEmpty() {
        return diameter.isEmpty() && others.isEmpty();
    }

    /** For the end of the log's line about the start. */
    String describe() {
        return (diameter.isEmpty() ? "" : ", listening on " + diameter)
                + others.entrySet().stream()
                        .map(ports -> ", with " + ports.getKey() + " on " + ports.getValue())
                        .collect(Collectors.joining());
    }
}

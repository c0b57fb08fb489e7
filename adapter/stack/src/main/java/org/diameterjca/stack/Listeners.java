package org.diameterjca.stack;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.diameterjca.api.value.DiameterUri;
import org.diameterjca.stack.config.NodeConfig;
import org.diameterjca.stack.draft.DraftDialect;
import org.diameterjca.stack.draft.config.DraftSettings;
import org.diameterjca.stack.peer.config.PeerConfig;
import org.diameterjca.stack.peer.config.PeerSettings;
import org.diameterjca.stack.radius.RadiusGateway;
import org.diameterjca.stack.radius.config.RadiusConfig;
import org.diameterjca.stack.radius.config.RadiusSettings;
import org.diameterjca.stack.support.Log;
import org.diameterjca.stack.transport.Link;
import org.diameterjca.stack.transport.ListenAddress;
import org.diameterjca.stack.transport.Network;
import org.diameterjca.stack.transport.TransportSettings;
import org.jspecify.annotations.Nullable;

/** The ports of a node, with their real numbers. What needs SCTP is left out on a machine that has none. */
final class Listeners {
    private static final Log LOG = new Log("node");

    final List<ListenAddress> diameter = new ArrayList<>();
    final List<ListenAddress> draft = new ArrayList<>();
    final List<RadiusConfig.Port> radius = new ArrayList<>();

    private final Network network;

    Listeners(Network network) {
        this.network = network;
    }

    /** Warns of what this machine can't use, and throws if that is all. */
    void checkTransports(NodeConfig config) throws IOException {
        List<DiameterUri> uris = config.get(PeerSettings.PEERS).values().stream()
                .flatMap(peer -> peer.uris().stream())
                .toList();
        List<ListenAddress> addresses = Stream.concat(
                        config.get(TransportSettings.LISTEN).stream(), config.get(DraftSettings.LISTEN).stream())
                .toList();
        List<?> unusable = Stream.concat(
                        addresses.stream().filter(address -> !isUsable(address)),
                        uris.stream().filter(uri -> !isUsable(uri)))
                .toList();
        if (unusable.isEmpty()) {
            return;
        }
        String problem = network.sctpProblem().orElseThrow();
        if (!config.get(RadiusSettings.RADIUS).isOn() && unusable.size() == addresses.size() + uris.size()) {
            throw new IOException("No configured transport is usable. " + problem);
        }
        LOG.warning(problem + ". Carrying on with TCP, without " + unusable);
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

    void open(NodeConfig config, Consumer<Link> cerHandler, DraftDialect dialect, @Nullable RadiusGateway gateway)
            throws IOException {
        openAll(
                config.get(TransportSettings.LISTEN),
                address -> network.listen(address, dialect.shares(address) ? dialect.acceptor(address) : cerHandler),
                diameter);
        openAll(
                config.get(DraftSettings.LISTEN),
                address -> dialect.shares(address) ? address : network.listen(address, dialect.acceptor(address)),
                draft);
        for (RadiusConfig.Port port : config.get(RadiusSettings.RADIUS).ports()) {
            radius.add(Objects.requireNonNull(gateway).listen(port));
        }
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
                LOG.warning(e.getMessage() + ". Peers must dial port " + other.port());
            }
        }
    }

    boolean isEmpty() {
        return diameter.isEmpty() && draft.isEmpty() && radius.isEmpty();
    }

    /** For the end of the log's line about the start. */
    String describe() {
        return (diameter.isEmpty() ? "" : ", listening on " + diameter)
                + (draft.isEmpty() ? "" : ", with draft-14 on " + draft)
                + (radius.isEmpty() ? "" : ", with RADIUS on " + radius);
    }
}

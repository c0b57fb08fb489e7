package org.diameterjca.stack.radius;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.diameterjca.api.Avps;
import org.diameterjca.api.value.OriginAaaProtocol;
import org.diameterjca.stack.config.RadiusConfig;

/**
 * The configured RADIUS clients, and the names of the NASes behind them. A name comes from the packet and the
 * configuration alone, so every gateway gives the same. It has the client's name in it, so no client can speak for
 * another's NAS.
 */
final class Clients {
    private static final int MAX_REMEMBERED = 100_000;
    private static final Pattern LABEL = Pattern.compile("[a-z0-9-]{1,60}");

    /** Before any Accounting-On. Every gateway starts with the same, so none seems to report a restart. */
    private static final long FIRST_STATE = 1;

    /** How far the times that two copies of one Accounting-On give can be apart, in seconds. */
    private static final long SAME_RESTART = 2;

    private record Claim(InetAddress source, String label) {}

    private final Context context;
    private final Map<String, Codec> codecs = new HashMap<>();
    private final Map<InetAddress, Optional<RadiusConfig.Client>> byAddress = new Recent<>(MAX_REMEMBERED);
    private final Map<Claim, Nas> byClaim = new Recent<>(MAX_REMEMBERED);
    private final Map<String, Long> restarts = new Recent<>(MAX_REMEMBERED);

    private List<RadiusConfig.Client> configured = List.of();
    private volatile Set<String> domains = Set.of();

    Clients(Context context) {
        this.context = context;
        reconfigure();
    }

    void reconfigure() {
        configured = context.config().radius().clients();
        domains = configured.stream().map(this::domainOf).collect(Collectors.toUnmodifiableSet());
        byAddress.clear();
        byClaim.clear();
        codecs.clear();
        configured.forEach(client -> codecs.put(
                client.name(), new Codec(client.secret(), client.requireMessageAuthenticator(), context.random())));
    }

    private String domainOf(RadiusConfig.Client client) {
        return client.name() + ".radius." + context.config().originRealm();
    }

    /** Any thread may ask. */
    boolean isNas(String host) {
        return domains.contains(host.substring(host.indexOf('.') + 1));
    }

    /** The longest prefix wins. */
    RadiusConfig.Client at(InetAddress source) throws Dropped {
        return byAddress
                .computeIfAbsent(
                        source,
                        address -> configured.stream()
                                .filter(client -> client.match(address) >= 0)
                                .max(Comparator.comparingInt(client -> client.match(address))))
                .orElseThrow(() -> new Dropped(Drop.UNKNOWN_CLIENT, "no radiusClient has that address"));
    }

    Codec codecOf(RadiusConfig.Client client) {
        return Objects.requireNonNull(codecs.get(client.name()));
    }

    /** RFC 4005 sections 9.3.1 to 9.3.3. */
    Nas nasOf(Packet packet, RadiusConfig.Client client, InetAddress source) throws Dropped {
        Attribute ofSameFamily =
                packet.first(source instanceof Inet4Address ? Type.NAS_IP_ADDRESS : Type.NAS_IPV6_ADDRESS);
        if (client.direct() && ofSameFamily != null && !Arrays.equals(ofSameFamily.value, source.getAddress())) {
            throw new Dropped(
                    Drop.WRONG_NAS, "it names another NAS address, and radiusClient." + client.name() + " is direct");
        }
        String label = client.direct() ? "" : claimedLabel(packet);
        return byClaim.computeIfAbsent(new Claim(source, label), claim -> nas(client, claim));
    }

    private static String claimedLabel(Packet packet) {
        Attribute address = packet.has(Type.NAS_IP_ADDRESS)
                ? packet.first(Type.NAS_IP_ADDRESS)
                : packet.first(Type.NAS_IPV6_ADDRESS);
        if (address != null) {
            return labelOf(address.sized(address.is(Type.NAS_IP_ADDRESS) ? 4 : 16));
        }
        Attribute identifier = packet.first(Type.NAS_IDENTIFIER);
        if (identifier == null) {
            return "";
        }
        return "id-"
                + (LABEL.matcher(identifier.text()).matches()
                        ? identifier.text()
                        : HexFormat.of().formatHex(Hiding.md5().digest(identifier.value)));
    }

    private static String labelOf(byte[] address) {
        return address.length == 4
                ? (address[0] & 0xff) + "-" + (address[1] & 0xff) + "-" + (address[2] & 0xff) + "-"
                        + (address[3] & 0xff)
                : HexFormat.of().formatHex(address);
    }

    private Nas nas(RadiusConfig.Client client, Claim claim) {
        String sender = labelOf(claim.source().getAddress()) + "." + domainOf(client);
        String host = claim.label().isEmpty() ? sender : claim.label() + "." + domainOf(client);
        return new Nas(
                client,
                claim.source(),
                host,
                List.of(
                        Avps.ORIGIN_HOST.of(host),
                        Avps.ORIGIN_REALM.of(context.config().originRealm()),
                        Avps.ORIGIN_AAA_PROTOCOL.of(OriginAaaProtocol.RADIUS)),
                Stream.of(host, sender).distinct().map(Avps.ROUTE_RECORD::of).toList());
    }

    /** The realm in User-Name if the node knows a way there, or else the client's. */
    String realmOf(Packet packet, Nas nas) {
        Attribute user = packet.first(Type.USER_NAME);
        return user == null
                ? nas.client().realm()
                : context.router()
                        .reachableRealmOf(ToAvps.textOf(user))
                        .orElse(nas.client().realm());
    }

    /** A higher one tells a server that the NAS has lost its sessions (RFC 6733 section 8.16). */
    long originStateOf(Nas nas) {
        return restarts.getOrDefault(nas.host(), FIRST_STATE);
    }

    /** False if this repeats the last report, which must not end the sessions that have begun since. */
    boolean noteRestart(Nas nas, long secondsAgo) {
        long time = context.clock().instant().getEpochSecond() - secondsAgo;
        long last = originStateOf(nas);
        if (secondsAgo > 0 && time <= last + SAME_RESTART) {
            return false;
        }
        restarts.put(nas.host(), Math.max(time, last + 1));
        return true;
    }
}

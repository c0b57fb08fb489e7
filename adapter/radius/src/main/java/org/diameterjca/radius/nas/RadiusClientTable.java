package org.diameterjca.radius.nas;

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
import org.diameterjca.core.peer.config.PeerPolicy;
import org.diameterjca.core.support.MemoryBudget;
import org.diameterjca.radius.codec.Attribute;
import org.diameterjca.radius.codec.AttributeEncryption;
import org.diameterjca.radius.codec.AttributeType;
import org.diameterjca.radius.codec.Packet;
import org.diameterjca.radius.codec.PacketCode;
import org.diameterjca.radius.codec.PacketCodec;
import org.diameterjca.radius.codec.PacketDroppedException;
import org.diameterjca.radius.codec.RadiusDropCause;
import org.diameterjca.radius.config.RadiusConfig;
import org.diameterjca.radius.config.RadiusSettings;
import org.diameterjca.radius.gateway.GatewayContext;
import org.diameterjca.radius.translation.AttributesToAvps;
import org.diameterjca.radius.translation.RepairedPacket;

/**
 * The configured RADIUS clients, and the names of the NASes behind them. A name comes from the packet and the
 * configuration alone, so every gateway gives the same. It has the client's name in it, so no client can speak for
 * another's NAS.
 */
public final class RadiusClientTable {
    /** A name with its AVPs takes up to 1 KiB, and they may have a thirty-second of the heap. */
    private static final int MAX_REMEMBERED = (int) Math.min(100_000, MemoryBudget.heap() / 32 / 1024);

    private static final Pattern LABEL = Pattern.compile("[a-z0-9-]{1,60}");

    private record Claim(String client, InetAddress source, String address, String identifier, boolean inLogin) {
        String label() {
            return address.isEmpty() ? identifier : address;
        }
    }

    private final GatewayContext context;
    private final Map<String, PacketCodec> codecs = new HashMap<>();
    private final Map<InetAddress, Optional<RadiusConfig.Client>> byAddress;
    private final Map<Claim, NasAliases.Names> byClaim;
    private final NasRestarts restarts;

    private List<RadiusConfig.Client> configured = List.of();
    private volatile Set<String> domains = Set.of();

    public RadiusClientTable(GatewayContext context, NasRestarts restarts) {
        this.context = context;
        this.restarts = restarts;
        this.byAddress = new LruMap<>(MAX_REMEMBERED / context.shares());
        this.byClaim = new LruMap<>(MAX_REMEMBERED / context.shares());
        reconfigure();
    }

    public void reconfigure() {
        configured = context.config().get(RadiusSettings.RADIUS).clients();
        domains = configured.stream().map(this::domainOf).collect(Collectors.toUnmodifiableSet());
        byAddress.clear();
        byClaim.clear();
        codecs.clear();
        configured.forEach(client -> codecs.put(
                client.name(),
                new PacketCodec(
                        client.secret(),
                        client.requireMessageAuthenticator(),
                        context.random(),
                        context.dictionary().radius())));
    }

    private String domainOf(RadiusConfig.Client client) {
        return client.name() + ".radius." + context.config().originRealm();
    }

    /** Any thread may ask. */
    public boolean isNas(String host) {
        return domains.contains(host.substring(host.indexOf('.') + 1));
    }

    /** The longest prefix wins. */
    RadiusConfig.Client at(InetAddress source) throws PacketDroppedException {
        return byAddress
                .computeIfAbsent(
                        source,
                        address -> configured.stream()
                                .filter(client -> client.match(address) >= 0)
                                .max(Comparator.comparingInt(client -> client.match(address))))
                .orElseThrow(() ->
                        new PacketDroppedException(RadiusDropCause.UNKNOWN_CLIENT, "no radiusClient has that address"));
    }

    /** The same client under the current settings, if it is still there. */
    Optional<RadiusConfig.Client> current(RadiusConfig.Client client) {
        return configured.stream()
                .filter(now -> now.name().equals(client.name()))
                .findFirst();
    }

    PacketCodec codecOf(RadiusConfig.Client client) {
        return Objects.requireNonNull(codecs.get(client.name()));
    }

    /** RFC 4005 sections 9.3.1 to 9.3.3. */
    Nas nasOf(RepairedPacket request, RadiusConfig.Client client, InetAddress source) throws PacketDroppedException {
        if (client.direct() && claimsAnotherAddress(request.received(), source)) {
            throw new PacketDroppedException(
                    RadiusDropCause.WRONG_NAS,
                    "it names another NAS address, and radiusClient." + client.name() + ".direct is true");
        }
        return namesOf(request, client, source).nas();
    }

    /** The NAS of a record, and the same NAS as its logins have named it. */
    List<Nas> aliasesOf(RepairedPacket record, Nas nas) {
        return restarts.aliases().of(namesOf(record, nas.client(), nas.source()));
    }

    private NasAliases.Names namesOf(RepairedPacket request, RadiusConfig.Client client, InetAddress source) {
        boolean inLogin = request.packet().code() == PacketCode.ACCESS_REQUEST;
        return byClaim.computeIfAbsent(
                client.direct()
                        ? new Claim(client.name(), source, "", "", inLogin)
                        : new Claim(
                                client.name(),
                                source,
                                addressLabel(request.packet()),
                                identifierLabel(request),
                                inLogin),
                claim -> {
                    NasAliases.Names names =
                            new NasAliases.Names(nas(client, claim), claim.address(), claim.identifier());
                    if (inLogin) {
                        restarts.aliases().noteLogin(names);
                    }
                    return names;
                });
    }

    /** Every copy counts, because a check in a users file matches any of them. */
    private static boolean claimsAnotherAddress(Packet packet, InetAddress source) {
        int type = source instanceof Inet4Address ? AttributeType.NAS_IP_ADDRESS : AttributeType.NAS_IPV6_ADDRESS;
        byte[] own = source.getAddress();
        return packet.attributes().stream()
                .anyMatch(each -> each.is(type) && each.value.length == own.length && !Arrays.equals(each.value, own));
    }

    private static String addressLabel(Packet packet) {
        Attribute address = packet.has(AttributeType.NAS_IP_ADDRESS)
                ? packet.first(AttributeType.NAS_IP_ADDRESS)
                : packet.first(AttributeType.NAS_IPV6_ADDRESS);
        return address == null ? "" : labelOf(address.value);
    }

    /** NAS-Identifier counts as it came, so that a NAS keeps its name whatever is repaired. */
    private static String identifierLabel(RepairedPacket request) {
        Attribute identifier = request.received().first(AttributeType.NAS_IDENTIFIER);
        if (identifier == null) {
            return "";
        }
        return "id-"
                + (LABEL.matcher(identifier.text()).matches()
                        ? identifier.text()
                        : HexFormat.of().formatHex(AttributeEncryption.md5().digest(identifier.value)));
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
                Stream.of(host, sender).distinct().map(Avps.ROUTE_RECORD::of).toList(),
                sender,
                PeerPolicy.UNRESTRICTED.with(client.limits()));
    }

    /** The realm in User-Name if the node knows a way there, or else the client's. */
    String realmOf(Packet packet, Nas nas) {
        Attribute user = packet.first(AttributeType.USER_NAME);
        return user == null
                ? nas.client().realm()
                : context.reachableRealmOf(AttributesToAvps.textOf(user))
                        .orElse(nas.client().realm());
    }

    /** See {@link NasRestarts#originStateOf}. */
    long originStateOf(Nas nas) {
        return restarts.originStateOf(nas);
    }

    NasRestarts restarts() {
        return restarts;
    }
}

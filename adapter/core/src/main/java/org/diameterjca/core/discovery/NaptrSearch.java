package org.diameterjca.core.discovery;

import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.diameterjca.api.value.DiameterUri;
import org.diameterjca.core.config.value.Application;
import org.xbill.DNS.AAAARecord;
import org.xbill.DNS.ARecord;
import org.xbill.DNS.NAPTRRecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.Type;

/** One search for the servers of a realm and application: S-NAPTR, else SRV, then addresses. It blocks. */
final class NaptrSearch {
    private static final int MAX_SERVERS = 16;
    private static final int MAX_URIS = 8;
    private static final int MAX_DELEGATIONS = 3;
    private static final Duration LONGEST_LIFETIME = Duration.ofDays(1);
    private static final Pattern DIAMETER = Pattern.compile("aaa(\\+ap[0-9]+)?(:.*)?|aaas?\\+d2.");

    /**
     * A host that DNS names.
     *
     * @param rank lower is preferred; equals share the load
     */
    record Server(String host, long rank, int weight, List<DiameterUri> uris) {}

    private final DnsQueries dns;
    private final long applicationId;
    private final Map<String, Server> servers = new LinkedHashMap<>();
    private final Map<Name, List<InetAddress>> addresses = new HashMap<>();
    private long ttl = LONGEST_LIFETIME.toSeconds();
    private int rank;

    NaptrSearch(DnsQueries dns, long applicationId) {
        this.dns = dns;
        this.applicationId = applicationId;
    }

    List<Server> run(String realm) throws IOException {
        Name name = Name.fromString(realm, Name.root);
        if (!followNaptr(name, 0)) {
            for (TransportService service : TransportService.values()) {
                rank++;
                followSrv(Name.fromString(service.srvLabels(), name), List.of(service));
            }
        }
        return servers.values().stream()
                .map(NaptrSearch::withoutFallbackToClearText)
                .toList();
    }

    /** The shortest time to live of all records on the way. */
    Duration lifetime() {
        return Duration.ofSeconds(ttl);
    }

    private static Server withoutFallbackToClearText(Server server) {
        boolean secure = server.uris().stream().anyMatch(DiameterUri::secure);
        return new Server(
                server.host(),
                server.rank(),
                server.weight(),
                server.uris().stream()
                        .filter(uri -> uri.secure() == secure)
                        .distinct()
                        .limit(MAX_URIS)
                        .toList());
    }

    /** False if the name has no NAPTR record for Diameter. RFC 6408 section 5 gives the steps. */
    private boolean followNaptr(Name name, int depth) throws IOException {
        List<NAPTRRecord> records = query(name, Type.NAPTR, NAPTRRecord.class).stream()
                .filter(record -> DIAMETER.matcher(field(record)).matches())
                .sorted(Comparator.comparingInt(NAPTRRecord::getOrder).thenComparingInt(NAPTRRecord::getPreference))
                .toList();
        boolean byApplication =
                records.stream().anyMatch(record -> field(record).startsWith("aaa+ap"));
        for (NAPTRRecord record : records) {
            if (!byApplication || isFor(record, applicationId) || isFor(record, Application.RELAY)) {
                follow(record, depth);
            }
        }
        return !records.isEmpty();
    }

    private void follow(NAPTRRecord record, int depth) throws IOException {
        List<TransportService> services = TransportService.in(field(record));
        String flags = record.getFlags().toLowerCase(Locale.ROOT);
        rank++;
        if (services.isEmpty()) {
            return;
        }
        if (flags.equals("s")) {
            followSrv(record.getReplacement(), services);
        } else if (flags.equals("a")) {
            for (TransportService service : services) {
                for (int port : service.defaultPorts()) {
                    add(record.getReplacement(), service, port, 0, 1);
                }
            }
        } else if (flags.isEmpty() && depth < MAX_DELEGATIONS) {
            followNaptr(record.getReplacement(), depth + 1);
        }
    }

    private static String field(NAPTRRecord record) {
        return record.getService().toLowerCase(Locale.ROOT);
    }

    private static boolean isFor(NAPTRRecord record, long id) {
        return (field(record) + ":").startsWith("aaa+ap" + id + ":");
    }

    /** Where the NAPTR record leaves the transport open, the SRV name may tell it. */
    private void followSrv(Name name, List<TransportService> offered) throws IOException {
        String text = name.toString().toLowerCase(Locale.ROOT);
        List<TransportService> named = offered.stream()
                .filter(service -> text.startsWith(service.srvLabels() + "."))
                .toList();
        List<SRVRecord> records = new ArrayList<>(query(name, Type.SRV, SRVRecord.class));
        records.sort(Comparator.comparingInt(SRVRecord::getPriority));
        for (SRVRecord record : records) {
            for (TransportService service : named.isEmpty() ? offered : named) {
                add(record.getTarget(), service, record.getPort(), record.getPriority(), record.getWeight());
            }
        }
    }

    /** The target "." says that there is no such service (RFC 2782). */
    private void add(Name target, TransportService service, int port, int priority, int weight) throws IOException {
        String host = target.toString(true).toLowerCase(Locale.ROOT);
        if (target.equals(Name.root) || port == 0 || (servers.size() >= MAX_SERVERS && !servers.containsKey(host))) {
            return;
        }
        for (InetAddress address : addressesOf(target)) {
            servers.computeIfAbsent(
                            host,
                            key -> new Server(
                                    host, ((long) rank << 16) + priority, Math.max(1, weight), new ArrayList<>()))
                    .uris()
                    .add(service.at(address, port));
        }
    }

    private List<InetAddress> addressesOf(Name host) throws IOException {
        List<InetAddress> found = addresses.get(host);
        if (found == null) {
            found = Stream.concat(
                            query(host, Type.A, ARecord.class).stream().map(ARecord::getAddress),
                            query(host, Type.AAAA, AAAARecord.class).stream().map(AAAARecord::getAddress))
                    .toList();
            addresses.put(host, found);
        }
        return found;
    }

    private <R extends Record> List<R> query(Name name, int type, Class<R> kind) throws IOException {
        List<Record> records = dns.query(name, type);
        records.forEach(record -> ttl = Math.min(ttl, record.getTTL()));
        return records.stream().filter(kind::isInstance).map(kind::cast).toList();
    }
}

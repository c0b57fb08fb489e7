package org.diameterjca.radius.nas;

import java.net.InetAddress;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The names under which one NAS appears. A NAS's Origin-Host comes from its address or else its NAS-Identifier, and
 * some name themselves differently in logins and in records. Any thread may use it.
 */
public final class NasAliases {
    private static final int MAX_SOURCES = 10_000;
    private static final int MAX_NAMES_EACH = 256;

    /** A NAS with the labels of the address and the identifier that it gave, each empty if it gave none. */
    record Names(Nas nas, String address, String identifier) {
        boolean contradicts(Names other) {
            return differ(address, other.address) || differ(identifier, other.identifier);
        }

        boolean shares(Names other) {
            return (!address.isEmpty() && address.equals(other.address))
                    || (!identifier.isEmpty() && identifier.equals(other.identifier));
        }

        private static boolean differ(String one, String other) {
            return !one.isEmpty() && !other.isEmpty() && !one.equals(other);
        }
    }

    private final Map<InetAddress, Map<String, Names>> bySource = new LruMap<>(MAX_SOURCES);

    synchronized void noteLogin(Names names) {
        bySource.computeIfAbsent(names.nas().source(), first -> new LruMap<>(MAX_NAMES_EACH))
                .put(names.address() + " " + names.identifier(), names);
    }

    /**
     * The NAS of a record, then those of its logins: the ones that share a name with it, or else the only one that has
     * sent logins from that address. Behind a RADIUS proxy there are several, and a guess would end another NAS's
     * sessions.
     */
    synchronized List<Nas> of(Names record) {
        Collection<Names> known =
                bySource.getOrDefault(record.nas().source(), Map.of()).values();
        boolean alone = known.stream()
                        .map(names -> names.nas().host())
                        .distinct()
                        .limit(2)
                        .count()
                == 1;
        Map<String, Nas> byHost = new LinkedHashMap<>(Map.of(record.nas().host(), record.nas()));
        known.stream()
                .filter(names -> !names.contradicts(record) && (alone || names.shares(record)))
                .forEach(names -> byHost.putIfAbsent(names.nas().host(), names.nas()));
        return List.copyOf(byHost.values());
    }
}

package org.diameterjca.jdbc;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import javax.sql.DataSource;
import org.diameterjca.core.cluster.ClusterSettings;
import org.diameterjca.core.cluster.KeyValueStore;
import org.diameterjca.core.session.SessionCluster;
import org.diameterjca.core.session.SessionContext;
import org.diameterjca.core.session.shared.ClusterMembership;
import org.diameterjca.core.support.TaskExecutor;
import org.jspecify.annotations.Nullable;

/** The shared store as one table of a database. Reads, writes and scans each have one thread, and one connection. */
public final class JdbcStore implements KeyValueStore {
    private static final int WORKERS = 3;

    private final CallBatcher<Set<String>, Map<String, String>> reads;
    private final CallBatcher<List<EntryTable.Write>, Set<EntryTable.Write>> writes;
    private final CallBatcher<String, Map<String, Map<String, String>>> pages;

    public JdbcStore(Supplier<DataSource> source, TaskExecutor threads, Duration timeout) {
        EntryTable table = new EntryTable(source, timeout);
        reads = new CallBatcher<>(
                keys -> table.read(keys.stream().flatMap(Set::stream).collect(Collectors.toSet())), threads, timeout);
        writes = new CallBatcher<>(
                parts -> table.write(parts.stream().flatMap(List::stream).toList()), threads, timeout);
        pages = new CallBatcher<>(
                keys -> keys.stream().distinct().collect(Collectors.toMap(key -> key, table::pageAfter)),
                threads,
                timeout);
    }

    public static SessionCluster join(SessionContext context, Supplier<DataSource> source) {
        return ClusterMembership.of(
                context,
                WORKERS,
                threads -> new JdbcStore(source, threads, context.config().get(ClusterSettings.TIMEOUT)));
    }

    @Override
    public @Nullable String get(String key) {
        return reads.call(Set.of(key)).get(key);
    }

    @Override
    public Map<String, String> getAll(Set<String> keys) {
        Map<String, String> entries = new HashMap<>(keys.isEmpty() ? Map.of() : reads.call(keys));
        entries.keySet().retainAll(keys);
        return entries;
    }

    @Override
    public boolean replace(String key, @Nullable String expected, @Nullable String next) {
        EntryTable.Write write = new EntryTable.Write(key, expected, next, false);
        return (expected == null && next == null)
                ? get(key) == null
                : writes.call(List.of(write)).contains(write);
    }

    @Override
    public void put(String key, @Nullable String value) {
        writes.call(List.of(new EntryTable.Write(key, null, value, true)));
    }

    @Override
    public Set<String> removeAll(Map<String, String> expected) {
        List<EntryTable.Write> removals = expected.entrySet().stream()
                .map(entry -> new EntryTable.Write(entry.getKey(), entry.getValue(), null, false))
                .toList();
        Set<EntryTable.Write> done = writes.call(removals);
        return removals.stream()
                .filter(done::contains)
                .map(EntryTable.Write::key)
                .collect(Collectors.toSet());
    }

    @Override
    public Supplier<Map<String, String>> scan() {
        AtomicReference<String> last = new AtomicReference<>("");
        return () -> {
            String after = Objects.requireNonNull(last.get());
            Map<String, String> page = Objects.requireNonNull(pages.call(after).get(after));
            page.keySet().forEach(last::set);
            return page;
        };
    }

    @Override
    public boolean canSplit() {
        return false;
    }
}

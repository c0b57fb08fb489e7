package org.diameterjca.core.metrics;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.diameterjca.api.status.NodeStatus;
import org.diameterjca.api.status.NodeStatus.Direction;
import org.diameterjca.api.status.PeerStatus;
import org.diameterjca.api.status.RadiusPeerStatus;
import org.diameterjca.api.status.Refusal;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.metrics.CounterSlots.Label;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.transport.EventLoop;

/** The node's monitoring: its counters, queues, traces and disabled peers. Any thread may use it. */
public final class NodeMonitor {

    private static final Log LOG = new Log("node");
    private static final int MAX_TEXT = 300;

    /** How many records a spool holds. */
    public record Spooled(long waiting, long refused) {}

    private final Clock clock;
    private final CounterSlots labels = new CounterSlots();
    private final Map<EventLoop, AnswerCounters> meters = new ConcurrentHashMap<>();
    private final Map<String, LongAdder> drops = new ConcurrentHashMap<>();
    private final Map<String, LongAdder> repairs = new ConcurrentHashMap<>();
    private final Consumer<DropCause> ownDrops = dropCounters(DropCause.class);
    private final Consumer<Repair> ownRepairs = repairCounters(Repair.class);
    private final Map<String, Supplier<? extends Map<? extends Enum<?>, Long>>> moreDrops = new ConcurrentHashMap<>();
    private final List<Supplier<NodeStatus.BeanQueue>> queues = new CopyOnWriteArrayList<>();
    private final List<Consumer<PeerStatus>> peerListeners = new CopyOnWriteArrayList<>();
    private final Map<String, Instant> disabled = new ConcurrentHashMap<>();
    private final Traces traces;
    private final RecentEntries<PeerStatus> departed;
    private final RecentEntries<Refusal> refusals;
    private volatile Supplier<List<RadiusPeerStatus>> radiusPeers = List::of;
    private volatile LongSupplier sessions = () -> 0;
    private volatile LongSupplier undeliveredEnds = () -> 0;
    private volatile Supplier<Spooled> spool = () -> new Spooled(0, 0);

    /** The configuration tells which AVPs a trace must mask. */
    public NodeMonitor(Clock clock, NodeConfig config) {
        this.clock = clock;
        this.traces = new Traces(clock, config);
        this.departed = new RecentEntries<>(clock, PeerStatus::since);
        this.refusals = new RecentEntries<>(clock, Refusal::time);
    }

    public Instant now() {
        return clock.instant();
    }

    public AnswerCounters meterOf(EventLoop loop) {
        AnswerCounters meter = meters.get(loop);
        return meter != null ? meter : meters.computeIfAbsent(loop, first -> new AnswerCounters(labels));
    }

    public void drop(DropCause cause) {
        ownDrops.accept(cause);
    }

    public void count(Repair repair) {
        ownRepairs.accept(repair);
    }

    /** Adds a counter for each constant, under its lower-case name, and returns the way to count. */
    public <E extends Enum<E>> Consumer<E> dropCounters(Class<E> causes) {
        return counters(causes, drops);
    }

    /** Likewise, for what was wrong in messages that were served all the same. */
    public <E extends Enum<E>> Consumer<E> repairCounters(Class<E> kinds) {
        return counters(kinds, repairs);
    }

    @SuppressWarnings("EnumOrdinal") // the list is made from the same constants
    private static <E extends Enum<E>> Consumer<E> counters(Class<E> type, Map<String, LongAdder> byName) {
        List<LongAdder> counters = Stream.of(type.getEnumConstants())
                .map(constant -> byName.computeIfAbsent(nameOf(constant), name -> new LongAdder()))
                .toList();
        return constant -> counters.get(constant.ordinal()).increment();
    }

    /** Shows the drops that a part counts itself, each as {@code part_cause} in lower case. */
    public void showDrops(String part, Supplier<? extends Map<? extends Enum<?>, Long>> counts) {
        moreDrops.put(part, counts);
    }

    /** Running the result hides the queue again. */
    public Runnable showQueue(String name, IntSupplier size, int capacity) {
        Supplier<NodeStatus.BeanQueue> queue = () -> new NodeSnapshot.Waiting(name, size.getAsInt(), capacity);
        queues.add(queue);
        return () -> queues.remove(queue);
    }

    public void showSessions(LongSupplier count, LongSupplier ends) {
        sessions = count;
        undeliveredEnds = ends;
    }

    public void showSpool(Supplier<Spooled> counts) {
        spool = counts;
    }

    public void showRadiusPeers(Supplier<List<RadiusPeerStatus>> statuses) {
        radiusPeers = statuses;
    }

    /** Keeps the last state of a peer that is leaving the peer table. */
    public void noteDeparture(PeerStatus last) {
        departed.put(last.host(), earlier -> last);
    }

    /** For a peer that this node no longer wants, and so doesn't miss. */
    public void forgetDeparture(String host) {
        departed.remove(host);
    }

    /** A sender's repeats are counted in one entry, so that they push no other sender's out. */
    public void noteRefusal(String host, String method, int result, String reason) {
        refusals.put(
                method + " " + result + " " + cut(host),
                earlier -> new Refusal(
                        now(),
                        cut(host),
                        method,
                        result,
                        cut(reason),
                        earlier.map(Refusal::count).orElse(0L) + 1));
    }

    private static String cut(String text) {
        return text.substring(0, Math.min(text.length(), MAX_TEXT));
    }

    /** They are called on a peer's loop, and must not block. */
    public List<Consumer<PeerStatus>> peerListeners() {
        return peerListeners;
    }

    /** The lower-case hosts that an operator has shut out, and since when. */
    public Map<String, Instant> disabled() {
        return disabled;
    }

    public Traces traces() {
        return traces;
    }

    /** It may block, as the session store may. */
    public NodeStatus status(String originHost, boolean ready, List<PeerStatus> peers, Duration duplicateWindow) {
        Spooled spooled = spool.get();
        List<PeerStatus> present = withDisabled(peers);
        return new NodeSnapshot(
                originHost,
                ready,
                present,
                departedExcept(present),
                radiusPeers.get(),
                refusals.newestFirst(),
                answers(),
                Map.of(
                        Direction.INBOUND,
                        latencies(Direction.INBOUND),
                        Direction.OUTBOUND,
                        latencies(Direction.OUTBOUND)),
                queues(),
                sessions(),
                undeliveredEnds.getAsLong(),
                drops(),
                repairs(),
                duplicateWindow,
                spooled.waiting(),
                spooled.refused());
    }

    /** A disabled peer that isn't configured has left the peer table. */
    private List<PeerStatus> withDisabled(List<PeerStatus> peers) {
        Map<String, PeerStatus> byHost = new TreeMap<>();
        disabled.forEach(
                (host, since) -> byHost.put(host, PeerSnapshot.unconnected(host, PeerStatus.State.DISABLED, since)));
        peers.forEach(peer -> byHost.put(peer.host(), peer));
        return List.copyOf(byHost.values());
    }

    private List<PeerStatus> departedExcept(List<PeerStatus> present) {
        Map<String, PeerStatus> byHost = new TreeMap<>();
        departed.newestFirst().forEach(peer -> byHost.put(peer.host(), peer));
        present.forEach(peer -> byHost.remove(peer.host()));
        return List.copyOf(byHost.values());
    }

    private List<NodeStatus.AnswerCount> answers() {
        List<NodeStatus.AnswerCount> all = new ArrayList<>();
        for (int slot = 0; slot < CounterSlots.SLOTS; slot++) {
            Label label = labels.at(slot);
            if (label != null) {
                long count = 0;
                for (AnswerCounters meter : meters.values()) {
                    count += meter.countAt(slot);
                }
                all.add(new NodeSnapshot.Answers(
                        label.direction(), label.applicationId(), label.commandCode(), label.result(), count));
            }
        }
        all.sort(Comparator.comparing(NodeStatus.AnswerCount::direction)
                .thenComparingLong(NodeStatus.AnswerCount::applicationId)
                .thenComparingInt(NodeStatus.AnswerCount::commandCode)
                .thenComparingInt(NodeStatus.AnswerCount::result));
        return List.copyOf(all);
    }

    private long[] latencies(Direction direction) {
        long[] sum = new long[LatencyHistogram.BUCKETS];
        meters.forEach((loop, meter) -> meter.latencies(direction).addTo(sum, loop.nanoTime()));
        return sum;
    }

    private List<NodeStatus.BeanQueue> queues() {
        return queues.stream()
                .map(Supplier::get)
                .sorted(Comparator.comparing(NodeStatus.BeanQueue::bean))
                .toList();
    }

    /** A store that is down must not hide all the rest. */
    private OptionalLong sessions() {
        try {
            return OptionalLong.of(sessions.getAsLong());
        } catch (RuntimeException e) {
            LOG.warning("The sessions can't be counted: " + e);
            return OptionalLong.empty();
        }
    }

    private Map<String, Long> drops() {
        Map<String, Long> all = new TreeMap<>();
        drops.forEach((cause, count) -> all.put(cause, count.sum()));
        moreDrops.forEach((part, counts) ->
                counts.get().forEach((cause, count) -> all.put(part + "_" + nameOf(cause), count)));
        return Collections.unmodifiableMap(all);
    }

    private Map<String, Long> repairs() {
        Map<String, Long> all = new TreeMap<>();
        repairs.forEach((repair, count) -> all.put(repair, count.sum()));
        return Collections.unmodifiableMap(all);
    }

    private static String nameOf(Enum<?> cause) {
        return cause.name().toLowerCase(Locale.ROOT);
    }
}

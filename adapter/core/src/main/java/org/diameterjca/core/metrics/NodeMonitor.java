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
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.metrics.CounterSlots.Label;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.transport.EventLoop;

/** The node's monitoring: its counters, queues, traces and disabled peers. Any thread may use it. */
public final class NodeMonitor {

    private static final Log LOG = new Log("node");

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
    private volatile LongSupplier sessions = () -> 0;
    private volatile LongSupplier undeliveredEnds = () -> 0;
    private volatile Supplier<Spooled> spool = () -> new Spooled(0, 0);

    /** The configuration tells which AVPs a trace must mask. */
    public NodeMonitor(Clock clock, NodeConfig config) {
        this.clock = clock;
        this.traces = new Traces(clock, config);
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
        return new NodeSnapshot(
                originHost,
                ready,
                withDisabled(peers),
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

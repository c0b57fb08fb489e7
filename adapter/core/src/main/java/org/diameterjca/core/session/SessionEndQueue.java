package org.diameterjca.core.session;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.core.session.store.SessionSettings;
import org.diameterjca.core.session.store.StoredSession;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.support.MemoryBudget;
import org.jspecify.annotations.Nullable;

/**
 * The ends of sessions that some listener has yet to commit. Each end is delivered to each listener apart, and again
 * with a growing delay if that fails. A listener is known by its name, so its ends wait while it is redeployed. Any
 * thread may use it, and no listener is called under its lock.
 */
public final class SessionEndQueue {
    private static final Log LOG = new Log("session");
    private static final long MAX_DELAY_SECONDS = 60;
    /** A listener that stays away for so long, while other beans are deployed, is taken to be gone for good. */
    private static final int MINUTES_TO_WAIT = 60;

    private static final int OCTETS_EACH = 600;
    private static final int MOST_LISTED = 100;
    /** Holds the ends that come before the first bean is deployed. */
    private static final String FIRST_LISTENER = "";

    /** What the publisher of an end is told. */
    public interface Receipt {
        Receipt NONE = () -> {};

        /** No listener of this node needs it any more. */
        void onDelivered();

        /** Leaves it to another member, if that can be done. It may block. */
        default boolean handOver(boolean mayBeRepeat) {
            return false;
        }
    }

    /** An end whose last delivery has failed. */
    public record Failing(String listener, String sessionId, int attempts, String reason) {}

    /** A session's end, and its deliveries that have yet to succeed. */
    static final class End {
        final StoredSession session;
        final SessionEnd.Cause cause;
        final @Nullable TerminationCause terminationCause;
        private final Receipt receipt;
        private final List<Delivery> open = new ArrayList<>(1);
        private boolean mayBeHeard;

        private End(
                StoredSession session,
                SessionEnd.Cause cause,
                @Nullable TerminationCause terminationCause,
                Receipt receipt) {
            this.session = session;
            this.cause = cause;
            this.terminationCause = terminationCause;
            this.receipt = receipt;
        }

        private void addListener(String name) {
            open.add(new Delivery(this, name));
        }
    }

    private static final class Delivery {
        final End end;
        final String name;
        boolean mayBeRepeat;
        boolean running;
        int attempts;

        @Nullable
        String failure;

        Delivery(End end, String name) {
            this.end = end;
            this.name = name;
            this.mayBeRepeat = end.mayBeHeard;
        }
    }

    private final SessionContext context;
    private final int capacity;
    private final Map<String, Consumer<? super SessionEndEvent>> listeners = new HashMap<>();
    /** The listeners that are expected back, and for how many minutes they have been. */
    private final Map<String, Integer> absent = new HashMap<>();

    private final Set<End> ends = new LinkedHashSet<>();
    private volatile boolean full;
    private boolean ticking;

    public SessionEndQueue(SessionContext context) {
        this.context = context;
        this.capacity = (int) Math.min(
                Math.max(1000, context.config().get(SessionSettings.MAX_SESSIONS)),
                MemoryBudget.heap() / 8 / OCTETS_EACH);
    }

    /** The listener must not block. One with a new name gets all the ends that are still here. */
    public void subscribe(String name, Consumer<? super SessionEndEvent> listener) {
        List<Delivery> waiting;
        synchronized (this) {
            boolean isNew = listeners.put(name, listener) == null && absent.remove(name) == null;
            if (isNew) {
                ends.forEach(end -> end.addListener(name));
            }
            waiting = deliveries(delivery -> delivery.name.equals(name));
        }
        abandon(FIRST_LISTENER);
        waiting.forEach(this::attempt);
    }

    /** Does nothing if a later deployment has taken over the name. */
    public synchronized void unsubscribe(String name, Consumer<? super SessionEndEvent> listener) {
        if (listeners.remove(name, listener)) {
            expect(name);
        }
    }

    /** From now on, ends wait for this listener. */
    public synchronized void expect(String name) {
        if (!listeners.containsKey(name) && absent.putIfAbsent(name, 0) == null && !ticking) {
            ticking = true;
            context.later(Duration.ofMinutes(1), this::countMinute);
        }
    }

    private void countMinute() {
        boolean hasBeans = !context.node().handlers().awaitsFirstHandler();
        List<String> gone;
        synchronized (this) {
            absent.replaceAll((name, minutes) -> hasBeans ? minutes + 1 : minutes);
            gone = absent.keySet().stream()
                    .filter(name -> absent.getOrDefault(name, 0) >= (name.equals(FIRST_LISTENER) ? 2 : MINUTES_TO_WAIT))
                    .toList();
            ticking = absent.size() > gone.size();
            if (ticking) {
                context.later(Duration.ofMinutes(1), this::countMinute);
            }
        }
        for (String name : gone) {
            int dropped = abandon(name);
            if (!name.equals(FIRST_LISTENER)) {
                LOG.warning(name + " has not been deployed again, so " + dropped
                        + " session ends that were waiting for it are dropped");
            }
        }
    }

    private int abandon(String name) {
        List<Delivery> dropped;
        synchronized (this) {
            dropped = absent.remove(name) == null ? List.of() : deliveries(delivery -> delivery.name.equals(name));
        }
        dropped.forEach(this::remove);
        return dropped.size();
    }

    private List<Delivery> deliveries(Predicate<Delivery> condition) {
        return ends.stream().flatMap(end -> end.open.stream()).filter(condition).toList();
    }

    public synchronized boolean hasListeners() {
        return !listeners.isEmpty();
    }

    /** Of the listeners that are here, and of those that are expected back. */
    public synchronized Set<String> names() {
        return Stream.concat(listeners.keySet().stream(), absent.keySet().stream())
                .filter(name -> !name.equals(FIRST_LISTENER))
                .collect(Collectors.toSet());
    }

    public void publish(
            StoredSession session,
            SessionEnd.Cause cause,
            @Nullable TerminationCause terminationCause,
            boolean mayBeRepeat,
            Receipt receipt) {
        End end = new End(session, cause, terminationCause, receipt);
        end.mayBeHeard = mayBeRepeat;
        List<Delivery> deliveries;
        synchronized (this) {
            if (listeners.isEmpty() && absent.isEmpty() && isDeploying()) {
                expect(FIRST_LISTENER);
            }
            listeners.keySet().forEach(end::addListener);
            absent.keySet().forEach(end::addListener);
            deliveries = List.copyOf(end.open);
            if (!deliveries.isEmpty()) {
                ends.add(end);
                full = ends.size() >= capacity;
            }
        }
        if (deliveries.isEmpty()) {
            receipt.onDelivered();
        }
        deliveries.forEach(this::attempt);
    }

    private boolean isDeploying() {
        return context.node().handlers().awaitsFirstHandler()
                || !context.node().handlers().untilSettled().isZero();
    }

    private void attempt(Delivery delivery) {
        Consumer<? super SessionEndEvent> listener;
        SessionEndEvent event;
        synchronized (this) {
            listener = listeners.get(delivery.name);
            if (listener == null || delivery.running || !delivery.end.open.contains(delivery)) {
                return;
            }
            delivery.running = true;
            event = new SessionEndEvent(
                    delivery.end, delivery.mayBeRepeat, ++delivery.attempts, failure -> onResult(delivery, failure));
        }
        listener.accept(event);
        if (!event.isHeld()) {
            event.finish(null);
        }
    }

    private void onResult(Delivery delivery, SessionEndEvent.@Nullable Failure failure) {
        synchronized (this) {
            delivery.end.mayBeHeard |= failure == null || failure.reachedBean();
            if (failure != null) {
                delivery.running = false;
                delivery.failure = failure.reason();
                delivery.mayBeRepeat |= failure.reachedBean();
                long seconds = Math.min(MAX_DELAY_SECONDS, 1L << Math.min(delivery.attempts - 1, Byte.SIZE));
                context.later(Duration.ofSeconds(seconds), () -> attempt(delivery));
                return;
            }
        }
        remove(delivery);
    }

    private void remove(Delivery delivery) {
        boolean last;
        synchronized (this) {
            last = delivery.end.open.remove(delivery) && delivery.end.open.isEmpty() && ends.remove(delivery.end);
            full = ends.size() >= capacity;
        }
        if (last) {
            delivery.end.receipt.onDelivered();
        }
    }

    /** Leaves the ends that no listener has in hand to the other members. It may block. */
    public void handOver() {
        List<End> idle;
        synchronized (this) {
            idle = ends.stream()
                    .filter(end -> end.open.stream().noneMatch(delivery -> delivery.running))
                    .toList();
            idle.forEach(end -> end.open.forEach(delivery -> delivery.running = true));
        }
        for (End end : idle) {
            boolean handedOver;
            try {
                handedOver = end.receipt.handOver(end.mayBeHeard);
            } catch (SessionStoreException e) {
                handedOver = false;
            }
            List<Delivery> deliveries;
            synchronized (this) {
                deliveries = List.copyOf(end.open);
                deliveries.forEach(delivery -> delivery.running = false);
            }
            deliveries.forEach(handedOver ? this::remove : this::attempt);
        }
    }

    /** While it is, no new session is opened, so that no end is lost. */
    public boolean isFull() {
        return full;
    }

    public synchronized int size() {
        return ends.size();
    }

    /** The oldest hundred. */
    public synchronized List<Failing> failing() {
        return ends.stream()
                .flatMap(end -> end.open.stream())
                .filter(delivery -> delivery.failure != null)
                .limit(MOST_LISTED)
                .map(delivery -> new Failing(
                        delivery.name, delivery.end.session.id(), delivery.attempts, String.valueOf(delivery.failure)))
                .toList();
    }

    /** Gives up the ends of this session, or those that wait for this absent listener. Returns how many there were. */
    public int discard(String sessionIdOrListener) {
        List<Delivery> unwanted;
        synchronized (this) {
            unwanted = deliveries(delivery -> delivery.end.session.id().equals(sessionIdOrListener));
        }
        unwanted.forEach(this::remove);
        return unwanted.size() + abandon(sessionIdOrListener);
    }
}

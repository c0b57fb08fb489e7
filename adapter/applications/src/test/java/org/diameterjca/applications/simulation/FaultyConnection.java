package org.diameterjca.applications.simulation;

import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.VirtualLink;
import org.diameterjca.core.transport.Link;

/** One connection between two sites, with what a network can do to it. It checks what crosses it. */
final class FaultyConnection {
    private final SimulatedNetwork world;
    private final End caller;
    private final End called;

    FaultyConnection(SimulatedNetwork world, NodeHost from, VirtualLink fromLink, NodeHost to, VirtualLink toLink) {
        this.world = world;
        this.caller = new End(from, fromLink);
        this.called = new End(to, toLink);
    }

    /** Both sides get a reset, and what is under way is lost. */
    void reset() {
        blackOut();
        caller.hangUp();
        called.hangUp();
    }

    /** Nothing arrives any more, and nobody is told. */
    void blackOut() {
        caller.deaf = true;
        called.deaf = true;
    }

    void loseOneDirection() {
        anyEnd().deaf = true;
    }

    /** One side gets a reset, while the other goes on believing. */
    void halfOpen() {
        End told = anyEnd();
        blackOut();
        told.hangUp();
    }

    void stall(Duration time) {
        End end = anyEnd();
        end.lastArrival = Math.max(end.lastArrival, world.loop.nanoTime() + time.toNanos());
    }

    /** The site's process is gone without a word. */
    void forget(NodeHost site) {
        for (End end : List.of(caller, called)) {
            if (end.site == site) {
                blackOut();
                end.hangUp();
            }
        }
    }

    boolean isOpenAt(NodeHost site, NodeHost peer) {
        return Stream.of(caller, called).anyMatch(end -> end.open && end.site == site && end.other().site == peer);
    }

    boolean isOver() {
        return caller.ended && called.ended;
    }

    /** Requests that a site has got on a connection which it still has, and not answered. */
    int unanswered() {
        return caller.unanswered.size() + called.unanswered.size();
    }

    private End anyEnd() {
        return world.random.nextBoolean() ? caller : called;
    }

    /** Where the cable meets a site. */
    private final class End implements Link.Listener {
        final NodeHost site;
        final VirtualLink link;
        final Set<Integer> unanswered = new HashSet<>();
        boolean deaf;
        boolean open;
        boolean ended;
        long lastArrival;

        End(NodeHost site, VirtualLink link) {
            this.site = site;
            this.link = link;
            link.setListener(this);
        }

        End other() {
            return this == caller ? called : caller;
        }

        @Override
        public void onMessage(Message message) {
            world.note(
                    () -> site + " > " + other().site + " "
                            + message.toString().lines().findFirst().orElseThrow() + " "
                            + message.find(Avps.RESULT_CODE)
                                    .map(String::valueOf)
                                    .orElse(""),
                    message.endToEndId());
            if (message instanceof Answer) {
                world.check(
                        unanswered.remove(message.hopByHopId()), site + " answers only what it was asked, and once");
            }
            noteOpening(message);
            other().later(() -> other().deliver(message));
        }

        private void deliver(Message message) {
            if (message instanceof Request
                    && message.isProxiable()
                    && world.isStormy()
                    && world.random.nextInt(40) == 0) {
                return; // as if the site ignored it
            }
            if (message instanceof Request) {
                unanswered.add(message.hopByHopId());
            }
            noteOpening(message);
            link.send(message);
        }

        private void noteOpening(Message message) {
            if (message.commandCode() == HexMessages.CER && message instanceof Answer cea && cea.isSuccess()) {
                open = true;
                world.loop.schedule(Duration.ofNanos(1), () -> world.checkOneConnection(site, other().site));
            }
        }

        /** In order, as on TCP. */
        private void later(Runnable arrival) {
            long now = world.loop.nanoTime();
            lastArrival = Math.max(lastArrival, now + world.latency().toNanos());
            world.loop.schedule(Duration.ofNanos(lastArrival - now), () -> {
                if (!deaf && !ended) {
                    arrival.run();
                }
            });
        }

        void hangUp() {
            end();
            link.abort();
        }

        private void end() {
            ended = true;
            open = false;
            unanswered.clear();
        }

        @Override
        public void onClosed(String reason) {
            world.note(() -> site + " closes its connection with " + other().site, 0);
            end();
            other().later(other()::hangUp);
        }

        @Override
        public void onMalformed(InvalidMessageException fault) {
            throw new AssertionError(site + " sent a malformed message", fault);
        }
    }
}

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

/** One connection between two hosts, with what a network can do to it. It checks what crosses it. */
final class FaultyConnection {
    private final SimulatedNetwork network;
    private final End caller;
    private final End called;

    FaultyConnection(SimulatedNetwork network, NodeHost from, VirtualLink fromLink, NodeHost to, VirtualLink toLink) {
        this.network = network;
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
        end.lastArrival = Math.max(end.lastArrival, network.loop.nanoTime() + time.toNanos());
    }

    /** The host's process is gone without a word. */
    void forget(NodeHost host) {
        for (End end : List.of(caller, called)) {
            if (end.host == host) {
                blackOut();
                end.hangUp();
            }
        }
    }

    boolean isOpenAt(NodeHost host, NodeHost peer) {
        return Stream.of(caller, called).anyMatch(end -> end.open && end.host == host && end.other().host == peer);
    }

    boolean isOver() {
        return caller.ended && called.ended;
    }

    /** Requests that a host has got on a connection which it still has, and not answered. */
    int unanswered() {
        return caller.unanswered.size() + called.unanswered.size();
    }

    private End anyEnd() {
        return network.random.nextBoolean() ? caller : called;
    }

    /** Where the connection meets a host. */
    private final class End implements Link.Listener {
        final NodeHost host;
        final VirtualLink link;
        final Set<Integer> unanswered = new HashSet<>();
        boolean deaf;
        boolean open;
        boolean ended;
        long lastArrival;

        End(NodeHost host, VirtualLink link) {
            this.host = host;
            this.link = link;
            link.setListener(this);
        }

        End other() {
            return this == caller ? called : caller;
        }

        @Override
        public void onMessage(Message message) {
            network.note(
                    () -> host + " > " + other().host + " "
                            + message.toString().lines().findFirst().orElseThrow() + " "
                            + message.find(Avps.RESULT_CODE)
                                    .map(String::valueOf)
                                    .orElse(""),
                    message.endToEndId());
            if (message instanceof Answer) {
                network.check(
                        unanswered.remove(message.hopByHopId()), host + " answers only what it was asked, and once");
            }
            noteOpening(message);
            other().later(() -> other().deliver(message));
        }

        private void deliver(Message message) {
            if (message instanceof Request
                    && message.isProxiable()
                    && network.hasFaults()
                    && network.random.nextInt(40) == 0) {
                return; // as if the host ignored it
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
                network.loop.schedule(Duration.ofNanos(1), () -> network.checkOneConnection(host, other().host));
            }
        }

        /** In order, as on TCP. */
        private void later(Runnable arrival) {
            long now = network.loop.nanoTime();
            lastArrival = Math.max(lastArrival, now + network.latency().toNanos());
            network.loop.schedule(Duration.ofNanos(lastArrival - now), () -> {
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
            network.note(() -> host + " closes its connection with " + other().host, 0);
            end();
            other().later(other()::hangUp);
        }

        @Override
        public void onMalformed(InvalidMessageException fault) {
            throw new AssertionError(host + " sent a malformed message", fault);
        }
    }
}

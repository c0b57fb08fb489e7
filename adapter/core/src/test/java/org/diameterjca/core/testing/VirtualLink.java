package org.diameterjca.core.testing;

import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.function.Consumer;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Message;
import org.diameterjca.core.codec.FrameDecoder;
import org.diameterjca.core.transport.EventLoop;
import org.diameterjca.core.transport.Link;
import org.jspecify.annotations.Nullable;

/** One end of a connection in memory. Octets cross it in order, and pass through the real decoder. */
public class VirtualLink implements Link, FrameDecoder.Sink {
    /** What an end's user has done to it. */
    public enum Ending {
        NONE,
        CLOSED,
        ABORTED
    }

    private final Queue<Runnable> arrivals = new ArrayDeque<>();
    private final int maxMessageSize;
    private final FrameDecoder decoder;
    private EventLoop loop;
    private VirtualLink other = this;
    private @Nullable Listener listener;
    private Ending ending = Ending.NONE;
    private boolean ended;
    private Consumer<Runnable> mover = Runnable::run;

    public VirtualLink(EventLoop loop, int maxMessageSize) {
        this.loop = loop;
        this.maxMessageSize = maxMessageSize;
        this.decoder = new FrameDecoder(maxMessageSize, this);
    }

    void join(VirtualLink far) {
        other = far;
        far.other = this;
    }

    public Ending otherEnding() {
        return other.ending;
    }

    /** The other end takes that long to move to its peer's loop. */
    public void delayOthersMove(Duration time) {
        other.mover = arrived -> loop.schedule(time, arrived);
    }

    /** The step runs while the other end moves to its peer's loop, as another thread's might. */
    public void duringOthersMove(Runnable step) {
        other.mover = arrived -> {
            step.run();
            arrived.run();
        };
    }

    public void write(byte[] octets) {
        if (!ended) {
            other.arrive(() -> other.read(ByteBuffer.wrap(octets)));
        }
    }

    private void arrive(Runnable event) {
        arrivals.add(event);
        loop.execute(this::takeArrival);
    }

    /** The link may have moved since the event arrived. */
    private void takeArrival() {
        if (loop.isCurrent()) {
            arrivals.remove().run();
        } else {
            loop.execute(this::takeArrival);
        }
    }

    public void read(ByteBuffer input) {
        while (input.hasRemaining() && !ended) {
            decoder.decodeNext(input);
        }
    }

    @Override
    public EventLoop loop() {
        return loop;
    }

    @Override
    public void setListener(Listener newListener) {
        listener = newListener;
    }

    @Override
    public void moveTo(EventLoop target, Runnable arrived) {
        if (target == loop) {
            mover.accept(arrived);
        } else {
            loop = target;
            target.execute(arrived);
        }
    }

    @Override
    public void send(Message message) {
        write(message.encode());
    }

    @Override
    public void divert(@Nullable Consumer<ByteBuffer> reader) {
        decoder.divert(reader);
    }

    @Override
    public void sendOctets(byte[] message, boolean isAnswer) {
        write(message);
    }

    @Override
    public void keepAlive(Duration idle) {
        // It never fails in silence.
    }

    @Override
    public int maxSendLength() {
        return maxMessageSize;
    }

    @Override
    public void allowUnordered() {
        // Keeping the order is allowed too.
    }

    @Override
    public List<InetAddress> localAddresses() {
        return List.of(InetAddress.getLoopbackAddress());
    }

    @Override
    public InetAddress remoteAddress() {
        return InetAddress.getLoopbackAddress();
    }

    @Override
    public boolean isCongested() {
        return false;
    }

    @Override
    public Security security() {
        return Security.CLEAR;
    }

    @Override
    public void startTls(boolean client, @Nullable String host, Runnable secured) {
        throw new UnsupportedOperationException("TLS needs real sockets");
    }

    @Override
    public Optional<String> certificateProblem(String host) {
        return Optional.empty();
    }

    @Override
    public void close() {
        end(Ending.CLOSED, "the peer closed the connection");
    }

    @Override
    public void abort() {
        end(Ending.ABORTED, "Connection reset");
    }

    private void end(Ending how, String reason) {
        if (ending == Ending.NONE) {
            ending = how;
            ended = true;
            other.arrive(() -> other.onOtherEnded(reason));
        }
    }

    private void onOtherEnded(String reason) {
        if (!ended) {
            ended = true;
            listener().onClosed(reason);
        }
    }

    @Override
    public void onMessage(Message message) {
        listener().onMessage(message);
    }

    @Override
    public void onMalformed(InvalidMessageException fault) {
        listener().onMalformed(fault);
    }

    @Override
    public void onFramingLost(String reason) {
        abort();
        loop.execute(() -> listener().onClosed(reason));
    }

    private Listener listener() {
        return Objects.requireNonNull(listener);
    }

    @Override
    public String toString() {
        return "a virtual link";
    }
}

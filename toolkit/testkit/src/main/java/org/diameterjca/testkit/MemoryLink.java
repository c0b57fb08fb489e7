package org.diameterjca.testkit;

import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.diameterjca.api.Answer;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Message;
import org.diameterjca.core.codec.FrameDecoder;
import org.diameterjca.core.transport.EventLoop;
import org.diameterjca.core.transport.Link;
import org.jspecify.annotations.Nullable;

/** One end of a connection in memory. Messages cross it as octets, through the real decoder. */
final class MemoryLink implements Link, FrameDecoder.Sink {
    private final EventLoop loop;
    private final int maxMessageSize;
    private final FrameDecoder decoder;
    private MemoryLink other = this;
    private Link.@Nullable Listener listener;
    private volatile boolean ended;

    MemoryLink(EventLoop loop, int maxMessageSize) {
        this.loop = loop;
        this.maxMessageSize = maxMessageSize;
        this.decoder = new FrameDecoder(maxMessageSize, this);
    }

    void join(MemoryLink far) {
        other = far;
        far.other = this;
    }

    @Override
    public EventLoop loop() {
        return loop;
    }

    @Override
    public void setListener(Link.Listener next) {
        listener = next;
    }

    @Override
    public void moveTo(EventLoop same, Runnable arrived) {
        arrived.run();
    }

    @Override
    public void send(Message message) {
        sendOctets(message.encode(), message instanceof Answer);
    }

    @Override
    public void sendOctets(byte[] message, boolean isAnswer) {
        if (!ended) {
            loop.execute(() -> other.read(ByteBuffer.wrap(message)));
        }
    }

    private void read(ByteBuffer input) {
        while (input.hasRemaining() && !ended) {
            decoder.decodeNext(input);
        }
    }

    @Override
    public void divert(@Nullable Consumer<ByteBuffer> reader) {
        decoder.divert(reader);
    }

    @Override
    public void keepAlive(Duration idle) {
        // A link in memory never fails in silence.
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
    public Link.Security security() {
        return Link.Security.CLEAR;
    }

    @Override
    public void startTls(boolean client, @Nullable String host, Runnable secured) {
        fail("a TestNode has no TLS");
    }

    @Override
    public Optional<String> certificateProblem(String host) {
        return Optional.empty();
    }

    @Override
    public void close() {
        if (!ended) {
            ended = true;
            loop.execute(other::onOtherEnded);
        }
    }

    @Override
    public void abort() {
        close();
    }

    private void onOtherEnded() {
        if (!ended) {
            ended = true;
            listener().onClosed("the peer closed the connection");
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
        fail(reason);
    }

    private void fail(String reason) {
        close();
        loop.execute(() -> listener().onClosed(reason));
    }

    private Link.Listener listener() {
        return Objects.requireNonNull(listener);
    }

    @Override
    public String toString() {
        return "memory";
    }
}

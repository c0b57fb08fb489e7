package org.diameterjca.core.transport;

import io.netty.channel.Channel;
import io.netty.channel.ChannelException;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.ssl.NotSslRecordException;
import io.netty.util.ReferenceCountUtil;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Message;
import org.diameterjca.api.value.Address;
import org.diameterjca.core.codec.FrameDecoder;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.tls.TlsContext;
import org.jspecify.annotations.Nullable;

/** A {@link Link} on a connected Netty channel. */
final class NettyLink extends ChannelInboundHandlerAdapter implements Link, FrameDecoder.Sink {
    private static final Log LOG = new Log("transport");
    private static final Log TLS_LOG = new Log("tls");

    /** How long a peer that doesn't read can keep a closed link's socket. */
    private static final Duration LINGER = Duration.ofSeconds(5);

    private static final String CLEAR_TEXT = "it sent clear text instead of a TLS handshake";
    private static final String RESTARTED = "the peer has restarted its SCTP association";

    private final Channel channel;
    private final Transport transport;
    private final ConnectionLimit connections;
    private final FrameDecoder decoder;
    private final WriteQueue writeQueue;
    private final InetSocketAddress remote;
    private final @Nullable TlsContext tls;
    private final List<InetAddress> localAddresses;
    private final List<InetAddress> remoteAddresses;
    private final int maxSendLength;

    /** What was read while the link moved to another loop. */
    private final Queue<ByteBuffer> heldBack = new ArrayDeque<>(0);

    private volatile NettyEventLoop loop;
    private volatile boolean moving;
    private @Nullable Listener listener;
    private volatile @Nullable TlsLayer tlsLayer;
    private boolean ended;

    /** Gives an accepted channel a new link after its peer has restarted. */
    private @Nullable Consumer<NettyEventLoop> successor;

    private boolean superseded;

    NettyLink(Channel channel, Transport transport, NettyEventLoop loop, LinkSettings settings) throws IOException {
        if (!(channel.remoteAddress() instanceof InetSocketAddress address)) {
            throw new IOException("the peer closed the connection");
        }
        this.remote = address;
        this.tls = settings.tls();
        this.channel = channel;
        this.connections = settings.connections();
        this.transport = transport;
        this.loop = loop;
        this.decoder =
                new FrameDecoder(settings.maxMessageSize(), settings.firstMessages(), settings.laterMessages(), this);
        this.writeQueue =
                new WriteQueue(channel, transport, settings.writeBuffers().open(this::giveWay), this::updateReading);
        this.localAddresses = transport.localAddresses(channel);
        this.remoteAddresses = Stream.concat(
                        Stream.of(address.getAddress()), transport.remoteAddresses(channel).stream())
                .distinct()
                .toList();
        this.maxSendLength = Math.min(settings.maxMessageSize(), transport.maxSendLength(channel));
        channel.pipeline().addLast(this);
        channel.closeFuture().addListener(closed -> decoder.close());
    }

    void onRestart(Consumer<NettyEventLoop> newLink) {
        successor = newLink;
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
        connections.onAdmitted(channel);
        if (target.equals(loop)) {
            arrived.run();
            return;
        }
        NettyEventLoop next = (NettyEventLoop) target;
        moving = true;
        updateReading();
        channel.deregister().addListener(left -> {
            loop = next;
            next.netty().register(channel).addListener(joined -> next.execute(() -> arrive(arrived)));
        });
    }

    private void arrive(Runnable arrived) {
        moving = false;
        arrived.run();
        for (int i = heldBack.size(); i > 0; i--) {
            decode(heldBack.remove());
        }
        updateReading();
        if (!channel.isActive()) {
            end("the peer closed the connection");
        }
    }

    private void updateReading() {
        channel.config().setAutoRead(!moving && !writeQueue.isBackedUp());
    }

    /** From any thread. It closes below TLS, which would keep the octets while its last alert waits behind them. */
    void giveWay() {
        channel.pipeline()
                .fireExceptionCaught(new IOException(
                        "it is not reading its messages, and the memory for unsent messages is used up"));
        ChannelHandlerContext lowest = channel.pipeline().firstContext();
        if (lowest != null) {
            lowest.close();
        }
    }

    @Override
    public void send(Message message) {
        writeQueue.add(message);
    }

    @Override
    public void divert(@Nullable Consumer<ByteBuffer> reader) {
        decoder.divert(reader);
    }

    @Override
    public void sendOctets(byte[] message, boolean isAnswer) {
        writeQueue.addOctets(message, isAnswer);
    }

    @Override
    public void keepAlive(Duration idle) {
        try {
            transport.keepAlive(channel, idle);
        } catch (IOException e) {
            LOG.debug(this + " has no keep-alive: " + e);
        }
    }

    @Override
    public int maxSendLength() {
        return maxSendLength;
    }

    @Override
    public void allowUnordered() {
        writeQueue.allowUnordered();
    }

    @Override
    public List<InetAddress> localAddresses() {
        return localAddresses;
    }

    @Override
    public InetAddress remoteAddress() {
        return remote.getAddress();
    }

    @Override
    public List<InetAddress> remoteAddresses() {
        return remoteAddresses;
    }

    @Override
    public boolean isCongested() {
        return writeQueue.isCongested();
    }

    @Override
    public Security security() {
        if (tlsLayer != null) {
            return Security.TLS;
        }
        return tls != null && transport instanceof Tcp ? Security.UPGRADABLE : Security.CLEAR;
    }

    @Override
    public void startTls(boolean client, @Nullable String host, Runnable secured) {
        writeQueue.flush();
        if (!decoder.isBetweenMessages()) {
            failTls(CLEAR_TEXT);
        } else if (!ended) {
            TlsLayer layer = new TlsLayer(Objects.requireNonNull(tls), this, this::failTls);
            tlsLayer = layer;
            layer.start(channel.pipeline().context(this), client, host, () -> {
                if (!ended) {
                    secured.run();
                }
            });
        }
    }

    @Override
    public Optional<String> certificateProblem(String host) {
        return Optional.ofNullable(tlsLayer).flatMap(layer -> layer.nameProblem(host));
    }

    @Override
    public void close() {
        if (superseded) {
            return;
        }
        ended = true;
        writeQueue.flushAndClose();
        if (channel.isOpen()) {
            EventLoop.Timer linger = loop.schedule(LINGER, this::abort);
            channel.closeFuture().addListener(closed -> linger.cancel());
        }
    }

    @Override
    public void abort() {
        if (superseded) {
            return;
        }
        ended = true;
        writeQueue.flush();
        try {
            transport.prepareAbort(channel);
        } catch (IOException | ChannelException e) {
            LOG.debug(this + " is closed already: " + e);
        }
        channel.close();
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object read) {
        try {
            decode(transport.content(read).nioBuffer());
        } finally {
            ReferenceCountUtil.release(read);
        }
    }

    /**
     * A peer that has restarted has lost its Diameter connection, although its SCTP association lives on. If it called
     * us in the clear, its new CER follows at once, and an abort would make it wait for its Tc timer.
     */
    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (!transport.isRestart(event)) {
            context.fireUserEventTriggered(event);
        } else if (moving) {
            channel.close();
        } else if (successor == null || ended || tlsLayer != null) {
            fail(RESTARTED);
        } else {
            superseded = true;
            writeQueue.discard();
            decoder.close();
            context.pipeline().remove(this);
            channel.config().setAutoRead(true);
            end(RESTARTED);
            successor.accept(loop);
        }
    }

    private void decode(ByteBuffer input) {
        while (input.hasRemaining() && !ended) {
            if (moving) {
                heldBack.add(ByteBuffer.allocate(input.remaining()).put(input).flip());
            } else if (isHandshaking()) {
                failTls(CLEAR_TEXT); // it came with the CER or CEA, and must not pass for what TLS has protected
            } else {
                decoder.decodeNext(input);
            }
        }
    }

    private boolean isHandshaking() {
        TlsLayer layer = tlsLayer;
        return layer != null && !layer.isEstablished();
    }

    @Override
    public void onMessage(Message message) {
        Objects.requireNonNull(listener).onMessage(message);
    }

    @Override
    public void onMalformed(InvalidMessageException fault) {
        Objects.requireNonNull(listener).onMalformed(fault);
    }

    /** RFC 6733 section 2.1 asks for a reset. */
    @Override
    public void onFramingLost(String reason) {
        fail(reason);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable thrown) {
        Throwable cause = thrown.getCause() instanceof SSLException wrapped ? wrapped : thrown;
        if (!(cause instanceof IOException)) {
            LOG.warning("Unexpected failure on " + this, cause);
        }
        if (moving) {
            channel.close();
        } else if (cause instanceof SSLException) {
            failTls(
                    cause instanceof NotSslRecordException
                            ? CLEAR_TEXT
                            : NettyNetwork.describe(cause)); // its text quotes all that came
        } else {
            fail(NettyNetwork.describe(cause));
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        loop.execute(() -> {
            if (!moving) {
                end("the peer closed the connection" + (isHandshaking() ? " during the TLS handshake" : ""));
            }
        });
    }

    private void failTls(String reason) {
        if (!ended) {
            TLS_LOG.warning("TLS with " + this + " failed: " + reason);
        }
        fail("TLS failed: " + reason);
    }

    private void fail(String reason) {
        boolean news = !ended;
        abort();
        if (news) {
            // Later, because a failed write comes here from within the listener's own call.
            loop.execute(() -> Objects.requireNonNull(listener).onClosed(reason));
        }
    }

    private void end(String reason) {
        if (!ended) {
            ended = true;
            Objects.requireNonNull(listener).onClosed(reason);
        }
    }

    @Override
    public String toString() {
        List<String> host = List.of(Address.of(remote.getAddress()).toString());
        return new ListenAddress(transport.scheme().equals("sctp"), tlsLayer != null, host, remote.getPort())
                .toString();
    }
}

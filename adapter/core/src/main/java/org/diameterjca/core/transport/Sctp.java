package org.diameterjca.core.transport;

import com.sun.nio.sctp.AssociationChangeNotification;
import com.sun.nio.sctp.SctpChannel;
import com.sun.nio.sctp.SctpServerChannel;
import com.sun.nio.sctp.SctpStandardSocketOptions;
import com.sun.nio.sctp.SctpStandardSocketOptions.InitMaxStreams;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.sctp.SctpMessage;
import io.netty.channel.sctp.nio.NioSctpChannel;
import io.netty.channel.sctp.nio.NioSctpServerChannel;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.diameterjca.api.Message;

/** SCTP as RFC 6733 section 2.1.1 recommends: sent on stream 0, unordered once that is safe; received on any. */
class Sctp implements Transport {
    private static final int DIAMETER_PAYLOAD = 46;

    /** IANA has no payload protocol identifier for Diameter in TLS, or for a wire dialect. */
    static final int UNSPECIFIED_PAYLOAD = 0;

    private final InitMaxStreams streams;
    private final int maxMessageSize;

    /** Throws, an {@link UnsupportedOperationException} or a {@link LinkageError} too, where there is no SCTP. */
    Sctp(int streams, int maxMessageSize) throws IOException {
        SctpChannel.open().close();
        this.streams = InitMaxStreams.create(streams, streams);
        this.maxMessageSize = maxMessageSize;
    }

    @Override
    public String scheme() {
        return "sctp";
    }

    @Override
    public Channel newServerChannel() {
        Listening channel = new Listening();
        channel.config().setInitMaxStreams(streams);
        return channel;
    }

    @Override
    public Channel newChannel() {
        Association channel = new Association();
        channel.config().setInitMaxStreams(streams);
        return channel;
    }

    @Override
    public void configure(Channel channel) throws IOException {
        SctpChannel socket = ((Association) channel).socket();
        socket.setOption(SctpStandardSocketOptions.SCTP_NODELAY, true);
        // The parts of one message then come with nothing between them, so all streams can share one decoder.
        socket.setOption(SctpStandardSocketOptions.SCTP_FRAGMENT_INTERLEAVE, 0);
        if (maxSendLength(channel) < maxMessageSize) {
            socket.setOption(SctpStandardSocketOptions.SO_SNDBUF, maxMessageSize);
        }
    }

    @Override
    public void addAddress(Channel channel, InetAddress address) throws IOException {
        try {
            if (channel instanceof Listening listening) {
                listening.socket().bindAddress(address);
            } else {
                ((Association) channel).socket().bindAddress(address);
            }
        } catch (IOException | IllegalArgumentException | IllegalStateException e) {
            throw new IOException(
                    "can't add the address " + address.getHostAddress() + ": "
                            + Objects.requireNonNullElse(e.getMessage(), "it is given twice"),
                    e);
        }
    }

    /** The kernel keeps loopback addresses from a peer that is elsewhere, so the CER does too. */
    @Override
    public List<InetAddress> localAddresses(Channel channel) {
        Association association = (Association) channel;
        boolean overLoopback = association.allRemoteAddresses().stream()
                .anyMatch(remote -> remote.getAddress().isLoopbackAddress());
        return association.allLocalAddresses().stream()
                .map(InetSocketAddress::getAddress)
                .filter(address -> overLoopback || !address.isLoopbackAddress())
                .toList();
    }

    @Override
    public List<InetAddress> remoteAddresses(Channel channel) {
        return ((Association) channel)
                .allRemoteAddresses().stream()
                        .map(InetSocketAddress::getAddress)
                        .toList();
    }

    /** RFC 9260 section 5.2.4. */
    @Override
    public boolean isRestart(Object event) {
        return event instanceof AssociationChangeNotification change
                && change.event() == AssociationChangeNotification.AssocChangeEvent.RESTART;
    }

    /** The kernel takes no message that is larger than the socket's send buffer. */
    @Override
    public int maxSendLength(Channel channel) {
        return ((Association) channel).config().getSendBufferSize();
    }

    @Override
    public ByteBuf content(Object read) {
        return ((SctpMessage) read).content();
    }

    @Override
    public ChannelFuture write(Channel channel, List<Message> messages, boolean unordered) {
        ChannelFuture last = channel.newSucceededFuture();
        for (Message message : messages) {
            ByteBuf octets = channel.alloc().ioBuffer(message.length()).writeBytes(message.asByteBuffer());
            last = channel.write(new SctpMessage(DIAMETER_PAYLOAD, 0, unordered, octets));
        }
        return last;
    }

    @Override
    public ChannelFuture writeOctets(Channel channel, byte[] message) {
        return channel.write(new SctpMessage(UNSPECIFIED_PAYLOAD, 0, Unpooled.wrappedBuffer(message)));
    }

    @Override
    public void keepAlive(Channel channel, Duration idle) {
        // The kernel sends heartbeats anyway, and the JDK can't set their interval.
    }

    @Override
    public void prepareAbort(Channel channel) throws IOException {
        ((Association) channel).socket().setOption(SctpStandardSocketOptions.SO_LINGER, 0);
    }

    /** Opens up the JDK's socket, for the options that Netty doesn't pass on. */
    private static final class Association extends NioSctpChannel {
        Association() {}

        Association(Channel parent, SctpChannel socket) {
            super(parent, socket);
        }

        SctpChannel socket() {
            return javaChannel();
        }
    }

    private static final class Listening extends NioSctpServerChannel {
        SctpServerChannel socket() {
            return javaChannel();
        }

        @Override
        protected int doReadMessages(List<Object> accepted) throws IOException {
            SctpChannel socket = javaChannel().accept();
            if (socket == null) {
                return 0;
            }
            accepted.add(new Association(this, socket));
            return 1;
        }
    }
}

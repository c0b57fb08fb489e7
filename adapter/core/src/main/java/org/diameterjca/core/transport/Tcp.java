package org.diameterjca.core.transport;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketOption;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.NetworkChannel;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.diameterjca.api.Message;
import org.diameterjca.api.WireAccess;

final class Tcp implements Transport {
    @Override
    public String scheme() {
        return "tcp";
    }

    @Override
    public Channel newServerChannel() {
        return new NioServerSocketChannel();
    }

    @Override
    public Channel newChannel() {
        return new NioSocketChannel();
    }

    @Override
    public void configure(Channel channel) {
        channel.config().setOption(ChannelOption.TCP_NODELAY, true);
    }

    @Override
    public void addAddress(Channel channel, InetAddress address) throws IOException {
        throw new IOException("TCP has one local address");
    }

    @Override
    public List<InetAddress> localAddresses(Channel channel) {
        return channel.localAddress() instanceof InetSocketAddress local ? List.of(local.getAddress()) : List.of();
    }

    @Override
    public int maxSendLength(Channel channel) {
        return Integer.MAX_VALUE;
    }

    @Override
    public ByteBuf content(Object read) {
        return (ByteBuf) read;
    }

    @Override
    public ChannelFuture write(Channel channel, List<Message> messages, boolean unordered) {
        return channel.write(joined(channel, messages));
    }

    @Override
    public ChannelFuture writeOctets(Channel channel, byte[] message) {
        return channel.write(Unpooled.wrappedBuffer(message));
    }

    /** The timers are found by name, since a server may hide the module jdk.net. Three probes take as long again. */
    @Override
    public void keepAlive(Channel channel, Duration idle) throws IOException {
        int seconds = (int) Math.min(idle.toSeconds(), Short.MAX_VALUE);
        Map<String, Integer> timers =
                Map.of("TCP_KEEPIDLE", seconds, "TCP_KEEPINTERVAL", Math.max(1, seconds / 3), "TCP_KEEPCOUNT", 3);
        NetworkChannel socket =
                (NetworkChannel) ((NioSocketChannel) channel).unsafe().ch();
        socket.setOption(StandardSocketOptions.SO_KEEPALIVE, true);
        for (SocketOption<?> option : socket.supportedOptions()) {
            Integer value = timers.get(option.name());
            if (value != null) {
                set(socket, option, value);
            }
        }
    }

    private static <T> void set(NetworkChannel socket, SocketOption<T> option, Object value) throws IOException {
        socket.setOption(option, option.type().cast(value));
    }

    static ByteBuf joined(Channel channel, List<Message> messages) {
        int length = 0;
        for (Message message : messages) {
            length += message.length();
        }
        ByteBuf batch = channel.alloc().ioBuffer(length);
        ByteBuffer view = batch.nioBuffer(0, length);
        int at = view.position();
        for (Message message : messages) {
            WireAccess.copy(message, view, at);
            at += message.length();
        }
        return batch.writerIndex(length);
    }

    @Override
    public void prepareAbort(Channel channel) {
        channel.config().setOption(ChannelOption.SO_LINGER, 0);
    }
}

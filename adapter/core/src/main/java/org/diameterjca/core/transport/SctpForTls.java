package org.diameterjca.core.transport;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.channel.sctp.SctpMessage;
import java.io.IOException;
import java.util.List;
import org.diameterjca.api.Message;

/**
 * SCTP as a stream of octets for TLS (RFC 3436). Every pair of streams would need a handshake of its own, so the
 * association has one pair, and it is ordered (section 6.2).
 */
final class SctpForTls extends Sctp {

    SctpForTls(int maxMessageSize) throws IOException {
        super(1, maxMessageSize);
    }

    @Override
    public void configure(Channel channel) throws IOException {
        super.configure(channel);
        channel.pipeline().addLast(new Records());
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
        return channel.write(Tcp.joined(channel, messages));
    }

    @Override
    public ChannelFuture writeOctets(Channel channel, byte[] message) {
        return channel.write(Unpooled.wrappedBuffer(message));
    }

    private static final class Records extends ChannelDuplexHandler {
        @Override
        public void channelRead(ChannelHandlerContext context, Object read) {
            context.fireChannelRead(((SctpMessage) read).content());
        }

        @Override
        public void write(ChannelHandlerContext context, Object written, ChannelPromise promise) {
            ByteBuf records = (ByteBuf) written;
            if (records.isReadable()) {
                context.write(new SctpMessage(UNSPECIFIED_PAYLOAD, 0, records), promise);
            } else {
                records.release(); // SCTP has no empty message
                promise.trySuccess();
            }
        }
    }
}

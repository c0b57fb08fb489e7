package org.diameterjca.core.transport;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.diameterjca.core.support.Log;

/** Takes the connections of one listening channel, up to a number that all listeners share. */
final class Acceptor extends ChannelInboundHandlerAdapter {
    private static final Log LOG = new Log("transport");

    private final ConnectionLimit limit;
    private final Consumer<Channel> accepted;

    Acceptor(ConnectionLimit limit, Consumer<Channel> accepted) {
        this.limit = limit;
        this.accepted = accepted;
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object read) {
        Channel channel = (Channel) read;
        if (limit.tryAdd(channel)) {
            accepted.accept(channel);
        } else {
            LOG.warning("Refused a connection from " + channel.remoteAddress() + ": maxConnections is reached");
            channel.unsafe().closeForcibly();
        }
    }

    /** Usually the process is out of file descriptors; trying again at once would spin. */
    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        boolean madeRoom = limit.closeOldestUnadmitted();
        if (!madeRoom) {
            LOG.warning("Accepting no connections for a second: " + NettyNetwork.describe(cause));
        }
        Channel listening = context.channel();
        listening.config().setAutoRead(false);
        context.executor()
                .schedule(() -> listening.config().setAutoRead(true), madeRoom ? 1 : 1000, TimeUnit.MILLISECONDS);
    }
}

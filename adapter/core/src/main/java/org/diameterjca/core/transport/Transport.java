package org.diameterjca.core.transport;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import org.diameterjca.api.Message;

/** What differs between TCP and SCTP. */
interface Transport {
    String scheme();

    Channel newServerChannel();

    Channel newChannel();

    /** Sets the options of a new or accepted channel. */
    void configure(Channel channel) throws IOException;

    /** Adds a local address to a bound channel. */
    void addAddress(Channel channel, InetAddress address) throws IOException;

    List<InetAddress> localAddresses(Channel channel);

    /** The addresses of a multi-homed peer, or none for a transport that has only one. */
    default List<InetAddress> remoteAddresses(Channel channel) {
        return List.of();
    }

    /** Whether a channel's event says that the peer has restarted, and begun anew on the same channel. */
    default boolean isRestart(Object event) {
        return false;
    }

    int maxSendLength(Channel channel);

    /** The octets in what the channel read. */
    ByteBuf content(Object read);

    /** Writes at least one message, without flushing. Returns the last write. */
    ChannelFuture write(Channel channel, List<Message> messages, boolean unordered);

    /** Writes one message of another wire format, in order and without flushing. */
    ChannelFuture writeOctets(Channel channel, byte[] message);

    /** Lets the kernel probe an idle peer. */
    void keepAlive(Channel channel, Duration idle) throws IOException;

    /** Makes the next close a reset. */
    void prepareAbort(Channel channel) throws IOException;
}

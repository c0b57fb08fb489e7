package org.diameterjca.core.transport;

import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Message;
import org.jspecify.annotations.Nullable;

/** One transport connection. Except for {@link #send} and the getters, it is used on its loop only. */
public interface Link {
    /** Receives a link's events, on its loop. */
    interface Listener {
        void onMessage(Message message);

        /** The fault has at least the message's header. */
        void onMalformed(InvalidMessageException fault);

        /** The last event, unless this side closed the link. */
        void onClosed(String reason);
    }

    /** Whether a link has TLS. */
    enum Security {
        CLEAR,
        /** It is clear, but {@link Link#startTls} would work. */
        UPGRADABLE,
        TLS
    }

    EventLoop loop();

    void setListener(Listener listener);

    /** Holds events back, moves to the loop, runs {@code arrived} there, and goes on. */
    void moveTo(EventLoop target, Runnable arrived);

    /** Queues a message, from any thread. A closed link drops it. */
    void send(Message message);

    /**
     * For another wire format: the reader gets the octets in place of the decoder, until this is called with null.
     * It is called again while some remain.
     */
    void divert(@Nullable Consumer<ByteBuffer> reader);

    /** Queues one message of another wire format. */
    void sendOctets(byte[] message, boolean isAnswer);

    /** Lets the kernel probe the peer after that much silence. */
    void keepAlive(Duration idle);

    /** Whether the peer speaks a wire dialect, which this link translates. */
    default boolean isTranslated() {
        return false;
    }

    /** Nobody waits for the answer to that request any longer. */
    default void forget(int hopByHopId) {}

    /** The longest message that the transport can send. */
    int maxSendLength();

    /** From now on, messages may overtake each other (RFC 6733 section 2.1.1). */
    void allowUnordered();

    /** Every address that this side may send from. */
    List<InetAddress> localAddresses();

    InetAddress remoteAddress();

    /** Every address that the peer may send from. There is at least one. */
    default List<InetAddress> remoteAddresses() {
        return List.of(remoteAddress());
    }

    /** Whether much of what was sent is still waiting for the peer to read it. */
    boolean isCongested();

    Security security();

    /**
     * Sends what is queued, then starts the handshake. Nothing is delivered until {@code secured} has run. A failure,
     * or a certificate that doesn't name a given host, closes the link.
     */
    void startTls(boolean client, @Nullable String host, Runnable secured);

    /** Why the peer's certificate is not this host's; empty if it is, or if the link is clear. */
    Optional<String> certificateProblem(String host);

    /** Closes after sending what is queued. */
    void close();

    /** Closes at once, with a reset. */
    void abort();
}

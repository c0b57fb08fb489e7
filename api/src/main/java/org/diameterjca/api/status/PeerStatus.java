package org.diameterjca.api.status;

import java.time.Instant;
import java.util.Optional;

/** A snapshot of the state and counters of one Diameter peer. */
public interface PeerStatus {

    /** A summary of the peer states of RFC 6733 section 5.6 and the watchdog states of RFC 3539. */
    enum State {
        /** The peer is not connected. */
        CLOSED,
        /** The transport connection, the TLS handshake or the capabilities exchange is in progress. */
        CONNECTING,
        /** Requests can be sent to the peer and received from it. */
        OPEN,
        /** The peer has not answered the watchdog request, so no requests are routed to it. */
        SUSPECT,
        /**
         * The peer has reconnected after a failure. Its requests are served, but none are routed to it until three
         * watchdog exchanges have succeeded.
         */
        REOPENING,
        /** The peer will be disconnected as soon as the pending requests are answered. */
        CLOSING,
        /** An operator has disabled the peer. */
        DISABLED
    }

    /** Returns the peer's Origin-Host, in lower case. */
    String host();

    /** Returns the peer's state. */
    State state();

    /** Returns the time at which the peer entered this state. */
    Instant since();

    /**
     * Returns why the peer is closing, or why its last connection or connection attempt ended. It is empty while the
     * peer is connected.
     */
    Optional<String> reason();

    /** Returns the peer's Origin-Realm, or empty if the peer has not sent it yet. */
    Optional<String> realm();

    /** Returns the remote address of the connection, such as {@code tcp://192.0.2.1:3868}. */
    Optional<String> address();

    /**
     * Returns the number of requests received from the peer, excluding CER, DWR and DPR. For an unconfigured peer, the
     * count restarts at 0 with each connection.
     */
    long requestsReceived();

    /** Returns the number of requests sent to the peer, counted like {@link #requestsReceived}. */
    long requestsSent();

    /** Returns the number of requests sent to the peer that have not been answered yet. */
    int requestsPending();
}

package org.diameterjca.api.status;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * A snapshot of a node's peers, counters and queues, from {@link org.diameterjca.api.DiameterConnection#status}.
 * Counters start at 0 when the node starts.
 */
public interface NodeStatus {

    /** The direction of a request. A relayed request counts in both directions. */
    enum Direction {
        /** This node received the request from a peer or a RADIUS client. */
        INBOUND,
        /** This node sent the request to a peer. */
        OUTBOUND
    }

    /** The number of requests with one combination of command and result. CER, DWR and DPR are not counted. */
    interface AnswerCount {
        /** Stands for all values that are not counted separately. Peers could otherwise create unlimited counters. */
        int OTHER = -1;

        /** Returns the direction of the requests. */
        Direction direction();

        /** Returns the application id, or {@link #OTHER}. */
        long applicationId();

        /** Returns the command code, or {@link #OTHER}. */
        int commandCode();

        /** Returns the Result-Code or the Experimental-Result-Code, or {@link #OTHER}. */
        int result();

        /** Returns the number of requests. */
        long count();
    }

    /** The queue of requests that are waiting for one message-driven bean. */
    interface BeanQueue {
        /** Returns the name of the bean's class. */
        String bean();

        /** Returns the number of requests that are waiting. */
        int size();

        /** Returns the maximum number of waiting requests, which is the bean's {@code queueSize}. */
        int capacity();
    }

    /** Returns this node's Origin-Host, in lower case. */
    String originHost();

    /**
     * Returns true if the node is listening and has an application to advertise, or if it has an open peer. It is false
     * during shutdown.
     */
    boolean isReady();

    /** Returns the configured peers, the disabled peers, and all other connected peers, sorted by host. */
    List<PeerStatus> peers();

    /**
     * Returns the unconfigured peers that disconnected in the last 24 hours and have not reconnected, each with the
     * time and the reason. The list has the most recent 1,000, sorted by host. None of them is in {@link #peers}.
     */
    default List<PeerStatus> departedPeers() {
        return List.of();
    }

    /** Returns the RADIUS clients and then the home servers, in the order in which they are configured. */
    default List<RadiusPeerStatus> radiusPeers() {
        return List.of();
    }

    /**
     * Returns the senders whose CERs or RADIUS packets were rejected in the last 24 hours, newest first. The list has
     * at most 1,000 entries.
     */
    default List<Refusal> refusals() {
        return List.of();
    }

    /** Returns a count for each combination of direction, command and result that has occurred. */
    List<AnswerCount> answers();

    /**
     * Returns a percentile of the time from request to answer, over approximately the last minute. The value is at most
     * 7% too high. It is empty if there were no requests.
     *
     * @throws IllegalArgumentException unless the percentile is from 0 to 100
     */
    Optional<Duration> latency(Direction direction, double percentile);

    /** Returns the queue of each deployed bean, sorted by name. */
    List<BeanQueue> queues();

    /** Returns the number of server sessions, including unfinished logins, or empty if the store cannot count them. */
    OptionalLong sessions();

    /** Returns the number of session end events that some {@code @OnSessionEnd} method has not yet committed. */
    default long undeliveredSessionEnds() {
        return 0;
    }

    /** Returns the number of dropped messages and connections for each cause. The manual lists the causes. */
    Map<String, Long> drops();

    /**
     * Returns the number of errors that were repaired in received messages, for each kind. The manual lists the kinds.
     */
    default Map<String, Long> repairs() {
        return Map.of();
    }

    /** Returns how long after the original request a retransmission can currently be detected as a duplicate. */
    Duration duplicateWindow();

    /** Returns the number of accounting records that are waiting in the spool. */
    long spooledRecords();

    /** Returns the number of records that remain in the spool because the server rejected them permanently. */
    long refusedRecords();
}

package org.diameterjca.api.status;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** A node at one moment. Counts run from its start. */
public interface NodeStatus {

    /** Which way a request went. One that is relayed goes both ways. */
    enum Direction {
        /** It came to this node, from a peer or a RADIUS client. */
        INBOUND,
        /** This node sent it to a peer. */
        OUTBOUND
    }

    /** How many requests had one command and one result. CER, DWR and DPR are not counted. */
    interface AnswerCount {
        /** In place of the numbers that are not counted apart, since peers could send any amount of them. */
        int OTHER = -1;

        /** Which way the requests went. */
        Direction direction();

        /** Their application, or {@link #OTHER}. */
        long applicationId();

        /** Their command, or {@link #OTHER}. */
        int commandCode();

        /** The Result-Code, or else the Experimental-Result-Code; or {@link #OTHER}. */
        int result();

        /** How many there were. */
        long count();
    }

    /** The requests that wait for one message-driven bean. */
    interface BeanQueue {
        /** The name of the bean's class. */
        String bean();

        /** How many wait now. */
        int size();

        /** How many can wait: the bean's {@code queueSize}. */
        int capacity();
    }

    /** This node's name, in lower case. */
    String originHost();

    /** Whether it listens and has an application to offer, or has an open peer. It is false while stopping. */
    boolean isReady();

    /** The configured peers, the disabled ones, and the others while they are connected, in order of host. */
    List<PeerStatus> peers();

    /**
     * The unconfigured peers whose connection has ended in the last 24 hours and that have not come back, each with
     * when and why. These are the last 1,000, in order of host. None of them is in {@link #peers}.
     */
    default List<PeerStatus> departedPeers() {
        return List.of();
    }

    /** The RADIUS clients and then the home servers, in the order of the settings. */
    default List<RadiusPeerStatus> radiusPeers() {
        return List.of();
    }

    /** The last 1,000 senders that were turned away in the last 24 hours, the newest first. */
    default List<Refusal> refusals() {
        return List.of();
    }

    /** A count for each combination of direction, command and result that has occurred. */
    List<AnswerCount> answers();

    /**
     * The time from request to answer that this percentage of about the last minute's requests kept within. It is
     * at most 7% too high, and empty if there was no request.
     *
     * @throws IllegalArgumentException unless the percentile is from 0 to 100
     */
    Optional<Duration> latency(Direction direction, double percentile);

    /** The queue of each deployed bean, in order of name. */
    List<BeanQueue> queues();

    /** The sessions that this node keeps as a server, with unfinished logins. Empty if their store can't tell. */
    OptionalLong sessions();

    /** The ends of sessions that some {@code @OnSessionEnd} method has yet to commit. */
    default long undeliveredSessionEnds() {
        return 0;
    }

    /** How many messages and connections were given up, by the manual's names for the causes. */
    Map<String, Long> drops();

    /** How many faults were repaired in messages that the node then served, by the manual's names for them. */
    default Map<String, Long> repairs() {
        return Map.of();
    }

    /** How late a repeated request can come now, and still be known. */
    Duration duplicateWindow();

    /** The accounting records that wait in the spool. */
    long spooledRecords();

    /** The records that stay in the spool because their server has refused them for good. */
    long refusedRecords();
}

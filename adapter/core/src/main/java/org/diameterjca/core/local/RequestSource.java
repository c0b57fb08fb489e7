package org.diameterjca.core.local;

import org.diameterjca.api.Answer;
import org.diameterjca.core.peer.config.PeerPolicy;
import org.diameterjca.core.transport.EventLoop;

/** The source of an inbound request, to which its answer is sent: a peer's connection, or a part of this node. */
public interface RequestSource {
    /** A peer's host in lower case, or whatever names another source in the log. */
    String name();

    /** False for a source within this node, such as a gateway. */
    boolean isPeer();

    /** Sources with one key have one share of a queue, and one limit on sessions. */
    default String shareKey() {
        return name();
    }

    /** Whether no answer can reach it any more. Any thread may ask. */
    default boolean isGone() {
        return false;
    }

    /** False if one more request, at that time of its loop, is over its rate limit. */
    default boolean takeRateToken(long now) {
        return true;
    }

    PeerPolicy policy();

    EventLoop loop();

    int maxAnswerLength();

    /** Takes the one answer to a request, on any thread. */
    void finish(Answer answer);
}

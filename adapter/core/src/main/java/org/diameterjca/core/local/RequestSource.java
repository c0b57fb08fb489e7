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

    PeerPolicy policy();

    EventLoop loop();

    int maxAnswerLength();

    /** Takes the one answer to a request, on any thread. */
    void finish(Answer answer);
}

package org.diameterjca.core.testing;

import org.diameterjca.api.Answer;
import org.diameterjca.api.Message;
import org.diameterjca.core.transport.EventLoop;

/** A link with no other end, which only counts the successful answers that are sent on it. */
public final class CountingLink extends VirtualLink {
    private int successes;

    public CountingLink(EventLoop loop) {
        super(loop, ScriptedPeer.ANY_SIZE);
    }

    @Override
    public void send(Message message) {
        successes += message instanceof Answer answer && answer.isSuccess() ? 1 : 0;
    }

    public int successes() {
        return successes;
    }
}

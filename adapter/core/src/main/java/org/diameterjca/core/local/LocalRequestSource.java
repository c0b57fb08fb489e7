package org.diameterjca.core.local;

import java.util.concurrent.CompletableFuture;
import org.diameterjca.api.Answer;
import org.diameterjca.core.peer.config.PeerPolicy;
import org.diameterjca.core.transport.EventLoop;

/** The source of requests that arise within this node, such as a gateway's. */
public record LocalRequestSource(String name, EventLoop loop, int maxAnswerLength, CompletableFuture<Answer> answer)
        implements RequestSource {
    @Override
    public boolean isPeer() {
        return false;
    }

    @Override
    public PeerPolicy policy() {
        return PeerPolicy.UNRESTRICTED;
    }

    @Override
    public void finish(Answer result) {
        answer.complete(result);
    }
}

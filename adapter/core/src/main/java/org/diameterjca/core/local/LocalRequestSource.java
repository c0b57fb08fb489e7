package org.diameterjca.core.local;

import java.util.concurrent.CompletableFuture;
import org.diameterjca.api.Answer;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.peer.config.PeerPolicy;
import org.diameterjca.core.transport.EventLoop;
import org.diameterjca.core.transport.TransportSettings;

/** The source of one request that arises within this node, such as a gateway's. */
public record LocalRequestSource(
        String name,
        String shareKey,
        PeerPolicy policy,
        EventLoop loop,
        int maxAnswerLength,
        CompletableFuture<Answer> answer)
        implements RequestSource {
    public LocalRequestSource(String name, String shareKey, PeerPolicy policy, EventLoop loop, NodeConfig config) {
        this(name, shareKey, policy, loop, config.get(TransportSettings.MAX_MESSAGE_SIZE), new CompletableFuture<>());
    }

    public static LocalRequestSource unlimited(String name, EventLoop loop, NodeConfig config) {
        return new LocalRequestSource(name, name, PeerPolicy.UNRESTRICTED, loop, config);
    }

    @Override
    public boolean isPeer() {
        return false;
    }

    @Override
    public void finish(Answer result) {
        answer.complete(result);
    }
}

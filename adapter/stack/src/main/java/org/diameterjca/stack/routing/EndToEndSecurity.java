package org.diameterjca.stack.routing;

import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Request;
import org.diameterjca.stack.peer.InboundTransaction;
import org.jspecify.annotations.Nullable;

/** End-to-end security (RFC 3588 section 2.9) as routing sees it. No method may block. */
public interface EndToEndSecurity {
    /** A request as it is to travel, and the way to read its answer. */
    interface Protected {
        Request request();

        /** The result fails with a {@link DiameterException}, and completes on any thread. */
        CompletableFuture<Answer> open(Answer answer);
    }

    /** Answers a peer's request, or hands what it holds to the router, on the peer's loop. */
    void admit(InboundTransaction transaction, Consumer<InboundTransaction> router);

    /**
     * Null if the request goes as it is. The result fails with a {@link DiameterException}, on any thread.
     *
     * @param source null for this node's own request
     */
    @Nullable
    CompletableFuture<Protected> protect(Request request, @Nullable InboundTransaction source);
}

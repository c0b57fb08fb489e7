package org.diameterjca.api;

import java.util.Optional;
import java.util.concurrent.CompletionStage;

/**
 * Forwards a request for a bean that acts as a proxy agent (RFC 6733 section 2.8.2). An {@link OnRequest} method with
 * this as its second parameter receives the requests of routes whose action is {@code proxy}, and no requests that are
 * addressed to this node.
 *
 * <p>The method either rejects the request itself, or forwards it and returns the server's answer, which it may modify.
 * It cannot change the Result-Code of a failure from the server. If it turns a success into a failure, the adapter
 * terminates the session at the server.
 */
public interface Transit {
    /**
     * Forwards the request, which may have been modified. If no server answers, the stage completes normally with an
     * error answer from this node, such as 3002 (DIAMETER_UNABLE_TO_DELIVER). The stage completes on a thread of the
     * application server.
     */
    CompletionStage<Answer> forward(Request request);

    /**
     * Like {@link #forward(Request)}, and also sends the given state in a Proxy-Info AVP. The client never sees the
     * state, but every later node on the path can read and change it.
     */
    CompletionStage<Answer> forward(Request request, byte[] state);

    /** Returns the state from {@link #forward(Request, byte[])} that came back in this answer. */
    Optional<byte[]> stateIn(Answer answer);
}

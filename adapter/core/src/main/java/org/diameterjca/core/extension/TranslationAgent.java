package org.diameterjca.core.extension;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.routing.outbound.OutboundStage;

/** A translation agent (RFC 6733 section 2.8.4): a source of requests, and a kind of route. No method may block. */
public interface TranslationAgent extends Extension, OutboundStage {
    /** The name of the other protocol, for the log. */
    String protocol();

    /** Opens its ports, and returns them with their real numbers. */
    List<?> listen() throws IOException;

    /** The applications that its clients' requests become, which the node must advertise. */
    List<Application> applications();

    /** Whether the lower-case host is the name that a client of the other protocol has in Diameter. */
    boolean speaksFor(String host);

    /** Takes on the node's reloaded configuration. */
    void reconfigure();

    /** Takes no more requests. Completes when those under way have ended, or shutdownTimeout is over. */
    CompletableFuture<?> stop();
}

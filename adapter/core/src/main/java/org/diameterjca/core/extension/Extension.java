package org.diameterjca.core.extension;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * A running extension. It takes part in a node by also implementing any of these:
 *
 * <ul>
 *   <li>{@link org.diameterjca.core.pipeline.Stage}, for inbound requests after their authorization;
 *   <li>{@link org.diameterjca.core.routing.outbound.OutboundStage}, for outbound requests;
 *   <li>{@link org.diameterjca.core.peer.CapabilitiesExtension}, for AVPs in CER and CEA;
 *   <li>{@link org.diameterjca.core.peer.WireDialect}, for another wire format;
 *   <li>{@link TranslationAgent}, for another protocol.
 * </ul>
 */
public interface Extension {
    /** A plugin that has an extension. Their stages run in the order of the plugins. */
    interface Factory {
        /** Null if the settings don't turn it on. */
        @Nullable
        Extension newExtension(NodeContext node) throws IOException;
    }
}

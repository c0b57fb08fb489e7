package org.diameterjca.runtime.client;

import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Request;
import org.diameterjca.api.Transit;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.routing.inbound.ProxyTransaction;
import org.diameterjca.runtime.CallbackExecutor;
import org.diameterjca.runtime.NodeRuntime;

/** A request in transit as its bean holds it. */
public final class TransitHandle implements Transit {
    private final CallbackExecutor callbacks;
    private final ProxyTransaction transit;

    public TransitHandle(NodeRuntime runtime, InboundTransaction transaction) {
        this.callbacks = runtime.callbacks();
        this.transit = runtime.node().transit(transaction);
    }

    @Override
    public CompletionStage<Answer> forward(Request request) {
        return callbacks.offLoop(transit.forward(request));
    }

    @Override
    public CompletionStage<Answer> forward(Request request, byte[] state) {
        return callbacks.offLoop(transit.forward(request, state));
    }

    @Override
    public Optional<byte[]> stateIn(Answer answer) {
        return transit.stateIn(answer);
    }

    public void answer(Answer answer) {
        transit.answer(answer);
    }
}

package org.diameterjca.connector;

import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Request;
import org.diameterjca.api.Transit;
import org.diameterjca.stack.peer.InboundTransaction;

/** A request in transit as its bean holds it. */
final class TransitHandle implements Transit {
    private final CallbackExecutor callbacks;
    private final org.diameterjca.stack.routing.ProxyTransaction transit;

    TransitHandle(AdapterRuntime runtime, InboundTransaction transaction) {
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

    void answer(Answer answer) {
        transit.answer(answer);
    }
}

package org.diameterjca.core;

import java.util.List;
import java.util.function.BiConsumer;
import org.diameterjca.api.Answer;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.monitoring.Monitoring;
import org.diameterjca.api.monitoring.RequestTracer;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.local.LocalNode;
import org.diameterjca.core.routing.outbound.OutboundRequest;
import org.diameterjca.core.routing.outbound.OutboundStage;
import org.diameterjca.core.routing.outbound.Outcome;

/** Tells an application's {@link RequestTracer} of each request that it sends. It is the first outbound stage. */
record SendTracing(LocalNode local) implements OutboundStage {
    @Override
    public void send(OutboundRequest outbound, Outcome outcome, BiConsumer<OutboundRequest, Outcome> next) {
        RequestTracer tracer = outbound.source() == null
                ? Monitoring.tracerOf(Thread.currentThread().getContextClassLoader())
                : null;
        if (tracer == null) {
            next.accept(outbound, outcome);
            return;
        }
        RequestTracer.Span span =
                tracer.onSend(local.config().dictionary().nameOf(outbound.request()), outbound.request());
        span.leaveThread();
        next.accept(outbound, new Traced(span, outcome));
    }

    private record Traced(RequestTracer.Span span, Outcome outcome) implements Outcome {
        @Override
        public void onAnswer(Answer answer) {
            try {
                span.end(List.of(answer));
            } finally {
                outcome.onAnswer(answer);
            }
        }

        @Override
        public void onFailure(DiameterException failure, ResultCode result) {
            try {
                span.fail(failure);
            } finally {
                outcome.onFailure(failure, result);
            }
        }
    }
}

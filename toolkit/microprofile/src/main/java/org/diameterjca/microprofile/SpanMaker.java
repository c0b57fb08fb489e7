package org.diameterjca.microprofile;

import io.opentelemetry.api.trace.SpanBuilder;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.context.Scope;
import java.util.List;
import java.util.Map;
import org.diameterjca.api.Answer;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.monitoring.RequestTracer;

/**
 * Makes OpenTelemetry's spans. They have only the AVPs that are listed here, and of a failure only its class, because
 * any other AVP and any exception's text could hold a secret.
 */
record SpanMaker(Tracer tracer) implements RequestTracer {
    private static final int MAX_TEXT = 256;
    private static final Map<String, AvpDefinition<String>> AVPS = Map.of(
            "diameter.session_id",
            Avps.SESSION_ID,
            "diameter.origin_host",
            Avps.ORIGIN_HOST,
            "diameter.destination_realm",
            Avps.DESTINATION_REALM);

    @Override
    @SuppressWarnings("MustBeClosedChecker") // leaveThread closes the scope
    public RequestTracer.Span onDelivery(String command, List<Request> requests) {
        io.opentelemetry.api.trace.Span span = describe(command, requests)
                .setSpanKind(SpanKind.SERVER)
                .setNoParent()
                .startSpan();
        return new Current(span, span.makeCurrent());
    }

    @Override
    public RequestTracer.Span onSend(String command, Request request) {
        return new Current(
                describe(command, List.of(request)).setSpanKind(SpanKind.CLIENT).startSpan(), Scope.noop());
    }

    private SpanBuilder describe(String command, List<Request> requests) {
        Request first = requests.get(0);
        SpanBuilder span = tracer.spanBuilder(command)
                .setAttribute("diameter.application_id", first.applicationId())
                .setAttribute("diameter.command_code", first.commandCode());
        if (requests.size() > 1) {
            return span.setAttribute("diameter.batch_size", requests.size());
        }
        AVPS.forEach((name, avp) -> first.find(avp)
                .ifPresent(text -> span.setAttribute(name, text.substring(0, Math.min(MAX_TEXT, text.length())))));
        return span;
    }

    private record Current(io.opentelemetry.api.trace.Span span, Scope scope) implements RequestTracer.Span {
        @Override
        public void leaveThread() {
            scope.close();
        }

        /** A refused user is no fault of the system, so only protocol errors and permanent failures count as errors. */
        @Override
        public void end(List<Answer> answers) {
            List<Integer> results =
                    answers.stream().map(Answer::resultNumber).distinct().toList();
            if (results.size() == 1) {
                span.setAttribute("diameter.result_code", results.get(0));
            }
            if (results.isEmpty() || results.stream().anyMatch(result -> result / 1000 == 3 || result / 1000 == 5)) {
                span.setStatus(StatusCode.ERROR);
            }
            span.end();
        }

        @Override
        public void fail(Throwable failure) {
            span.setAttribute("error.type", failure.getClass().getName())
                    .setStatus(StatusCode.ERROR)
                    .end();
        }
    }
}

package org.diameterjca.runtime.dispatch;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Request;
import org.diameterjca.api.monitoring.Monitoring;
import org.diameterjca.api.monitoring.RequestTracer;
import org.diameterjca.core.support.Futures;
import org.jspecify.annotations.Nullable;

/** Puts each delivery of requests into a span, while the bean's application has a {@link RequestTracer}. */
public record TracedEndpoint(Endpoint endpoint, Class<?> bean, Dictionary dictionary) implements Endpoint {
    public static Endpoint.Factory factory(Endpoint.Factory endpoints, Dictionary dictionary) {
        return new Endpoint.Factory() {
            @Override
            public Class<?> beanClass() {
                return endpoints.beanClass();
            }

            @Override
            public Endpoint newEndpoint() {
                return new TracedEndpoint(endpoints.newEndpoint(), beanClass(), dictionary);
            }
        };
    }

    @Override
    public @Nullable Object call(Method method, Endpoint.Outcome outcome, @Nullable Object... arguments)
            throws ReflectiveOperationException, Endpoint.HostException {
        RequestTracer tracer = Monitoring.tracerOf(bean.getClassLoader());
        List<Request> requests = tracer == null ? List.of() : allOf(Request.class, arguments[0]);
        if (tracer == null || requests.isEmpty()) {
            return endpoint.call(method, outcome, arguments);
        }
        RequestTracer.Span span = tracer.onDelivery(dictionary.nameOf(requests.get(0)), requests);
        Object result;
        try {
            result = endpoint.call(method, outcome, arguments);
        } catch (ReflectiveOperationException | Endpoint.HostException | RuntimeException | Error e) {
            span.leaveThread();
            span.fail(e instanceof InvocationTargetException ? Objects.requireNonNullElse(e.getCause(), e) : e);
            throw e;
        }
        span.leaveThread();
        if (result instanceof CompletionStage<?> stage) {
            stage.whenComplete((value, failure) -> end(span, value, Futures.cause(failure)));
        } else {
            end(span, result, null);
        }
        return result;
    }

    private static void end(RequestTracer.Span span, @Nullable Object result, @Nullable Throwable failure) {
        if (failure != null) {
            span.fail(failure);
        } else {
            span.end(allOf(Answer.class, result));
        }
    }

    private static <T> List<T> allOf(Class<T> type, @Nullable Object oneOrList) {
        Stream<?> all = oneOrList instanceof List<?> list ? list.stream() : Stream.ofNullable(oneOrList);
        return all.filter(type::isInstance).map(type::cast).toList();
    }

    @Override
    public void release() {
        endpoint.release();
    }
}

package org.diameterjca.runtime.dispatch;

import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.diameterjca.api.Answer;
import org.diameterjca.api.OnPeerChange;
import org.diameterjca.api.OnSessionEnd;
import org.diameterjca.core.application.Applications;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.support.Log;

/** Handlers that never block. They run on the event loops, and so need no queue and no workers. */
public final class InlineHandlers {
    private static final Log LOG = new Log("delivery");

    private InlineHandlers() {}

    /** Throws an {@link IllegalArgumentException} that names all that is wrong with the object. */
    public static List<HandlerBinding> of(Object bean, HandlerSelection selection, Applications rules) {
        List<String> problems = new ArrayList<>();
        List<HandlerBinding> bindings = new ArrayList<>();
        for (HandlerMethod handler : HandlerMethod.allOf(bean.getClass(), rules, problems)) {
            if (handler.isProxy()
                    || !Answer.class.isAssignableFrom(handler.method().getReturnType())) {
                problems.add(handler + " runs on an I/O thread, so it must take one request and return its answer");
            }
            handler.method().trySetAccessible();
            Consumer<InboundTransaction> call = transaction -> call(bean, handler, transaction, rules);
            try {
                bindings.addAll(handler.bindings(selection, transaction -> transaction.deliverTo(call)));
            } catch (IllegalArgumentException e) {
                problems.add(handler + " " + e.getMessage());
            }
        }
        for (Class<? extends Annotation> event : List.of(OnSessionEnd.class, OnPeerChange.class)) {
            BeanMethods.annotated(
                    bean.getClass(),
                    event,
                    problems,
                    (method, name) -> problems.add(name + " gets events, so it needs a handler that may block"));
        }
        if (problems.isEmpty() && bindings.isEmpty()) {
            problems.add(bean.getClass().getName() + " has no method with @OnRequest");
        }
        if (!problems.isEmpty()) {
            throw new IllegalArgumentException(String.join("; ", problems));
        }
        return bindings;
    }

    private static void call(Object bean, HandlerMethod handler, InboundTransaction transaction, Applications rules) {
        Object result = null;
        try {
            result = handler.method().invoke(bean, handler.arguments(transaction.request(), transaction.session()));
        } catch (ReflectiveOperationException e) {
            LOG.warning(handler + " failed", Objects.requireNonNullElse(e.getCause(), e));
        }
        if (result instanceof Answer answer) {
            transaction.answer(answer, handler);
        } else {
            transaction.refuse(
                    rules.resultPolicy(transaction.request()).failureResult(), "The application gave no answer");
        }
    }
}

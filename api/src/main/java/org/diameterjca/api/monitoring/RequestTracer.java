package org.diameterjca.api.monitoring;

import java.util.List;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Request;

/**
 * Creates a tracing span for each call of an application's request handlers, and for each request that the application
 * sends. Register it with {@link Monitoring#addTracer}. An implementation must be thread-safe and must not block. The
 * messages contain passwords and keys, which it must not record.
 */
public interface RequestTracer {
    /** One handler call or outgoing request that is in progress. */
    interface Span {
        /**
         * Called on the thread that started the span, when the handler has returned or the request has been submitted.
         */
        void leaveThread();

        /** Called with one answer for each request, after {@link #leaveThread} and on any thread. */
        void end(List<Answer> answers);

        /** Called instead of {@link #end} if there is no answer. */
        void fail(Throwable failure);
    }

    /** Called on the thread that is about to call a handler with these requests of the named command. */
    Span onDelivery(String command, List<Request> requests);

    /** Called on the thread that sends this request of the named command. */
    Span onSend(String command, Request request);
}

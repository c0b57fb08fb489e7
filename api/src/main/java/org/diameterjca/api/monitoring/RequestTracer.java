package org.diameterjca.api.monitoring;

import java.util.List;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Request;

/**
 * Makes a span of each delivery to an application's handlers, and of each request that the application sends. Any
 * thread may call it, and it must not block. The messages have their secrets, which it must not record.
 */
public interface RequestTracer {
    /** One delivery or send in progress. */
    interface Span {
        /** The handler has returned, or the request is on its way. It is called on the thread that began the span. */
        void leaveThread();

        /** The answers, one for each request. It is called after {@link #leaveThread}, on any thread. */
        void end(List<Answer> answers);

        /** In place of {@link #end}, if there is no answer. */
        void fail(Throwable failure);
    }

    /** Called on the thread that is about to call a handler with these requests of the named command. */
    Span onDelivery(String command, List<Request> requests);

    /** Called on the thread that sends this request of the named command. */
    Span onSend(String command, Request request);
}

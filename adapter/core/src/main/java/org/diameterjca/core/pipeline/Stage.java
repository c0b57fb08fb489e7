package org.diameterjca.core.pipeline;

import org.diameterjca.api.Answer;
import org.jspecify.annotations.Nullable;

/**
 * One step on the way of an inbound request. The answer passes every stage that the request has passed, in reverse
 * order, whoever makes it. A stage keeps what it needs for the answer by {@link InboundTransaction#attach}.
 */
public interface Stage {
    /**
     * Returns true to pass the request on. A stage that returns false must answer it, or {@linkplain
     * InboundTransaction#resume() resume} it later. An {@link InvalidMessageException} becomes the error answer.
     */
    boolean onRequest(InboundTransaction transaction);

    /**
     * Returns the answer to pass on, and must not throw. A stage on the event loop may return null, and {@linkplain
     * InboundTransaction#resume(Answer) resume} later.
     */
    default @Nullable Answer onAnswer(InboundTransaction transaction, Answer answer) {
        return answer;
    }

    /** True for the stages after admission, which run on the handler's thread. All others run on the event loop. */
    default boolean mayBlock() {
        return false;
    }
}

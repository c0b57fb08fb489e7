package org.diameterjca.core.routing.outbound;

import org.diameterjca.api.Answer;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.NoRouteException;
import org.diameterjca.api.OverloadException;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.support.Futures;
import org.jspecify.annotations.Nullable;

/** Receives the end of an outbound request, exactly once and on any thread. */
public interface Outcome {
    void onAnswer(Answer answer);

    /** The result is what an agent answers in the server's place. */
    void onFailure(DiameterException failure, ResultCode result);

    /** Takes the end of a future. It has an answer unless it has failed. */
    default void complete(@Nullable Answer answer, @Nullable Throwable failure) {
        if (answer != null) {
            onAnswer(answer);
            return;
        }
        DiameterException cause = Futures.cause(failure) instanceof DiameterException known
                ? known
                : new NoRouteException("The request could not be sent: " + Futures.cause(failure));
        onFailure(cause, cause instanceof OverloadException ? ResultCode.TOO_BUSY : ResultCode.UNABLE_TO_DELIVER);
    }
}

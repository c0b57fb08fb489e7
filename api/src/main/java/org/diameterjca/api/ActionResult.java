package org.diameterjca.api;

import java.util.Optional;

/**
 * The result of {@link DiameterConnection#disconnect} or {@link DiameterConnection#change}.
 *
 * @param status whether the NAS has carried out the request
 * @param reason the Result-Code and Error-Message from the NAS, or the reason why it has not answered
 * @param answer the answer from the NAS, which is empty while the request is pending
 */
public record ActionResult(Status status, String reason, Optional<Answer> answer) {
    /** Whether the NAS has carried out the request. */
    public enum Status {
        /** The NAS has carried out the request. A disconnect is also done if the NAS does not know the session. */
        DONE,
        /** The NAS has rejected the request. The session continues unchanged, unless the NAS does not know it. */
        REFUSED,
        /** The NAS has not answered, and the adapter keeps retrying. */
        PENDING
    }

    /** Returns true if the status is {@link Status#DONE}. */
    public boolean isDone() {
        return status == Status.DONE;
    }
}

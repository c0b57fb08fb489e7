package org.diameterjca.api;

import java.util.Optional;

/**
 * How a request to a session's NAS went.
 *
 * @param status what has become of it
 * @param reason the NAS's Result-Code and Error-Message, or why it has not answered
 * @param answer the NAS's answer, unless the request is pending
 */
public record ActionResult(Status status, String reason, Optional<Answer> answer) {
    /** What has become of the request. */
    public enum Status {
        /** The NAS has carried it out. */
        DONE,
        /** The NAS has refused it, and the session goes on as before. */
        REFUSED,
        /** The NAS has not answered, and the adapter keeps asking. */
        PENDING
    }

    /** Whether the status is {@link Status#DONE}. */
    public boolean isDone() {
        return status == Status.DONE;
    }
}

package org.diameterjca.core.metrics;

/** Why a Diameter message or connection was given up. In lower case, these names are public. */
public enum DropCause {
    /** It had no CER in time, or began with another message. */
    CONNECTION_WITHOUT_CER,
    CONNECTION_REFUSED,
    /** An open connection ended with no DPR. */
    CONNECTION_LOST,
    REQUEST_TIMED_OUT,
    /** No request was waiting for it, usually because it came too late. */
    ANSWER_UNEXPECTED,
    ANSWER_MALFORMED,
    /** An application's answer would have broken the protocol. */
    OWN_ANSWER_INVALID,
    QUEUE_FULL,
    /** It had waited too long for a worker. */
    QUEUE_DELAY,
    /** Its connection had ended, or requestTimeout had passed, before a worker was free for it. */
    SENDER_GONE,
    RATE_LIMIT
}

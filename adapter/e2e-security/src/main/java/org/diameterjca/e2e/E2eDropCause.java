package org.diameterjca.e2e;

/** Why secure proxying gave a message up. In lower case, these names are public. */
public enum E2eDropCause {
    /** It lacked a signature that it needs, or was not to be trusted. */
    SECURE_REQUEST_REFUSED,
    SECURE_ANSWER_REFUSED,
    /** Too many requests were waiting for public-key work. */
    SECURE_QUEUE_FULL
}

package org.diameterjca.stack.metrics;

/** What was wrong in a message that the node served all the same. Operators see these names in lower case. */
public enum Repair {
    RADIUS_NOT_UTF8,
    RADIUS_TRAILING_NULL,
    RADIUS_EMPTY,
    RADIUS_REPEATED,
    RADIUS_PREFIX,
    RADIUS_INVALID_VALUE,
    RADIUS_NOT_ALLOWED,
    LENIENT_PEER
}

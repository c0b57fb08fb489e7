package org.diameterjca.core.metrics;

/** What was wrong in a message that the node served all the same. Operators see these names in lower case. */
public enum Repair {
    LENIENT_PEER
}

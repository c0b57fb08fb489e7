package org.diameterjca.radius.translation;

/** What was wrong in a packet that the gateway served all the same. In lower case, these names are public. */
public enum RadiusRepair {
    RADIUS_NOT_UTF8,
    RADIUS_TRAILING_NULL,
    RADIUS_EMPTY,
    RADIUS_REPEATED,
    RADIUS_PREFIX,
    RADIUS_INVALID_VALUE,
    RADIUS_NOT_ALLOWED
}

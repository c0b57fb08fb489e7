package org.diameterjca.radius.codec;

/** Why a RADIUS packet was discarded without a reply. */
public enum RadiusDropCause {
    UNKNOWN_CLIENT,
    MALFORMED,
    BAD_AUTHENTICATOR,
    NO_MESSAGE_AUTHENTICATOR,
    /** A kind of packet that the port doesn't take, or a reply to nothing. */
    UNEXPECTED,
    /** A direct client claimed another address. */
    WRONG_NAS,
    /** Too many requests are under way, or the node is stopping. */
    BUSY,
    /** Its client has sent more than its maxRequestRate. */
    RATE_LIMIT,
    /** No server took the login, or stored the record. */
    NOT_SERVED
}

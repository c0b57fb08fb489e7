package org.diameterjca.auth;

/** Why a login is rejected. It is for the operator: the peer gets the same answer for each. */
public enum Reason {
    WRONG_PASSWORD("wrong password"),
    UNKNOWN_USER("unknown user"),
    /** CHAP for a hashed password, for example. */
    UNSUITABLE_CREDENTIAL("the stored credential can't serve this method"),
    METHOD_NOT_ALLOWED("the user may not use this method"),
    NO_COMMON_METHOD("the client has no method that the server offers"),
    BAD_CERTIFICATE("the client's certificate is refused"),
    TLS_FAILURE("TLS has failed"),
    PROTOCOL_ERROR("the client has broken the protocol"),
    /** It took too long, gave way to newer ones, or was begun by another server. */
    HANDSHAKE_LOST("this server no longer has the unfinished handshake"),
    TOO_MANY_GUESSES("too many wrong passwords have come from this station");

    private final String text;

    Reason(String text) {
        this.text = text;
    }

    /** The reason in words. */
    public String text() {
        return text;
    }
}

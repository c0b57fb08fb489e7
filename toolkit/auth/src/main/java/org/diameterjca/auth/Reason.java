package org.diameterjca.auth;

/** The reason why a login was rejected. It is meant for the operator; the client is not told. */
public enum Reason {
    WRONG_PASSWORD("wrong password"),
    UNKNOWN_USER("unknown user"),
    /** The method needs the password in another form. For example, CHAP cannot check a hashed password. */
    UNSUITABLE_CREDENTIAL("the stored credential doesn't support this method"),
    METHOD_NOT_ALLOWED("the user may not use this method"),
    NO_COMMON_METHOD("the client supports none of the offered methods"),
    BAD_CERTIFICATE("the client's certificate was rejected"),
    TLS_FAILURE("TLS failed"),
    PROTOCOL_ERROR("the client violated the protocol"),
    /** The TLS handshake timed out, was evicted to make room for newer ones, or was started on another server. */
    HANDSHAKE_LOST("this server no longer has the unfinished handshake"),
    TOO_MANY_GUESSES("too many wrong passwords from this station");

    private final String text;

    Reason(String text) {
        this.text = text;
    }

    /** Returns a short description for a log. */
    public String text() {
        return text;
    }
}

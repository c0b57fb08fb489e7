package org.diameterjca.api;

/** The effect that a request has on its session, as declared in the command's dictionary file. */
public enum SessionRole {
    /** A successful answer opens the session, or keeps it open. */
    OPENS,
    /** The session must already be open, and stays open. */
    CONTINUES,
    /** The session must already be open, and ends regardless of the answer. */
    ENDS,
    /** The request does not open, continue or end a session. */
    NONE
}

package org.diameterjca.api;

/** What a request does to its session, as its dictionary declares. */
public enum SessionRole {
    /** A successful answer opens the session, or keeps it open. */
    OPENS,
    /** The session must be open, and stays so. */
    CONTINUES,
    /** The session must be open, and ends whatever the answer is. */
    ENDS,
    /** The request stands alone. */
    NONE
}

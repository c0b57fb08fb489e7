package org.diameterjca.draft14.wire;

/** Why a draft-14 message was dropped. */
public enum DraftDropCause {
    MALFORMED,
    /** There is a secret, and the message lacks Integrity-Check-Value, Nonce or Timestamp. */
    UNPROTECTED,
    /** The value is wrong, or its key id or transform is unknown. */
    BAD_ICV,
    REPLAYED,
    /** Its Timestamp is too far from our clock. A request gets result 7. */
    STALE,
    /** An answer to nothing, with nowhere to go. */
    UNEXPECTED,
    /** Too many nonces would have to be remembered, or too many large messages are arriving. */
    BUSY
}

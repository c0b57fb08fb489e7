package org.diameterjca.api;

/** The result of {@link DiameterConnection#record}: who is now responsible for the accounting record. */
public enum RecordStatus {
    /** The server has acknowledged the record. */
    DELIVERED,
    /** The record is in the adapter's spool on disk, and will be sent when the server can accept it. */
    SPOOLED
}

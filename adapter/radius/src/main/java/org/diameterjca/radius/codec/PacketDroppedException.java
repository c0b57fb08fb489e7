package org.diameterjca.radius.codec;

/** A packet must be discarded. The message completes "dropped, because". */
public final class PacketDroppedException extends Exception {
    private static final long serialVersionUID = 1;

    public final RadiusDropCause kind;

    public PacketDroppedException(RadiusDropCause kind, String reason) {
        super(reason, null, false, false);
        this.kind = kind;
    }
}

package org.diameterjca.stack.radius;

/** A packet must be discarded. The message completes "dropped, because". */
final class PacketDroppedException extends Exception {
    private static final long serialVersionUID = 1;

    final RadiusDropCause kind;

    PacketDroppedException(RadiusDropCause kind, String reason) {
        super(reason, null, false, false);
        this.kind = kind;
    }
}

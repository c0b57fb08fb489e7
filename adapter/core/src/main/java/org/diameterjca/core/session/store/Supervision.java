package org.diameterjca.core.session.store;

/**
 * What a server needs to follow a session after its login.
 *
 * @param recovered whether it is known only from an accounting record, so that nobody has authenticated in it
 * @param interimSeconds how often its interim records are expected, or 0 if they are not supervised
 * @param disconnectDeadline until when a disconnect is tried that a refusal cancels, or 0 if none is
 * @param port what tells it from its user's other sessions at a RADIUS NAS, or empty
 */
public record Supervision(boolean recovered, long interimSeconds, long disconnectDeadline, String port) {
    public static final Supervision NONE = new Supervision(false, 0, 0, "");

    public Supervision disconnectingUntil(long deadline) {
        return new Supervision(recovered, interimSeconds, deadline, port);
    }

    /**
     * When a session whose last sign of life is now will have missed so many records, with half an interval to spare.
     */
    public long silenceDeadline(long now, int missedRecords) {
        return interimSeconds == 0
                ? StoredSession.NEVER
                : now + (Math.max(1, missedRecords) * 1000L + 500) * interimSeconds;
    }
}

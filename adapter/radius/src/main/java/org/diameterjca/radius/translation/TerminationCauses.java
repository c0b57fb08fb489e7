package org.diameterjca.radius.translation;

import java.util.Map;
import org.diameterjca.api.value.TerminationCause;

/** Acct-Terminate-Cause to and from Termination-Cause (RFC 4005 section 9.3.5). */
public final class TerminationCauses {
    private static final int OFFSET = 10;

    /** The table lacks the base protocol's causes, so each takes the nearest. */
    private static final Map<TerminationCause, TerminationCause> NEAREST = Map.of(
            TerminationCause.LOGOUT, TerminationCause.USER_REQUEST,
            TerminationCause.SERVICE_NOT_PROVIDED, TerminationCause.SERVICE_UNAVAILABLE,
            TerminationCause.BAD_ANSWER, TerminationCause.NAS_ERROR,
            TerminationCause.ADMINISTRATIVE, TerminationCause.ADMIN_RESET,
            TerminationCause.LINK_BROKEN, TerminationCause.LOST_CARRIER,
            TerminationCause.AUTH_EXPIRED, TerminationCause.RADIUS_SESSION_TIMEOUT,
            TerminationCause.USER_MOVED, TerminationCause.NAS_REQUEST,
            TerminationCause.SESSION_TIMEOUT, TerminationCause.RADIUS_SESSION_TIMEOUT);

    private TerminationCauses() {}

    public static TerminationCause toDiameter(long cause) {
        return TerminationCause.of((int) cause + OFFSET);
    }

    static long toRadius(TerminationCause cause) {
        return Math.max(0L, (long) NEAREST.getOrDefault(cause, cause).code() - OFFSET);
    }
}

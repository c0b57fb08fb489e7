package org.diameterjca.api;

import java.time.Instant;
import java.util.Map;
import java.util.Optional;

/**
 * The server's view of a user's session at a NAS (RFC 6733 section 8). The session is either authorized already, or is
 * being authorized by the current request.
 *
 * <p>An {@link OnRequest} method receives it as its second parameter, if it handles logins,
 * Session-Termination-Requests or a {@linkplain Command#declaresSession command that declares a session}. An accounting
 * handler declares an {@code Optional<Session>} instead, because a record may have no session. Other beans look
 * sessions up with {@link DiameterConnection#findSession} and {@link DiameterConnection#findSessions(String)}, and use
 * the same connection to disconnect or change them.
 *
 * <p>The object is a snapshot, taken when the request arrived or the session was looked up. The adapter opens, updates
 * and ends the real session according to the handler's answers, and calls {@link OnSessionEnd} methods when it ends.
 * Use {@link #attributes} to keep application state from one request to the next.
 */
public interface Session {
    /** Returns the Session-Id. */
    String id();

    /** Returns the id of the session's application, such as 1 for NASREQ or 4 for credit control, or 0 if unknown. */
    default long applicationId() {
        return 0;
    }

    /** Returns the User-Name of the most recent answer that had one, or else that of the request. */
    Optional<String> userName();

    /** Returns the Origin-Host of the NAS, in lower case. */
    String clientHost();

    /** Returns the Origin-Realm of the NAS, in lower case. */
    String clientRealm();

    /** Returns the time at which the session's first request arrived. */
    Instant started();

    /** Returns when the session expires, by Session-Timeout or by Authorization-Lifetime plus Auth-Grace-Period. */
    Optional<Instant> expiry();

    /**
     * Returns true if an earlier answer in this session authorized this user. It is false during the initial login, if
     * the request names a different user, and for a session that was recovered from its accounting records.
     */
    boolean isAuthorized();

    /**
     * Returns how many challenges (Result-Code 1001, DIAMETER_MULTI_ROUND_AUTH) have been sent in this login. The count
     * restarts at 0 unless the request arrives in time and echoes the State AVP of the last challenge.
     */
    int round();

    /**
     * Returns the application's own data for this session. These are not AVPs, and are never sent to the NAS. All keys
     * and values together may have at most 4,096 characters.
     *
     * <p>A login handler may change the map, and the changes are saved if its answer is a success or a challenge. An
     * accounting handler's changes are saved if its answer is a success. The handler of a generated command may change
     * the map too. Everywhere else it is read-only.
     */
    Map<String, String> attributes();
}

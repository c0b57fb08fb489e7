package org.diameterjca.api;

import java.time.Instant;
import java.util.Map;
import java.util.Optional;

/**
 * A user's session at a NAS that this node has authorized, or is about to (RFC 6733 section 8).
 *
 * <p>A handler of logins, of a {@linkplain Command#declaresSession command that declares a session} or of
 * Session-Termination-Requests gets it by declaring it as its second parameter. A handler of accounting records
 * declares an {@code Optional<Session>}, since a record may have none. It shows the session as it was when the request
 * came, or when it was looked up.
 */
public interface Session {
    /** The Session-Id. */
    String id();

    /** The application that it was opened in, such as 1 for NASREQ or 4 for credit control. It is 0 if unknown. */
    default long applicationId() {
        return 0;
    }

    /** The User-Name of the last answer that had one, or else of the request. */
    Optional<String> userName();

    /** The Origin-Host of the NAS, in lower case. */
    String clientHost();

    /** The Origin-Realm of the NAS, in lower case. */
    String clientRealm();

    /** When its first login came. */
    Instant started();

    /** When Session-Timeout, or Authorization-Lifetime with its grace period, ends it. */
    Optional<Instant> expiry();

    /**
     * Whether an earlier answer let this user in. It is false in a first login, if the request names another user,
     * and in a session that is known only from its accounting records.
     */
    boolean isAuthorized();

    /**
     * How many challenges (Result-Code 1001) this login has had. It is 0 unless the request is in time and repeats the
     * last challenge's State.
     */
    int round();

    /**
     * The application's own notes: at most 4,096 characters in all. A login's handler may change them, and they are
     * kept if its answer is a success or a challenge. So may a record's handler, if its answer is a success.
     * The handler of a generated command may change them too. Elsewhere they are read-only.
     */
    Map<String, String> attributes();
}

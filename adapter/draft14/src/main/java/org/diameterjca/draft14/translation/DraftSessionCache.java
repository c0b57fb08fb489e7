package org.diameterjca.draft14.translation;

import com.github.benmanes.caffeine.cache.Cache;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.function.LongSupplier;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.support.Caches;
import org.diameterjca.draft14.wire.DraftAvp;
import org.diameterjca.draft14.wire.DraftAvpCode;
import org.diameterjca.draft14.wire.DraftCommand;
import org.diameterjca.draft14.wire.DraftMessage;
import org.jspecify.annotations.Nullable;

/**
 * A cache of the session data that the RFCs require in a session's later requests, and that a draft peer may leave out.
 */
public final class DraftSessionCache {
    private static final int MAX_REMEMBERED = 100_000;
    private static final int MAX_STATE = 1024;

    /** The draft has one extension for what are two applications, and an STR must reach the login's. */
    private final Cache<UUID, Boolean> eapSessions;

    /** State is not among the draft's AVPs, so a NAS may go on with the Session-Id alone. */
    private final Cache<List<UUID>, Avp> states;

    public DraftSessionCache(LongSupplier nanoTime) {
        this.eapSessions = Caches.expiring(nanoTime, MAX_REMEMBERED, eap -> Duration.ofDays(1));
        this.states = Caches.expiring(nanoTime, MAX_REMEMBERED, state -> Duration.ofMinutes(10));
    }

    /** The application of a request in either direction. It remembers the sessions of EAP. */
    public long applicationOf(DraftMessage request, DraftCommand exchange) {
        if (exchange.isUnread()) {
            return Application.dialectOnly(exchange.extension);
        }
        if (exchange == DraftCommand.AA || exchange == DraftCommand.ACCOUNTING) {
            return DraftCommand.NASREQ_APPLICATION;
        }
        UUID session = digest(request.find(DraftAvpCode.SESSION_ID));
        if (exchange == DraftCommand.EAP) {
            eapSessions.put(session, true);
        }
        boolean eap = exchange == DraftCommand.EAP
                || request.find(DraftAvpCode.EAP_PAYLOAD) != null
                || eapSessions.getIfPresent(session) != null;
        return eap ? DraftCommand.EAP_APPLICATION : DraftCommand.NASREQ_APPLICATION;
    }

    public void noteChallenge(DraftMessage request, Answer answer) {
        if (answer.resultNumber() == ResultCode.MULTI_ROUND_AUTH.code()
                && OriginalHeader.in(request).isEmpty()) {
            answer.find(Avps.STATE)
                    .filter(state -> state.length <= MAX_STATE)
                    .ifPresent(state -> states.put(keyOf(request), Avps.STATE.of(state)));
        }
    }

    /** The login with the State of the challenge that it answers. */
    public Request withState(Request login, DraftMessage original) {
        Avp state = states.asMap().remove(keyOf(original));
        return state == null || login.has(Avps.STATE) ? login : login.plus(state);
    }

    private static List<UUID> keyOf(DraftMessage request) {
        return List.of(digest(request.hostName()), digest(request.find(DraftAvpCode.SESSION_ID)));
    }

    private static UUID digest(@Nullable DraftAvp avp) {
        return UUID.nameUUIDFromBytes(avp == null ? new byte[0] : avp.data());
    }
}

package org.diameterjca.applications.auth;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Group;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.AccountingRealtimeRequired;
import org.diameterjca.api.value.SessionServerFailover;
import org.diameterjca.core.config.value.Application;
import org.jspecify.annotations.Nullable;

/** The state that the server's answers have given a client's session, which its next requests depend on. */
final class ClientSessionState {
    /** The bits of Session-Binding (RFC 6733 section 8.17). */
    enum Purpose {
        LOGIN(1),
        TERMINATION(2),
        RECORD(4);

        private final int bit;

        Purpose(int bit) {
            this.bit = bit;
        }
    }

    private static final List<AvpDefinition<?>> FROM_REQUEST = List.of(Avps.DESTINATION_REALM, Avps.USER_NAME);
    private static final List<AvpDefinition<?>> FOR_RECORDS =
            List.of(Avps.ACCT_MULTI_SESSION_ID, Avps.ACCOUNTING_EAP_AUTH_METHOD);
    private static final List<AvpDefinition<?>> FROM_ANSWER = List.of(
            Avps.ORIGIN_HOST,
            Avps.ORIGIN_REALM,
            Avps.USER_NAME,
            Avps.CLASS,
            Avps.SESSION_BINDING,
            Avps.SESSION_SERVER_FAILOVER,
            Avps.ACCT_MULTI_SESSION_ID,
            Avps.ACCOUNTING_EAP_AUTH_METHOD,
            Avps.ACCT_INTERIM_INTERVAL,
            Avps.ACCOUNTING_REALTIME_REQUIRED);

    private Group known = Group.of();
    private byte @Nullable [] state;

    void onLogin(Request request) {
        learn(request, FROM_REQUEST);
    }

    void onAnswer(Answer answer) {
        learn(answer, FROM_ANSWER);
        state = answer.find(Avps.STATE).orElse(null);
    }

    /** A RAR's State goes back in the login that follows. */
    void onReAuth(Request rar) {
        learn(rar, List.of(Avps.CLASS, Avps.ACCT_INTERIM_INTERVAL, Avps.ACCOUNTING_REALTIME_REQUIRED));
        state = rar.find(Avps.STATE).orElse(state);
    }

    /** The accounting server may overrule the authorizing one (section 9.1). */
    void onRecorded(Answer answer) {
        learn(answer, List.of(Avps.ACCT_INTERIM_INTERVAL, Avps.ACCOUNTING_REALTIME_REQUIRED));
    }

    /** Each kind of AVP that the message has replaces all earlier ones of that kind (section 8.20). */
    private void learn(Message message, List<AvpDefinition<?>> kinds) {
        List<AvpDefinition<?>> told = kinds.stream().filter(message::has).toList();
        known = Group.of(Stream.concat(
                        known.avps().stream().filter(avp -> !isOneOf(avp, told)),
                        message.avps().stream().filter(avp -> isOneOf(avp, told)))
                .toList());
    }

    private static boolean isOneOf(Avp avp, List<AvpDefinition<?>> kinds) {
        return kinds.stream().anyMatch(avp::is);
    }

    /** The request with what it lacks of the session's AVPs. */
    Request fill(Request request, String sessionId, Purpose purpose) {
        List<Avp> avps = new ArrayList<>(known.avps().stream()
                .filter(avp -> isOneOf(avp, FROM_REQUEST)
                        || avp.is(Avps.CLASS)
                        || (purpose == Purpose.RECORD && isOneOf(avp, FOR_RECORDS)))
                .toList());
        if ((known.find(Avps.SESSION_BINDING).orElse(0L) & purpose.bit) == 0 && isForServer(request, purpose)) {
            known.find(Avps.ORIGIN_HOST).ifPresent(host -> avps.add(Avps.DESTINATION_HOST.of(host)));
        }
        if (purpose == Purpose.LOGIN && state != null) {
            avps.add(Avps.STATE.of(state));
        }
        avps.add(Avps.SESSION_ID.of(sessionId));
        return request.without(Avps.SESSION_ID).withDefaults(avps);
    }

    /** Records of the base application are for an accounting service of their own (section 9.3). */
    private static boolean isForServer(Request request, Purpose purpose) {
        return purpose != Purpose.RECORD || request.applicationId() != Application.BASE_ACCOUNTING;
    }

    /** Whether a message comes from the realm of the session's server. Its other servers may stand in for it. */
    boolean isFromServerRealm(Message message) {
        return known.find(Avps.ORIGIN_REALM)
                .filter(message.get(Avps.ORIGIN_REALM)::equalsIgnoreCase)
                .isPresent();
    }

    boolean triesAgain() {
        return failoverIs(SessionServerFailover.TRY_AGAIN);
    }

    boolean allowsService() {
        return failoverIs(SessionServerFailover.ALLOW_SERVICE);
    }

    private boolean failoverIs(SessionServerFailover wanted) {
        return known.find(Avps.SESSION_SERVER_FAILOVER)
                .filter(value -> value.equals(wanted) || value.equals(SessionServerFailover.TRY_AGAIN_ALLOW_SERVICE))
                .isPresent();
    }

    /** Zero for no interim records. */
    Duration interimInterval() {
        return known.find(Avps.ACCT_INTERIM_INTERVAL).orElse(Duration.ZERO);
    }

    AccountingRealtimeRequired realtime() {
        return known.find(Avps.ACCOUNTING_REALTIME_REQUIRED).orElse(AccountingRealtimeRequired.GRANT_AND_STORE);
    }
}

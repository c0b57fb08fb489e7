package org.diameterjca.sample.users;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Request;
import org.diameterjca.api.eap.DiameterEapRequest;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.radius.RadiusText;
import org.diameterjca.api.value.AuthRequestType;
import org.diameterjca.auth.Account;
import org.diameterjca.auth.Method;
import org.diameterjca.auth.credential.Credential;
import org.diameterjca.auth.otp.Otp;
import org.diameterjca.auth.otp.OtpLedger;
import org.jspecify.annotations.Nullable;

/** What the users file says of one request: how the user must prove who they are, and what they then get. */
public final class Profile {
    /** FreeRADIUS's Auth-Type. */
    public enum Verdict {
        CHECK_PASSWORD,
        EAP_ONLY,
        ACCEPT,
        REJECT,
        PAP_ONLY,
        CHAP_ONLY,
        MS_CHAP_ONLY
    }

    /** An empty password counts as none, so that it lets nobody in. */
    static final Credential EMPTY_PASSWORD = Credential.cleartext("");

    private static final Method[] EAP_METHODS =
            Stream.of(Method.values()).filter(Method::isEap).toArray(Method[]::new);

    final String userName;
    final Request request;
    final Instant now;
    final ReplyList replyList = new ReplyList(this);

    /** The reply list as AVPs, once every entry has been applied. */
    List<Avp> reply = List.of();

    Verdict verdict = Verdict.CHECK_PASSWORD;

    @Nullable
    Instant expiration;

    @Nullable
    Otp otp;

    /** By the kind of their item, in the order in which they were first set. */
    private Map<String, Credential> credentials = Map.of();

    private @Nullable MatchResult lastMatch;

    /** Simultaneous-Use, or -1 for no limit. */
    int places = -1;

    String pool = "";

    /** Why the verdict is to reject, if it is. */
    String refusal = "the user is suspended, or another entry rejects this login";

    Profile(String userName, Request request, Instant now) {
        this.userName = userName;
        this.request = request;
        this.now = now;
    }

    void setCredential(String kind, Credential credential, boolean overrides) {
        if (credentials.isEmpty()) {
            credentials = Map.of(kind, credential);
        } else if (overrides || !credentials.containsKey(kind)) {
            credentials = new LinkedHashMap<>(credentials);
            credentials.put(kind, credential);
        }
    }

    /** Whether the pattern is found in the text. If so, {@link #captured} gives its groups. */
    boolean find(Pattern pattern, String text) {
        Matcher matcher = pattern.matcher(text);
        lastMatch = matcher.find() ? matcher : null;
        return lastMatch != null;
    }

    String captured(int group) {
        return lastMatch == null || group > lastMatch.groupCount()
                ? ""
                : Objects.requireNonNullElse(lastMatch.group(group), "");
    }

    /** Rejects the login. The reason is for the operator, and the peer gets none. */
    void refuse(String reason) {
        verdict = Verdict.REJECT;
        refusal = reason;
        replyList.clear();
    }

    /** A session must not outlast the account. */
    void complete(ReplyCache cache) {
        if (expiration != null && expiration.getEpochSecond() <= now.getEpochSecond()) {
            refuse("the account has expired");
        } else if (expiration != null) {
            AttributeName timeout = AttributeName.of("Session-Timeout", Dictionary.standard());
            byte[] seconds = timeout.parse(Long.toString(expiration.getEpochSecond() - now.getEpochSecond()));
            // A Session-Timeout of 0 would mean no limit.
            replyList.apply(List.of(new ReplyItem(timeout, "-=", profile -> new byte[Integer.BYTES])));
            replyList.apply(List.of(new ReplyItem(timeout, "<=", profile -> seconds)));
        }
        boolean eap = request.commandCode() == DiameterEapRequest.COMMAND.code();
        reply = replyList.toAvps(eap ? DiameterEapRequest.COMMAND : AaRequest.COMMAND, cache);
    }

    public Verdict verdict() {
        return verdict;
    }

    /** The password in clear text, as {@link RadiusText#of} writes it if it is not UTF-8. */
    public Optional<String> password() {
        return usableCredentials().stream()
                .flatMap(each -> each.asCleartext().stream())
                .findFirst()
                .map(RadiusText::of);
    }

    private List<Credential> usableCredentials() {
        List<Credential> all = List.copyOf(credentials.values());
        return all.contains(EMPTY_PASSWORD)
                ? all.stream().filter(each -> !each.equals(EMPTY_PASSWORD)).toList()
                : all;
    }

    /** As in FreeRADIUS, a certificate lets in a user who has no entry, so every name has an account. */
    Optional<Account> account(OtpLedger ledger) {
        Account account = Account.of(usableCredentials());
        if (otp != null) {
            account = account.withToken(otp, ledger);
        }
        return Optional.of(
                switch (verdict) {
                    case CHECK_PASSWORD -> account;
                    case ACCEPT -> account.acceptingAnyPassword();
                    case REJECT -> account.allowing();
                    case EAP_ONLY -> account.allowing(EAP_METHODS);
                    case PAP_ONLY -> account.allowing(Method.PAP);
                    case CHAP_ONLY -> account.allowing(Method.CHAP);
                    case MS_CHAP_ONLY -> account.allowing(Method.MS_CHAP_V2);
                });
    }

    public Optional<Otp> otp() {
        return Optional.ofNullable(otp);
    }

    boolean hasCredentials() {
        return !usableCredentials().isEmpty() || otp != null;
    }

    /**
     * Adds the reply items. A Diameter NAS that only authenticates gets no items. A RADIUS client
     * does, since pam_radius and others send Authenticate-Only and read the user's group or privileges from the reply.
     */
    void grant(Request request, Answer.Builder answer) {
        if (!request.get(Avps.AUTH_REQUEST_TYPE).equals(AuthRequestType.AUTHENTICATE_ONLY)
                || request.has(Avps.ORIGIN_AAA_PROTOCOL)) {
            for (Avp avp : reply) {
                if (avp.is(Avps.USER_NAME)) {
                    answer.set(avp);
                } else {
                    answer.add(avp);
                }
            }
        }
    }

    /** Whether the login needs {@link SessionLimits}. One that only authenticates begins no service. */
    boolean isLimited() {
        return (places >= 0 || !pool.isEmpty())
                && !request.get(Avps.AUTH_REQUEST_TYPE).equals(AuthRequestType.AUTHENTICATE_ONLY);
    }

    /** An unknown user and a wrong password look the same. Only an explicit Reject gives its reason. */
    void explainRejection(Answer.Builder answer) {
        if (verdict == Verdict.REJECT) {
            reply.stream().filter(avp -> avp.is(Avps.REPLY_MESSAGE)).forEach(answer::add);
        }
    }
}

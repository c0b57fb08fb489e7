package org.diameterjca.sample.users;

import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Request;
import org.diameterjca.api.eap.DiameterEapRequest;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.radius.RadiusText;
import org.diameterjca.api.value.AuthRequestType;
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
        CHAP_ONLY
    }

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

    private byte @Nullable [] password;
    private @Nullable MatchResult lastMatch;

    Profile(String userName, Request request, Instant now) {
        this.userName = userName;
        this.request = request;
        this.now = now;
    }

    void setPassword(byte[] octets, boolean overrides) {
        password = overrides || password == null ? octets : password;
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

    /** Rejects the login, and gives no reason. */
    void refuse() {
        verdict = Verdict.REJECT;
        replyList.clear();
    }

    /** A session must not outlast the account. */
    void complete(ReplyCache cache) {
        if (expiration != null && expiration.getEpochSecond() <= now.getEpochSecond()) {
            refuse();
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

    /** As {@link RadiusText#of} writes it, if it is not UTF-8. */
    public Optional<String> password() {
        return passwordOctets().map(RadiusText::of);
    }

    /** An empty password counts as none, so that it lets nobody in. */
    Optional<byte[]> passwordOctets() {
        return Optional.ofNullable(password).filter(octets -> octets.length > 0);
    }

    public Optional<Otp> otp() {
        return Optional.ofNullable(otp);
    }

    boolean hasCredentials() {
        return passwordOctets().isPresent() || otp != null;
    }

    /**
     * Adds the user's name and the reply items. A Diameter NAS that only authenticates gets no items. A RADIUS client
     * does, since pam_radius and others send Authenticate-Only and read the user's group or privileges from the reply.
     */
    void grant(String name, Request request, Answer.Builder answer) {
        answer.add(Avps.USER_NAME, name);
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

    /** An unknown user and a wrong password look the same. Only an explicit Reject gives its reason. */
    void explainRejection(Answer.Builder answer) {
        if (verdict == Verdict.REJECT) {
            reply.stream().filter(avp -> avp.is(Avps.REPLY_MESSAGE)).forEach(answer::add);
        }
    }
}

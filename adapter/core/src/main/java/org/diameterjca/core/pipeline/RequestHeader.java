package org.diameterjca.core.pipeline;

import java.util.List;
import java.util.Objects;
import java.util.function.IntConsumer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.Validator;
import org.diameterjca.api.WireAccess;
import org.diameterjca.core.support.IdentityCache;
import org.diameterjca.core.support.IntrusiveHashTable;
import org.jspecify.annotations.Nullable;

/**
 * What the stages need to know of a valid request. It is gathered in the one pass that validates the request, so no
 * later stage walks the AVPs again. It is also the request's entry in the table of duplicate detection.
 */
public final class RequestHeader extends IntrusiveHashTable.Entry<RequestHeader> implements IntConsumer {
    /** Requests of one host whose end-to-end ids differ only in so many low bits have one {@link #locality}. */
    public static final int NEIGHBOUR_BITS = 6;

    private final RequestFingerprint hashing;
    private final Request request;
    private long fingerprint;
    private long sessionHash;
    private IdentityCache.@Nullable Identity originHost;

    /** The duplicates that wait for this request's answer. Duplicate detection guards it. */
    public List<InboundTransaction> duplicates = List.of();

    private RequestHeader(RequestFingerprint hashing, Request request) {
        this.hashing = hashing;
        this.request = request;
        this.fingerprint = hashing.ofHeader(request);
    }

    /** Throws an {@link InvalidMessageException} for the request's first fault. */
    static RequestHeader scan(
            Request request, Validator validator, RequestFingerprint hashing, IdentityCache identities) {
        RequestHeader header = new RequestHeader(hashing, request);
        WireAccess.validate(validator, request, header);
        header.originHost = identities.of(request, Avps.ORIGIN_HOST);
        return header;
    }

    /** Takes the offset of each AVP from the validator. */
    @Override
    public void accept(int offset) {
        fingerprint = hashing.plusAvp(fingerprint, request, offset);
        if (WireAccess.intAt(request, offset) == Avps.SESSION_ID.code()
                && WireAccess.intAt(request, offset + Integer.BYTES) >= 0) {
            sessionHash = hashing.ofData(request, offset);
        }
    }

    /** The {@link RequestFingerprint}, which a request shares with its duplicates. */
    @Override
    public long key() {
        return fingerprint;
    }

    /** A keyed hash of the Session-Id, or 0 if there is none. */
    public long sessionHash() {
        return sessionHash;
    }

    /** In lower case. */
    public String originHost() {
        return Objects.requireNonNull(originHost).name();
    }

    /** A hash that is the same for many requests in a row from one host, so that they touch the same memory. */
    public long locality() {
        return hashing.plus(Objects.requireNonNull(originHost).hash(), request.endToEndId() >>> NEIGHBOUR_BITS);
    }
}

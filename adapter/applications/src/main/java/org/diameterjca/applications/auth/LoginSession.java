package org.diameterjca.applications.auth;

import java.security.MessageDigest;
import java.time.Instant;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.pipeline.MutableSession;
import org.diameterjca.core.session.SessionTable;
import org.diameterjca.core.session.SessionView;
import org.diameterjca.core.session.store.ClientIncarnation;
import org.diameterjca.core.session.store.StoredSession;
import org.diameterjca.core.session.store.StoredSession.Challenge;
import org.jspecify.annotations.Nullable;

/**
 * A session as the handler of a login sees it. It reads the request only for what it is asked, so a login that keeps no
 * session builds none. One thread has it at a time.
 */
abstract class LoginSession implements MutableSession {
    final SessionTable table;
    final InboundTransaction transaction;
    final ClientIncarnation client;
    final @Nullable StoredSession before;

    /** The challenge that the request answers. */
    private final @Nullable Challenge answered;

    private @Nullable Map<String, String> attributes;
    private @Nullable String user;
    private long started = Long.MIN_VALUE;

    LoginSession(
            SessionTable table,
            InboundTransaction transaction,
            ClientIncarnation client,
            @Nullable StoredSession before) {
        this.table = table;
        this.transaction = transaction;
        this.client = client;
        this.before = before;
        Challenge challenge = before == null ? null : before.challenge();
        this.answered = challenge != null
                        && answers(
                                transaction.request(),
                                challenge,
                                table.context().now())
                ? challenge
                : null;
    }

    /** What one user has proved in earlier rounds must not count for another. */
    private static boolean answers(Request request, Challenge challenge, long now) {
        String named = request.find(Avps.USER_NAME).orElse("");
        return challenge.deadline() > now
                && (named.isEmpty() || challenge.user().isEmpty() || named.equals(challenge.user()))
                && request.find(Avps.STATE)
                        .filter(state ->
                                MessageDigest.isEqual(state, HexFormat.of().parseHex(challenge.state())))
                        .isPresent();
    }

    /** The stored session that this login goes on with, if any. */
    private @Nullable StoredSession continued() {
        return before != null && (before.isAuthorized() || answered != null) ? before : null;
    }

    /** Empty if unknown. */
    final String user() {
        if (user == null) {
            String named = transaction.request().find(Avps.USER_NAME).orElse("");
            StoredSession base = continued();
            user = !named.isEmpty() || base == null ? named : answered != null ? answered.user() : base.user();
        }
        return user;
    }

    final long startedMillis() {
        if (started == Long.MIN_VALUE) {
            StoredSession base = continued();
            started = base != null
                    ? base.started()
                    : table.context().now() - (transaction.loop().nanoTime() - transaction.arrival()) / 1_000_000;
        }
        return started;
    }

    /** The attributes, with no copy if the handler has not asked for them. */
    final Map<String, String> currentAttributes() {
        StoredSession base = continued();
        return attributes != null ? attributes : base == null ? Map.of() : base.attributes();
    }

    @Override
    public final String id() {
        return before != null ? before.id() : transaction.request().get(Avps.SESSION_ID);
    }

    @Override
    public final long applicationId() {
        return before != null
                ? Integer.toUnsignedLong(before.applicationId())
                : transaction.request().applicationId();
    }

    @Override
    public final Optional<String> userName() {
        return user().isEmpty() ? Optional.empty() : Optional.of(user());
    }

    @Override
    public final String clientHost() {
        return client.host();
    }

    @Override
    public final String clientRealm() {
        return client.realm();
    }

    @Override
    public final Instant started() {
        return Instant.ofEpochMilli(startedMillis());
    }

    @Override
    public final Optional<Instant> expiry() {
        return Optional.ofNullable(continued())
                .flatMap(base -> SessionView.of(base).expiry());
    }

    @Override
    public final boolean isAuthorized() {
        return before != null
                && before.isAuthorized()
                && !before.supervision().recovered()
                && before.user().equals(user());
    }

    @Override
    public final int round() {
        return answered == null ? 0 : answered.round();
    }

    @Override
    public final Map<String, String> attributes() {
        if (attributes == null) {
            attributes = new HashMap<>(currentAttributes());
        }
        return attributes;
    }

    @Override
    public final void discardChanges() {
        attributes = null;
    }

    /** Without the attributes, which may hold secrets. */
    @Override
    public final String toString() {
        return "Session " + id();
    }
}

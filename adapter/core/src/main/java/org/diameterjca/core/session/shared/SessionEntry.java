package org.diameterjca.core.session.shared;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.core.cluster.ValueFormat;
import org.diameterjca.core.session.store.ClientIncarnation;
import org.diameterjca.core.session.store.StoredSession;
import org.diameterjca.core.session.store.StoredSession.Challenge;
import org.diameterjca.core.session.store.StoredSession.Ending;
import org.diameterjca.core.session.store.StoredSession.Expiry;
import org.diameterjca.core.session.store.StoredSession.Phase;
import org.diameterjca.core.session.store.Supervision;

/**
 * A session as a shared store holds it.
 *
 * @param writer the member that wrote this
 * @param version rises with each write, and is 0 in format 1
 */
record SessionEntry(StoredSession session, String writer, long version) {
    static final String PREFIX = "session/";
    private static final int DIGEST_OCTETS = 16;
    /** Format 1 has four fields of its indexes in place of the version. */
    private static final int INDEX_FIELDS_OF_FORMAT_1 = 4;

    /** Keys have one length, whatever a peer sends. */
    static String keyOf(String sessionId) {
        try {
            byte[] hash = MessageDigest.getInstance("SHA-256").digest(sessionId.getBytes(UTF_8));
            return PREFIX + Base64.getUrlEncoder().withoutPadding().encodeToString(Arrays.copyOf(hash, DIGEST_OCTETS));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    String format() {
        ClientIncarnation client = session.client();
        List<Object> fields = new ArrayList<>(
                List.of(writer, version, session.id(), Integer.toUnsignedLong(session.applicationId())));
        Collections.addAll(fields, client.host(), client.realm(), client.stateId(), session.user(), session.started());
        Collections.addAll(
                fields,
                session.phase(),
                session.expiry().time(),
                session.expiry().cause(),
                session.due());
        Challenge challenge = session.challenge();
        fields.addAll(
                challenge == null
                        ? List.of(0)
                        : List.of(1, challenge.state(), challenge.user(), challenge.round(), challenge.deadline()));
        Ending ending = session.ending();
        fields.addAll(ending == null ? List.of(0) : fieldsOf(ending));
        Supervision supervision = session.supervision();
        Collections.addAll(fields, supervision.recovered() ? 1 : 0, supervision.interimSeconds());
        Collections.addAll(fields, supervision.disconnectDeadline(), supervision.port());
        new TreeMap<>(session.attributes()).forEach((name, value) -> Collections.addAll(fields, name, value));
        return ValueFormat.write(fields);
    }

    private static List<Object> fieldsOf(Ending ending) {
        TerminationCause told = ending.terminationCause();
        return List.of(1, ending.cause(), told == null ? "" : told.code(), ending.notifier(), ending.number());
    }

    static SessionEntry parse(String key, String value) {
        return ValueFormat.read(key, value, fields -> {
            String writer = fields.text();
            for (int i = 0; fields.isFormat1() && i < INDEX_FIELDS_OF_FORMAT_1; i++) {
                fields.text();
            }
            long version = fields.isFormat1() ? 0 : fields.number();
            return new SessionEntry(readSession(fields), writer, version);
        });
    }

    private static StoredSession readSession(ValueFormat fields) {
        StoredSession session = new StoredSession(
                fields.text(),
                (int) fields.number(),
                new ClientIncarnation(fields.text(), fields.text(), fields.number()),
                fields.text(),
                fields.number(),
                Phase.valueOf(fields.text()),
                new Expiry(fields.number(), SessionEnd.Cause.valueOf(fields.text())),
                fields.number(),
                fields.flag()
                        ? new Challenge(fields.text(), fields.text(), (int) fields.number(), fields.number())
                        : null,
                fields.flag() ? readEnding(fields) : null,
                Map.of());
        Supervision supervision = fields.isFormat1()
                ? Supervision.NONE
                : new Supervision(fields.flag(), fields.number(), fields.number(), fields.text());
        return session.with(supervision, session.due()).withAttributes(readAttributes(fields));
    }

    private static Ending readEnding(ValueFormat fields) {
        SessionEnd.Cause cause = SessionEnd.Cause.valueOf(fields.text());
        String terminationCause = fields.text();
        return new Ending(
                cause,
                terminationCause.isEmpty() ? null : TerminationCause.of(Integer.parseInt(terminationCause)),
                fields.text(),
                fields.number());
    }

    private static Map<String, String> readAttributes(ValueFormat fields) {
        Map<String, String> attributes = new HashMap<>();
        while (fields.hasMore()) {
            attributes.put(fields.text(), fields.text());
        }
        return Map.copyOf(attributes);
    }
}

package org.diameterjca.jcache.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.core.session.store.ClientIncarnation;
import org.diameterjca.core.session.store.StoredSession;
import org.diameterjca.core.session.store.StoredSession.Challenge;
import org.diameterjca.core.session.store.StoredSession.Ending;
import org.diameterjca.core.session.store.StoredSession.Expiry;
import org.diameterjca.core.session.store.StoredSession.Phase;
import org.diameterjca.jcache.grid.GridValueFormat;

/**
 * A session as the grid holds it, with its places in the indexes. The package {@code grid} describes the format.
 *
 * <p>A stamp names one write. An index's item has the stamp of the write that filed it, and counts only while the
 * session has that stamp too. So an item that is stale stays stale, and any member may remove it.
 *
 * @param digest of the Session-Id
 * @param member the one that wrote this
 * @param listed the stamp under which it is listed by user and by client, or empty
 * @param timed the stamp of its timer, or empty
 * @param second under which its timer is filed
 */
record GridEntry(
        String digest, StoredSession session, String member, String stamp, String listed, String timed, long second) {
    static final int USER_LANES = 256;
    static final int CLIENT_LANES = 1024;
    static final int TIMER_LANES = 256;

    private static final int DIGEST_OCTETS = 16;

    /** An item of an index, in the list under the key. */
    record IndexItem(String key, String item) {}

    /** Keys and items have one length, whatever a peer sends. */
    static String digestOf(String text) {
        try {
            byte[] hash = MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
            return Base64.getUrlEncoder().withoutPadding().encodeToString(Arrays.copyOf(hash, DIGEST_OCTETS));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    static String keyOf(String digest) {
        return "session/" + digest;
    }

    static String userIndex(String user) {
        return "user/" + digestOf(user) + "/";
    }

    static String clientIndex(String host) {
        return "client/" + digestOf(host) + "/";
    }

    static String timerIndex(long second) {
        return "due/" + second + "/";
    }

    List<IndexItem> listings() {
        if (listed.isEmpty()) {
            return List.of();
        }
        IndexItem byClient = indexItem(clientIndex(session.client().host()), CLIENT_LANES, listed);
        return session.user().isEmpty()
                ? List.of(byClient)
                : List.of(indexItem(userIndex(session.user()), USER_LANES, listed), byClient);
    }

    IndexItem timer() {
        return indexItem(timerIndex(second), TIMER_LANES, timed);
    }

    List<IndexItem> indexItems() {
        return timed.isEmpty()
                ? listings()
                : Stream.concat(listings().stream(), Stream.of(timer())).toList();
    }

    private IndexItem indexItem(String index, int lanes, String filedBy) {
        return new IndexItem(index + Math.floorMod(digest.hashCode(), lanes), digest + "." + filedBy);
    }

    GridEntry timedAt(long otherSecond) {
        return new GridEntry(digest, session, member, stamp, listed, timed, otherSecond);
    }

    String format() {
        ClientIncarnation client = session.client();
        List<Object> fields = new ArrayList<>(List.of(member, stamp, listed, timed, second));
        fields.addAll(List.of(
                session.id(),
                Integer.toUnsignedLong(session.applicationId()),
                client.host(),
                client.realm(),
                client.stateId()));
        fields.addAll(List.of(
                session.user(),
                session.started(),
                session.phase(),
                session.expiry().time(),
                session.expiry().cause(),
                session.due()));
        Challenge challenge = session.challenge();
        fields.addAll(
                challenge == null
                        ? List.of(0)
                        : List.of(1, challenge.state(), challenge.user(), challenge.round(), challenge.deadline()));
        Ending ending = session.ending();
        fields.addAll(
                ending == null
                        ? List.of(0)
                        : List.of(
                                1,
                                ending.cause(),
                                ending.terminationCause() == null
                                        ? ""
                                        : ending.terminationCause().code(),
                                ending.notifier(),
                                ending.number()));
        new TreeMap<>(session.attributes()).forEach((name, value) -> fields.addAll(List.of(name, value)));
        return GridValueFormat.write(fields);
    }

    static GridEntry parse(String digest, String value) {
        return GridValueFormat.read(keyOf(digest), value, fields -> {
            String member = fields.text();
            String stamp = fields.text();
            String listed = fields.text();
            String timed = fields.text();
            long second = fields.number();
            return new GridEntry(digest, readSession(fields), member, stamp, listed, timed, second);
        });
    }

    private static StoredSession readSession(GridValueFormat fields) {
        return new StoredSession(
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
                readAttributes(fields));
    }

    private static Ending readEnding(GridValueFormat fields) {
        SessionEnd.Cause cause = SessionEnd.Cause.valueOf(fields.text());
        String terminationCause = fields.text();
        return new Ending(
                cause,
                terminationCause.isEmpty() ? null : TerminationCause.of(Integer.parseInt(terminationCause)),
                fields.text(),
                fields.number());
    }

    private static Map<String, String> readAttributes(GridValueFormat fields) {
        Map<String, String> attributes = new HashMap<>();
        while (fields.hasMore()) {
            attributes.put(fields.text(), fields.text());
        }
        return Map.copyOf(attributes);
    }
}

package org.diameterjca.core.session.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class MemoryStoreTest {
    private static StoredSession session(String id, String user, String host, long due) {
        return new StoredSession(
                id,
                1,
                new ClientIncarnation(host, "example", 0),
                user,
                0,
                StoredSession.Phase.OPEN,
                StoredSession.Expiry.NONE,
                due,
                null,
                null,
                Map.of());
    }

    @Test
    void itsIndexesAgreeWithAPlainMapAfterAnyChanges() {
        Random random = new Random(3);
        MemoryStore store = new MemoryStore(10_000, 1);
        Map<String, StoredSession> plain = new HashMap<>();
        for (int i = 0; i < 20_000; i++) {
            String id = "s" + random.nextInt(2000);
            StoredSession next = random.nextInt(3) == 0
                    ? null
                    : session(id, "u" + random.nextInt(3), "h" + random.nextInt(3), random.nextInt(1000));
            assertThat(store.replace(id, plain.get(id), next)).isEqualTo(SessionStore.Outcome.DONE);
            plain.compute(id, (key, old) -> next);
        }
        assertThat(store.size()).isEqualTo(plain.size());
        assertThat(store.find(SessionQuery.ofUser("u1")))
                .containsExactlyInAnyOrderElementsOf(plain.values().stream()
                        .filter(each -> each.user().equals("u1"))
                        .toList());
        assertThat(store.ofClientBefore("h2", 1))
                .containsExactlyInAnyOrderElementsOf(plain.values().stream()
                        .filter(each -> each.client().host().equals("h2"))
                        .toList());
        assertThat(store.due(50))
                .isNotEmpty()
                .containsExactlyInAnyOrderElementsOf(
                        plain.values().stream().filter(each -> each.due() <= 50).toList());
    }

    @Test
    void aChangeThatExpectsSomethingElseFailsAndTakesNoPlace() {
        MemoryStore store = new MemoryStore(2, 1);
        store.replace("s", null, session("s", "u", "h", 1));
        assertThat(store.replace("s", null, session("s", "u", "h", 2))).isEqualTo(SessionStore.Outcome.CONFLICT);
        assertThat(store.replace("s", session("s", "u", "h", 2), null)).isEqualTo(SessionStore.Outcome.CONFLICT);
        assertThat(store.size()).isOne();
    }

    @Test
    void theNewestAreFoundWithoutReadingTheOlderOnesAlsoBehindRecoveredSessions() {
        MemoryStore store = new MemoryStore(10_000, 1);
        for (int i = 0; i < 3000; i++) {
            boolean recovered = i >= 2900;
            StoredSession session = new StoredSession(
                    "s" + i,
                    1,
                    new ClientIncarnation("h", "example", 0),
                    "u",
                    recovered ? 0 : i,
                    StoredSession.Phase.OPEN,
                    StoredSession.Expiry.NONE,
                    StoredSession.NEVER,
                    null,
                    null,
                    Map.of(),
                    new Supervision(recovered, 0, 0, ""));
            store.replace(session.id(), null, session);
        }
        store.replace("s2898", store.get("s2898"), null);
        List<SessionSummary> read = new ArrayList<>();

        assertThat(store.find(new SessionQuery(null, "", read::add, SessionSummary.NEWEST_FIRST, 2)))
                .extracting(StoredSession::id)
                .containsExactly("s2899", "s2897");
        assertThat(read).hasSizeLessThan(200);
    }
}

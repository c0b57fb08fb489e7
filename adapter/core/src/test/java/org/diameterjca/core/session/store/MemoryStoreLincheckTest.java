package org.diameterjca.core.session.store;

import static org.diameterjca.core.testing.Interleavings.explore;
import static org.diameterjca.core.testing.Interleavings.inParallel;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class MemoryStoreLincheckTest {
    private static StoredSession open(String id) {
        return new StoredSession(
                id,
                1,
                new ClientIncarnation("nas", "example", 0),
                "alice",
                0,
                StoredSession.Phase.OPEN,
                StoredSession.Expiry.NONE,
                StoredSession.NEVER,
                null,
                null,
                Map.of());
    }

    @Test
    void aSessionEndsOnceAndGivesItsPlaceBack() {
        explore(() -> {
            MemoryStore store = new MemoryStore(2, 1);
            StoredSession session = open("a");
            store.replace("a", null, session);
            AtomicInteger ends = new AtomicInteger();
            Runnable end = () -> ends.addAndGet(store.replace("a", session, null) == SessionStore.Outcome.DONE ? 1 : 0);
            inParallel(end, end, () -> store.replace("b", null, open("b")));
            assertEquals(1, ends.get());
            assertEquals(1, store.size());
            // Lincheck can't read the JDK's comparators through a static field, so this query has no order.
            SessionQuery ofAlice = new SessionQuery("alice", any -> true, (one, other) -> 0, 9);
            assertEquals(1, store.find(ofAlice).size());
        });
    }
}

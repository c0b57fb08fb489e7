package org.diameterjca.core.session.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.diameterjca.core.support.SessionIndex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SearchIndexTest {
    private final SessionIndex<Online> sessions = new SessionIndex<>(Online::id, 1, each -> List.of(each.user()));
    private final List<SearchIndex<Online>> index = List.of(new SearchIndex<>(sessions, this));
    private int reads;

    /** Counts how often a search looks at a session. */
    private final class Online implements SessionSummary {
        private final String id;
        private final String user;
        private final long started;

        Online(String id, String user, long started) {
            this.id = id;
            this.user = user;
            this.started = started;
        }

        @Override
        public String id() {
            return id;
        }

        @Override
        public String user() {
            return user;
        }

        @Override
        public String host() {
            return "bras.example.net";
        }

        @Override
        public long started() {
            reads++;
            return started;
        }

        @Override
        public boolean isAuthorized() {
            reads++;
            return true;
        }
    }

    @Test
    void itFindsWhatAScanOfAllSessionsFindsAfterAnyChanges() {
        Random random = new Random(5);
        List<String> names = List.of("alice", "Ζωή", "Núñez", "STRAßE", "");
        List<String> texts = List.of("", "a", "ALICE1", "ζωη", "nunez42", "strasse", ";19", "bras.ex", "nobody");
        Map<String, Online> plain = new HashMap<>();
        for (int i = 1; i <= 30_000; i++) {
            String id = "nas;" + random.nextInt(2000);
            String user = random.nextBoolean() && plain.containsKey(id)
                    ? plain.get(id).user()
                    : names.get(random.nextInt(names.size())) + random.nextInt(100);
            Online next = random.nextInt(3) == 0 ? null : new Online(id, user, i / 10 + random.nextInt(50));
            sessions.replace(id, plain.get(id), next, any -> 0);
            plain.compute(id, (key, old) -> next);
            if (random.nextInt(100) == 0) {
                SessionQuery query =
                        SessionQuery.containing(texts.get(random.nextInt(texts.size())), random.nextInt(30));
                assertThat(SearchIndex.search(index, query))
                        .as(query.text())
                        .isEqualTo(query.select(plain.values().stream()));
            }
        }
    }

    /** The starts are random, as they are once sessions have come and gone for a while. */
    private void fillUpTo(int count, Random random) {
        while (sessions.size() < count) {
            String id = "bras.example.net;1798787294;" + Long.toHexString(random.nextLong());
            sessions.put(new Online(id, "user" + sessions.size() + "@example.com", random.nextInt()), 0);
        }
        SearchIndex.search(index, SessionQuery.containing("", 1));
        reads = 0;
    }

    @ParameterizedTest
    @CsvSource({"'',100", "example,100", "user12345@,1", "nobody,0"})
    void aSearchAmongTenTimesTheSessionsReadsAboutAsMany(String text, int found) {
        Random random = new Random(7);
        fillUpTo(25_000, random);
        assertThat(SearchIndex.search(index, SessionQuery.containing(text, 100)))
                .hasSize(found);
        int readsAmongFew = reads;

        fillUpTo(250_000, random);
        assertThat(SearchIndex.search(index, SessionQuery.containing(text, 100)))
                .hasSize(found);
        assertThat(reads).isLessThan(readsAmongFew * 3 / 2 + 1000);
    }
}

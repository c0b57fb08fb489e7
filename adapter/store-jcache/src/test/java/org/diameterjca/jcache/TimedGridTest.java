package org.diameterjca.jcache;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.core.cluster.KeyValueStore;
import org.junit.jupiter.api.Test;

class TimedGridTest {
    private final List<String> asked = new ArrayList<>();
    private final List<Runnable> stuck = new ArrayList<>();

    private final KeyValueStore grid = new KeyValueStore() {
        @Override
        public String get(String key) {
            asked.add(key);
            return null;
        }

        @Override
        public Map<String, String> getAll(Set<String> keys) {
            throw new IllegalStateException("The cache is closed");
        }

        @Override
        public boolean replace(String key, String expected, String next) {
            return asked.add(key);
        }

        @Override
        public void put(String key, String value) {
            throw new UnsupportedOperationException();
        }

        @Override
        public Supplier<Map<String, String>> scan() {
            throw new UnsupportedOperationException();
        }
    };

    @Test
    void aCallThatNeverReturnsTimesOutAndTheNextFailsAtOnce() {
        KeyValueStore timed = new TimeLimitedGrid(grid, stuck::add, Duration.ofMillis(500));
        for (int i = 0; i < 2; i++) {
            assertThatThrownBy(() -> timed.replace("k", null, "v"))
                    .isInstanceOf(SessionStoreException.class)
                    .hasMessage("The grid did not answer within 500ms, which is clusterTimeout");
        }
        assertThat(stuck).hasSize(1);
        stuck.remove(0).run();
        assertThat(asked).as("a write that nobody waits for is not begun").isEmpty();
        assertThatThrownBy(() -> timed.get("k")).isInstanceOf(SessionStoreException.class);
        assertThat(stuck).as("calls go on once the late one is over").hasSize(1);
    }

    @Test
    void aProvidersFailureNamesItsCause() {
        KeyValueStore timed = new TimeLimitedGrid(
                grid,
                task -> {
                    task.run();
                    return true;
                },
                Duration.ofMinutes(1));
        assertThat(timed.get("k")).isNull();
        assertThatThrownBy(() -> timed.getAll(Set.of("k")))
                .isInstanceOf(SessionStoreException.class)
                .hasMessageContaining("The cache is closed");
    }
}

package org.diameterjca.core.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The register beside a plain list, while it grows and shrinks. */
class SessionIndexTest {
    /** The first two have one hash. The others share a bucket while there are few. */
    private static final List<String> KEYS = List.of("Aa", "BB", "", "a", "e", "q", "\u0461");

    /** The first two are in slots with one hash. */
    private static final long[] TIMES = {512, 1L << 41, 0, 511, 513, 4096, -600, Long.MAX_VALUE};

    private record Value(String id, List<String> keys, long time) {}

    private final SessionIndex<Value> register = new SessionIndex<>(Value::id, 2, Value::keys);
    private final List<Value> newestFirst = new ArrayList<>();
    private Random random;

    @ParameterizedTest
    @ValueSource(ints = {0, 300})
    void agreesWithAPlainList(int prefixLength) {
        random = new Random(prefixLength);
        for (int step = 0; step < 3000; step++) {
            String id = "x".repeat(prefixLength) + random.nextInt(200);
            compare(id);
            boolean growing = step / 500 % 2 == 0;
            if (random.nextInt(10) < (growing ? 9 : 2)) {
                Value value = new Value(id, List.of(anyKey(), anyKey()).subList(0, random.nextInt(3)), anyTime());
                put(value);
            } else if (random.nextBoolean() || newestFirst.isEmpty()) {
                register.remove(id);
                newestFirst.removeIf(known -> known.id().equals(id));
            } else {
                register.removeOldest();
                newestFirst.remove(newestFirst.size() - 1);
            }
        }
    }

    private void put(Value value) {
        Value wrong = new Value(value.id(), List.of(), 1);
        assertThat(register.replace(value.id(), wrong, null, Value::time)).isFalse();
        Value old = register.get(value.id());
        if (random.nextBoolean()) {
            register.put(value, value.time());
        } else {
            assertThat(register.replace(value.id(), old, value, Value::time)).isTrue();
            if (old != null && old.keys().equals(value.keys())) {
                newestFirst.set(newestFirst.indexOf(old), value);
                return;
            }
        }
        newestFirst.remove(old);
        newestFirst.add(0, value);
    }

    private void compare(String id) {
        Value known = newestFirst.stream()
                .filter(value -> value.id().equals(id))
                .findAny()
                .orElse(null);
        assertThat(register.get(id)).isEqualTo(known);
        assertThat(register.timeOf(id)).isEqualTo(known == null ? Long.MIN_VALUE : known.time());
        assertThat(register.all()).hasSize(register.size()).hasSameSizeAs(newestFirst);

        int position = random.nextInt(2);
        String key = anyKey();
        assertThat(register.withKey(position, key))
                .isEqualTo(newestFirst.stream()
                        .filter(value -> position < value.keys().size()
                                && value.keys().get(position).equals(key))
                        .toList());

        long now = anyTime();
        assertThat(register.getUnlessDue(id, now)).isEqualTo(known != null && known.time() > now ? known : null);
        int most = 1 + random.nextInt(100);
        List<Value> due =
                newestFirst.stream().filter(value -> value.time() <= now).toList();
        assertThat(register.due(now, most))
                .hasSize(Math.min(most, due.size()))
                .doesNotHaveDuplicates()
                .allMatch(due::contains);
    }

    private String anyKey() {
        return KEYS.get(random.nextInt(KEYS.size()));
    }

    private long anyTime() {
        return TIMES[random.nextInt(TIMES.length)];
    }
}

package org.diameterjca.core.duplicate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.junit.jupiter.api.Test;

class AnswerCacheTest {
    @Test
    void theRingReturnsExactlyTheAnswersWithinItsReach() {
        AnswerCache ring = new AnswerCache(64 << 10);
        Random random = new Random(1);
        List<Answer> added = new ArrayList<>();
        for (int time = 0; time < 3000; time++) {
            Request request = Request.builder(1, 999).build().withIds(0, time);
            added.add(request.answer(ResultCode.SUCCESS)
                    .add(Avps.CLASS, new byte[random.nextInt(time % 50 == 0 ? 7000 : 300)])
                    .build());
            ring.add(fingerprintAt(time), fingerprintAt(time), added.get(time), time);
            for (int age = 0; age <= Math.min(time, 400); age++) {
                byte[] found = ring.find(fingerprintAt(time - age), fingerprintAt(time - age), time - age, 0);
                if (!Arrays.equals(
                        found,
                        age <= ring.reachNanos(time) ? added.get(time - age).encode() : null)) {
                    throw new AssertionError("Wrong at time " + time + " and age " + age);
                }
            }
            assertThat(ring.reachNanos(time)).isGreaterThanOrEqualTo(100L);
        }
        assertThat(ring.reachNanos(3000)).isBetween(100L, 400L);
    }

    private static long fingerprintAt(int time) {
        return time * 0x9e3779b97f4a7c15L;
    }
}

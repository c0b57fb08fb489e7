package org.diameterjca.core.overload;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.testing.VirtualLoop;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A reporting and a reacting node together, around a model of a queue whose handler takes a millisecond. */
class ControlLoopTest {
    private static final int MILLIS = 60_000;

    @ParameterizedTest
    @CsvSource({"2, 100", "2, 1000", "2, 4096", "5, 1000"})
    void theServerStaysBusyAndRefusesLittle(int offeredPerMilli, int capacity) {
        VirtualLoop loop = new VirtualLoop();
        DoicReportingNode reportingNode = new DoicReportingNode(loop, Instant.EPOCH);
        DoicReactingNode reactingNode = new DoicReactingNode(loop::nanoTime, new DrmpPriority(10));
        Request request = AaRequest.builder().build();
        Answer answer = request.answer(ResultCode.SUCCESS)
                .add(Avps.ORIGIN_HOST, "h.home")
                .build();
        int queued = 0;
        int served = 0;
        int refused = 0;
        for (int time = 0; time < MILLIS; time++) {
            for (int i = 0; i < offeredPerMilli; i++) {
                if (!reactingNode.holdsBack(request, "home", "h.home")) {
                    refused += queued == capacity ? 1 : 0;
                    queued = Math.min(capacity, queued + 1);
                    reportingNode.observe("nas", 1, (double) queued / capacity);
                }
            }
            if (queued > 0) {
                queued--;
                served++;
                reactingNode.learn(reportingNode.annotate("nas", answer), "home", "h.home", true);
            }
            loop.advance(Duration.ofMillis(1));
        }
        assertThat(served).isGreaterThan(MILLIS * 9 / 10);
        assertThat(refused).as("a fifth of the excess").isLessThan(MILLIS * (offeredPerMilli - 1) / 5);
    }
}

package org.diameterjca.core.pipeline;

import java.time.Duration;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import org.diameterjca.api.Answer;
import org.diameterjca.api.AnswerDelay;
import org.diameterjca.api.InvalidMessageException;
import org.jspecify.annotations.Nullable;

/**
 * Holds back an answer that has an {@link AnswerDelay}. It comes after duplicate detection, so a repeated request waits
 * too. When too many are held, further ones leave at once, so that the delay can't keep other requests out.
 */
public final class AnswerDelayStage implements Stage {
    private static final int MAX_HELD = 1000;

    private final AtomicInteger held = new AtomicInteger();

    @Override
    public boolean onRequest(InboundTransaction transaction) {
        return true;
    }

    @Override
    public @Nullable Answer onAnswer(InboundTransaction transaction, Answer answer) {
        if (!answer.has(AnswerDelay.AVP)) {
            return answer;
        }
        Answer plain = answer.without(AnswerDelay.AVP);
        if (answer.isSuccess() || held.get() >= MAX_HELD) {
            return plain;
        }
        try {
            Duration delay = Duration.ofMillis(Math.min(answer.get(AnswerDelay.AVP), AnswerDelay.MAX.toMillis()));
            transaction.loop().schedule(delay, () -> {
                held.decrementAndGet();
                transaction.resume(plain);
            });
            held.incrementAndGet();
            return null;
        } catch (InvalidMessageException | RejectedExecutionException malformedOrStopped) {
            return plain;
        }
    }
}

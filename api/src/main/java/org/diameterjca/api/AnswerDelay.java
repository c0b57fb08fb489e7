package org.diameterjca.api;

import java.time.Duration;

/**
 * Has the adapter hold a refusal or a challenge back, to slow someone who guesses passwords. No thread waits meanwhile.
 * A success is never held.
 */
public final class AnswerDelay {
    /** The longest delay. */
    public static final Duration MAX = Duration.ofSeconds(10);

    /** The delay in milliseconds. The adapter removes this AVP, so the peer never sees it. */
    public static final AvpDefinition<Long> AVP =
            AvpDefinition.of("Answer-Delay", 1510, AvpType.UNSIGNED32).vendor(32_473);

    private AnswerDelay() {}

    /**
     * The AVP to add to the answer.
     *
     * @throws IllegalArgumentException if the delay is negative, or over {@link #MAX}
     */
    public static Avp of(Duration delay) {
        if (delay.isNegative() || delay.compareTo(MAX) > 0) {
            throw new IllegalArgumentException("a delay is from 0 to " + MAX.toSeconds() + " seconds, not " + delay);
        }
        return AVP.of(delay.toMillis());
    }
}

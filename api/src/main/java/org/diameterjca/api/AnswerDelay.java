package org.diameterjca.api;

import java.time.Duration;

/**
 * Makes the adapter delay a rejection or a challenge, to slow down password guessing. Add the AVP from {@link #of} to
 * the answer. No thread is blocked during the delay, and a successful answer is never delayed.
 */
public final class AnswerDelay {
    /** The longest delay. */
    public static final Duration MAX = Duration.ofSeconds(10);

    /** The delay in milliseconds. The adapter removes this AVP, so the peer never sees it. */
    public static final AvpDefinition<Long> AVP =
            AvpDefinition.of("Answer-Delay", 1510, AvpType.UNSIGNED32).vendor(32_473);

    private AnswerDelay() {}

    /**
     * Returns the AVP that delays an answer by this time.
     *
     * @throws IllegalArgumentException if the delay is negative, or over {@link #MAX}
     */
    public static Avp of(Duration delay) {
        if (delay.isNegative() || delay.compareTo(MAX) > 0) {
            throw new IllegalArgumentException(
                    "the delay must be from 0 to " + MAX.toSeconds() + " seconds, not " + delay);
        }
        return AVP.of(delay.toMillis());
    }
}

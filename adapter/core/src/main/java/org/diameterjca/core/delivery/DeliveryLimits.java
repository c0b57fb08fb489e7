package org.diameterjca.core.delivery;

import static org.diameterjca.core.config.value.ValueParsers.durationFrom;

import java.time.Duration;
import org.diameterjca.core.config.Setting;

/**
 * The bounds of one {@link DeliveryQueue}.
 *
 * @param concurrency the most workers
 * @param capacity the most requests that wait
 * @param batchSize the most requests in one call of a batch handler
 * @param maxDelay how long a request may wait during an overload
 */
public record DeliveryLimits(int concurrency, int capacity, int batchSize, Duration maxDelay) {
    public static final Setting<Duration> MAX_QUEUE_DELAY = Setting.of(
            "maxQueueDelay",
            "500ms",
            durationFrom("10ms"),
            "How long a request may wait in an overloaded bean's queue before it is answered" + " with 3004.");
}

package org.diameterjca.api.creditcontrol;

import java.time.Duration;
import java.util.List;

/** Adds up the units that a client reports. */
public final class ServiceUnits {
    private ServiceUnits() {}

    /**
     * The octets in these reports: CC-Total-Octets, or where that is absent the input and the output. A sum above
     * {@link Long#MAX_VALUE} gives that value, so it is never negative.
     */
    public static long octets(List<UsedServiceUnit> reports) {
        long sum = 0;
        for (UsedServiceUnit used : reports) {
            sum = plus(
                    sum,
                    used.ccTotalOctets()
                            .orElseGet(() -> plus(
                                    used.ccInputOctets().orElse(0L),
                                    used.ccOutputOctets().orElse(0L))));
        }
        return sum;
    }

    /** The CC-Time in these reports. */
    public static Duration time(List<UsedServiceUnit> reports) {
        return reports.stream().flatMap(used -> used.ccTime().stream()).reduce(Duration.ZERO, Duration::plus);
    }

    private static long plus(long one, long other) {
        return (one | other | (one + other)) < 0 ? Long.MAX_VALUE : one + other;
    }
}

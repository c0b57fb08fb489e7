package org.diameterjca.api.creditcontrol;

import java.time.Duration;
import java.util.List;

/** Adds up the Used-Service-Unit AVPs that a credit-control client reports (RFC 8506 section 8.19). */
public final class ServiceUnits {
    private ServiceUnits() {}

    /**
     * Returns the total number of octets. Each report counts with its CC-Total-Octets, or if that is absent, with
     * CC-Input-Octets plus CC-Output-Octets. The sum is capped at {@link Long#MAX_VALUE}, so it is never negative.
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

    /** Returns the sum of the CC-Time values. */
    public static Duration time(List<UsedServiceUnit> reports) {
        return reports.stream().flatMap(used -> used.ccTime().stream()).reduce(Duration.ZERO, Duration::plus);
    }

    private static long plus(long one, long other) {
        return (one | other | (one + other)) < 0 ? Long.MAX_VALUE : one + other;
    }
}

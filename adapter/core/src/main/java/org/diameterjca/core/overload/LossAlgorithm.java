package org.diameterjca.core.overload;

import java.util.Arrays;

/**
 * DOIC's loss algorithm (RFC 7683 section 6.3). It selects the requested share of requests for abatement, from the
 * lowest priority upwards.
 */
final class LossAlgorithm {
    /** The mix of priorities is that of about this many recent requests. */
    private static final int MEMORY = 1000;

    private final double[] seen = new double[DrmpPriority.COUNT];
    private final double[] owed = new double[DrmpPriority.COUNT];
    private double total;

    synchronized boolean selects(int priority, double share) {
        if (total >= MEMORY) {
            Arrays.setAll(seen, each -> seen[each] / 2);
            total /= 2;
        }
        seen[priority]++;
        total++;
        double left = share * total;
        for (int lower = priority + 1; lower < seen.length; lower++) {
            left -= seen[lower];
        }
        owed[priority] += Math.max(0, Math.min(1, left / seen[priority]));
        boolean selected = owed[priority] >= 0.5;
        if (selected) {
            owed[priority]--;
        }
        return selected;
    }
}

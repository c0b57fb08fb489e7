package org.diameterjca.core.overload;

import com.github.benmanes.caffeine.cache.Cache;
import java.time.Duration;
import java.util.function.LongSupplier;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Group;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.OcReportType;
import org.diameterjca.core.support.Caches;
import org.diameterjca.core.support.LenientAvps;

/**
 * The DOIC reacting node (RFC 7683 section 5.2.2). It keeps the overload reports that it has received, and throttles
 * requests by them.
 */
public final class DoicReactingNode {
    private static final int MAX_REPORTS = 10_000;
    private static final Duration DEFAULT_VALIDITY = Duration.ofSeconds(30);
    private static final Duration MAX_VALIDITY = Duration.ofDays(1);

    /** After a report has run out, traffic comes back over this time (section 6.3). */
    private static final Duration FADING = Duration.ofSeconds(5);

    private static final long ONE_PERCENT = Long.divideUnsigned(-1, 100);

    /**
     * A report counts only for the realm that the request was for, so that no realm can throttle another (section
     * 10.2).
     *
     * @param host empty for a realm report
     */
    private record Key(long applicationId, String realm, String host) {}

    private record Report(long sequenceNumber, long percentage, long start, Duration validity, LossAlgorithm loss) {
        double shareAt(long now) {
            double overdue = (double) (now - start - validity.toNanos()) / FADING.toNanos();
            return validity.isZero() ? 0 : percentage / 100.0 * Math.max(0, Math.min(1, 1 - overdue));
        }

        /** Section 5.2.1.3. Once a report has expired, the numbers may start again. */
        boolean yieldsTo(long other, long now) {
            boolean rolledOver = Long.compareUnsigned(other, ONE_PERCENT) <= 0
                    && Long.compareUnsigned(sequenceNumber, -ONE_PERCENT) >= 0;
            return Long.compareUnsigned(other, sequenceNumber) > 0
                    || rolledOver
                    || (other != sequenceNumber && now - start >= validity.toNanos());
        }
    }

    private final LongSupplier nanoTime;
    private final DrmpPriority priorities;
    private final Cache<Key, Report> reports;

    public DoicReactingNode(LongSupplier nanoTime, DrmpPriority priorities) {
        this.nanoTime = nanoTime;
        this.priorities = priorities;
        this.reports = Caches.expiring(
                nanoTime, MAX_REPORTS, report -> report.validity().plus(FADING));
    }

    /** Whether to hold a request back from this host of the realm; with no host, from the realm itself. */
    public boolean holdsBack(Request request, String realm, String host) {
        if (reports.estimatedSize() == 0) {
            return false;
        }
        Report report = reports.getIfPresent(new Key(request.applicationId(), realm, host));
        return report != null && report.loss().selects(priorities.of(request), report.shareAt(nanoTime.getAsLong()));
    }

    /**
     * Takes the reports in the answer to a request for this realm.
     *
     * @param speaksForOthers whether the peer may report on more than itself
     */
    public void learn(Answer answer, String realm, String peer, boolean speaksForOthers) {
        String origin = LenientAvps.name(answer, Avps.ORIGIN_HOST);
        for (Group report : LenientAvps.all(answer, Avps.OC_OLR)) {
            OcReportType type = LenientAvps.at(report, Avps.OC_REPORT_TYPE).orElse(null);
            if (OcReportType.HOST_REPORT.equals(type)
                    && !origin.isEmpty()
                    && (speaksForOthers || origin.equals(peer))) {
                update(new Key(answer.applicationId(), realm, origin), report);
            } else if (OcReportType.REALM_REPORT.equals(type)
                    && speaksForOthers
                    && LenientAvps.name(answer, Avps.ORIGIN_REALM).equals(realm)) {
                update(new Key(answer.applicationId(), realm, ""), report);
            }
        }
    }

    /** Sections 7.5 and 7.7 say what values out of range mean. */
    private synchronized void update(Key key, Group report) {
        Long number = LenientAvps.at(report, Avps.OC_SEQUENCE_NUMBER).orElse(null);
        long percentage = LenientAvps.at(report, Avps.OC_REDUCTION_PERCENTAGE).orElse(0L);
        Duration validity = LenientAvps.at(report, Avps.OC_VALIDITY_DURATION)
                .filter(time -> time.compareTo(MAX_VALIDITY) <= 0)
                .orElse(DEFAULT_VALIDITY);
        long now = nanoTime.getAsLong();
        Report old = reports.getIfPresent(key);
        if (number != null && (percentage <= 100 || validity.isZero()) && (old == null || old.yieldsTo(number, now))) {
            reports.put(
                    key, new Report(number, percentage, now, validity, old == null ? new LossAlgorithm() : old.loss()));
        }
    }
}

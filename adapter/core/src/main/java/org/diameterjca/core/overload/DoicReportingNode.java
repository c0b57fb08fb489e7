package org.diameterjca.core.overload;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Group;
import org.diameterjca.api.value.OcReportType;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.pipeline.Stage;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.transport.EventLoop;

/**
 * The DOIC reporting node (RFC 7683 section 5.2.3). It asks a peer for less traffic while that peer's requests wait too
 * long in a delivery queue, or fill it. Other peers get no report.
 */
public final class DoicReportingNode implements Stage {
    /** Announces the loss algorithm, in a request or an answer. */
    public static final Avp SUPPORTED_FEATURES = Avps.OC_SUPPORTED_FEATURES.of(Group.of(Avps.OC_FEATURE_VECTOR.of(1L)));

    private static final Log LOG = new Log("overload");
    private static final double HIGH_FILL = 0.75;
    private static final double LOW_FILL = 0.25;
    private static final Duration STEP = Duration.ofMillis(500);
    private static final Duration VALIDITY = Duration.ofSeconds(10);
    private static final int CUT_PERCENT = 20;
    private static final int RECOVERY_POINTS = 5;

    /** Some requests must still come, because only their answers can tell that the overload is over. */
    private static final int MAX_REDUCTION = 90;

    private record Key(String peer, long applicationId) {}

    private final EventLoop loop;
    private final AtomicLong sequenceNumber;
    private final Map<Key, Overload> overloads = new ConcurrentHashMap<>();

    /** Sequence numbers count up from the time, and so rise across a restart (section 5.2.1.4). */
    public DoicReportingNode(EventLoop loop, Instant start) {
        this.loop = loop;
        this.sequenceNumber = new AtomicLong(start.toEpochMilli() * 1000);
    }

    @Override
    public boolean onRequest(InboundTransaction transaction) {
        return true;
    }

    /** Reports to a peer whose request has announced DOIC. An application's own report stands. */
    @Override
    public Answer onAnswer(InboundTransaction transaction, Answer answer) {
        if (!transaction.isForThisNode()
                || !transaction.source().policy().overloadControl()
                || !transaction.request().has(Avps.OC_SUPPORTED_FEATURES)) {
            return answer;
        }
        return annotate(transaction.source().name(), answer);
    }

    Answer annotate(String peer, Answer answer) {
        Answer announcing = answer.has(Avps.OC_SUPPORTED_FEATURES) ? answer : answer.plus(SUPPORTED_FEATURES);
        Overload overload = overloads.isEmpty() ? null : overloads.get(new Key(peer, answer.applicationId()));
        return overload == null || answer.has(Avps.OC_OLR) ? announcing : announcing.plus(overload.report);
    }

    /** Whether {@link #observe} might do anything with this load. */
    public boolean isInterestedIn(double fill) {
        return fill >= HIGH_FILL || !overloads.isEmpty();
    }

    /** The fill is from 0 to 1: the peer's delay as a share of maxQueueDelay, or how full the queue is. */
    public void observe(String peer, long applicationId, double fill) {
        Key key = new Key(peer, applicationId);
        Overload overload = fill >= HIGH_FILL ? overloads.computeIfAbsent(key, Overload::new) : overloads.get(key);
        if (overload != null) {
            overload.observe(fill);
        }
    }

    /** One peer's overload of one application, until every report of it has expired. */
    private final class Overload {
        private final Key key;
        private volatile Avp report;
        private int reduction = CUT_PERCENT;
        private double peak;
        private double lastPeak;
        private Duration calm = Duration.ZERO;

        Overload(Key key) {
            this.key = key;
            this.report = report(CUT_PERCENT);
            LOG.warning("Application " + key.applicationId() + " is overloaded, so " + key.peer()
                    + " is asked for less traffic");
            loop.schedule(STEP, this::adjust);
        }

        synchronized void observe(double fill) {
            peak = Math.max(peak, fill);
        }

        /** Cuts further only while the queue isn't shrinking, and recovers slowly, so that traffic doesn't swing. */
        private synchronized void adjust() {
            if (peak >= HIGH_FILL && peak >= lastPeak) {
                reduction = Math.min(MAX_REDUCTION, reduction + (100 - reduction) * CUT_PERCENT / 100);
            } else if (peak < LOW_FILL) {
                reduction = Math.max(0, reduction - RECOVERY_POINTS);
            }
            lastPeak = peak;
            peak = 0;
            report = report(reduction);
            calm = reduction == 0 ? calm.plus(STEP) : Duration.ZERO;
            if (calm.compareTo(VALIDITY) > 0) {
                overloads.remove(key);
                LOG.info("Application " + key.applicationId() + " is no longer overloaded by " + key.peer());
            } else {
                loop.schedule(STEP, this::adjust);
            }
        }
    }

    private Avp report(int reduction) {
        return Avps.OC_OLR.of(Group.of(
                Avps.OC_SEQUENCE_NUMBER.of(sequenceNumber.incrementAndGet()),
                Avps.OC_REPORT_TYPE.of(OcReportType.HOST_REPORT),
                Avps.OC_REDUCTION_PERCENTAGE.of((long) reduction),
                Avps.OC_VALIDITY_DURATION.of(reduction == 0 ? Duration.ZERO : VALIDITY)));
    }
}

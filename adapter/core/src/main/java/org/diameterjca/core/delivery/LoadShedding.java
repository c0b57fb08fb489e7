package org.diameterjca.core.delivery;

import org.diameterjca.core.local.LocalNode;
import org.diameterjca.core.metrics.DropCause;
import org.diameterjca.core.overload.DoicReportingNode;
import org.diameterjca.core.overload.DrmpPriority;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.pipeline.InboundTransaction;

/** What a {@link DeliveryQueue} does about overload: it refuses requests, and has DOIC ask their peers for less. */
public final class LoadShedding {
    private final DrmpPriority priorities;
    private final DoicReportingNode reportingNode;
    private final long requestTimeoutNanos;

    public LoadShedding(LocalNode local, DoicReportingNode reportingNode) {
        this.priorities = new DrmpPriority(local.config().get(DrmpPriority.DEFAULT_PRIORITY));
        this.reportingNode = reportingNode;
        this.requestTimeoutNanos = local.config().get(Timers.REQUEST_TIMEOUT).toNanos();
    }

    int priorityOf(InboundTransaction transaction) {
        return priorities.of(transaction.request());
    }

    /** Whether {@link #report} would do anything with this load. */
    boolean needsReport(double load) {
        return reportingNode.isInterestedIn(load);
    }

    /** The load is from 0 to 1. */
    void report(InboundTransaction transaction, double load) {
        if (transaction.source().isPeer()) {
            reportingNode.observe(
                    transaction.source().name(), transaction.request().applicationId(), load);
        }
    }

    void onFull(InboundTransaction transaction) {
        report(transaction, 1);
        transaction.shed(DropCause.QUEUE_FULL, "The application's queue is full");
    }

    void onLate(InboundTransaction transaction) {
        transaction.shed(DropCause.QUEUE_DELAY, "The request has waited for the application longer than maxQueueDelay");
    }

    /** Refuses the request if nobody can be waiting for its answer any more. */
    boolean refuseIfAbandoned(InboundTransaction transaction, long now) {
        boolean unwanted = transaction.source().isGone() || now - transaction.arrival() > requestTimeoutNanos;
        if (unwanted) {
            transaction.shed(
                    DropCause.SENDER_GONE,
                    "The request's connection ended, or requestTimeout passed, while it waited for the"
                            + " application");
        }
        return unwanted;
    }
}

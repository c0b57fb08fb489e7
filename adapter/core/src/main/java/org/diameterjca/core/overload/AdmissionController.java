package org.diameterjca.core.overload;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.support.WorkQueue;
import org.diameterjca.core.transport.EventLoop;

/**
 * Admission control for a delivery queue. It sheds requests by priority when the queue is full, and reports the queue's
 * fill level to the {@link DoicReportingNode}.
 */
public final class AdmissionController<T> {
    private static final long LINGER_NANOS = 30_000;

    private final WorkQueue<T> queue;
    private final Function<T, InboundTransaction> transactionOf;
    private final DrmpPriority priorities;
    private final DoicReportingNode reportingNode;
    private final BooleanSupplier rushing;

    /** What each loop has read and not yet handed over. Only that loop touches its list. */
    private final Map<EventLoop, List<T>> batches = new ConcurrentHashMap<>();

    public AdmissionController(
            WorkQueue<T> queue,
            Function<T, InboundTransaction> transactionOf,
            DrmpPriority priorities,
            DoicReportingNode reportingNode) {
        this.queue = queue;
        this.transactionOf = transactionOf;
        this.priorities = priorities;
        this.reportingNode = reportingNode;
        this.rushing = queue::isRushing;
    }

    /**
     * Queues the item, with all else that its loop is reading. If the queue is full, it or a waiting one of lower
     * priority is answered 3004.
     */
    public void offer(T item) {
        InboundTransaction transaction = transactionOf.apply(item);
        transaction.batchWhile(rushing);
        EventLoop loop = transaction.loop();
        if (!loop.isCurrent()) {
            handOver(List.of(item));
            return;
        }
        List<T> batch = batches.computeIfAbsent(loop, first -> new ArrayList<>());
        if (batch.isEmpty()) {
            loop.execute(() -> flush(batch));
        }
        batch.add(item);
        if (batch.size() == WorkQueue.BATCH) {
            flush(batch);
        }
    }

    private void flush(List<T> batch) {
        if (!batch.isEmpty()) {
            try {
                if (handOver(batch)) {
                    linger(transactionOf.apply(batch.get(0)));
                }
            } finally {
                batch.clear();
            }
        }
    }

    private boolean handOver(List<T> batch) {
        List<T> shed = new ArrayList<>(0);
        boolean inHand = queue.offerAll(
                batch, item -> priorities.of(transactionOf.apply(item).request()), shed);
        double fill = queue.fill();
        for (T item : batch) {
            reportingNode.observe(transactionOf.apply(item).request().applicationId(), fill);
        }
        shed.forEach(this::refuse);
        return inHand;
    }

    /** A lone request's answer is worth a short wait: waking the loop again would take longer. */
    @SuppressWarnings("ThreadPriorityCheck") // the worker may need this very core
    private static void linger(InboundTransaction transaction) {
        long start = System.nanoTime();
        while (!transaction.isAnswered() && System.nanoTime() - start < LINGER_NANOS) {
            Thread.yield();
        }
    }

    /** Answers 3004 and reports overload, for when something other than the queue is full. */
    public void refuse(T item) {
        InboundTransaction transaction = transactionOf.apply(item);
        reportingNode.observe(transaction.request().applicationId(), 1);
        transaction.shed();
    }
}

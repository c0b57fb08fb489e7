package org.diameterjca.core.delivery;

import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.support.IntrusiveHashTable;
import org.jspecify.annotations.Nullable;

/** A request in a {@link DeliveryQueue}, from its arrival until its session may go on. The queue's lock guards it. */
public final class QueuedRequest<H> extends IntrusiveHashTable.Entry<QueuedRequest<H>> {
    final InboundTransaction transaction;
    final DeliveryTarget<H> target;
    final int priority;
    private final long sessionHash;

    /** The order of arrival. */
    long number;

    /** Where it waits. It is null once a worker has it. */
    @Nullable
    SourceQueue<H> source;

    // Its neighbours in its source's list.
    @Nullable
    QueuedRequest<H> previous;

    @Nullable
    QueuedRequest<H> next;

    // The other requests of its session, waiting or running.
    @Nullable
    QueuedRequest<H> earlier;

    @Nullable
    QueuedRequest<H> later;

    /** Whether an earlier request of its session holds it back. */
    boolean blocked;

    /** Only its worker touches this. */
    boolean holdsSession;

    QueuedRequest(InboundTransaction transaction, DeliveryTarget<H> target, int priority) {
        this.transaction = transaction;
        this.target = target;
        this.priority = priority;
        this.sessionHash = transaction.header().sessionHash();
    }

    public InboundTransaction transaction() {
        return transaction;
    }

    public H handler() {
        return target.handler;
    }

    @Override
    protected long key() {
        return sessionHash;
    }
}

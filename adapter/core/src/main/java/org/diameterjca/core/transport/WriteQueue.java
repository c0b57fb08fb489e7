package org.diameterjca.core.transport;

import io.netty.channel.Channel;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Message;
import org.diameterjca.core.support.MemoryBudget;
import org.jspecify.annotations.Nullable;

/**
 * A link's write queue. Any thread adds messages, and the loop writes all that have gathered with one flush. While too
 * many answers wait for the peer to read them, the queue is backed up, and the link reads no more of that peer's
 * requests.
 */
final class WriteQueue {
    private static final int MAX_BATCH_OCTETS = 256 << 10;
    private static final long MAX_UNSENT_ANSWER_OCTETS = 4 << 20;

    private static final long MAX_UNSENT_OCTETS = 16 << 20;

    private final Channel channel;
    private final Transport transport;
    private final WriteBufferBudget.Backlog share;
    private final Runnable onBacklogChange;
    private final Queue<Message> queue = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean flushScheduled = new AtomicBoolean();
    private final Runnable flushTask = this::flush;
    private final List<Message> batch = new ArrayList<>();

    // Requests don't count: two nodes that both paused for their own requests would wait for each other.
    private long unsentAnswerOctets;

    private volatile long unsentOctets;
    private int unfinishedWrites;
    private boolean hasUnflushedOctets;
    private boolean drawsOnShare;
    private boolean unordered;
    private boolean closeWhenSent;
    private boolean discarding;

    WriteQueue(Channel channel, Transport transport, WriteBufferBudget.Backlog share, Runnable onBacklogChange) {
        this.channel = channel;
        this.transport = transport;
        this.share = share;
        this.onBacklogChange = onBacklogChange;
    }

    void add(Message message) {
        queue.add(message);
        scheduleFlush();
    }

    /** A message of another wire format. On the loop only. */
    void addOctets(byte[] message, boolean isAnswer) {
        int octets = message.length;
        int answers = isAnswer ? octets : 0;
        count(octets, answers);
        unfinishedWrites++;
        hasUnflushedOctets = true;
        transport.writeOctets(channel, message).addListener(write -> written(octets, answers, write.cause()));
        scheduleFlush();
    }

    private void scheduleFlush() {
        if (!flushScheduled.get() && flushScheduled.compareAndSet(false, true)) {
            try {
                channel.eventLoop().execute(flushTask);
            } catch (RejectedExecutionException stopped) {
                queue.clear();
            }
        }
    }

    boolean isBackedUp() {
        return unsentAnswerOctets > MAX_UNSENT_ANSWER_OCTETS;
    }

    /** From any thread. Requests that have timed out would otherwise pile up here. */
    boolean isCongested() {
        return unsentOctets > MAX_UNSENT_OCTETS;
    }

    void allowUnordered() {
        flush(); // what is queued, a CEA above all, keeps its order
        unordered = true;
    }

    /** Sends nothing from now on, and leaves the channel open. */
    void discard() {
        discarding = true;
        closeWhenSent = false;
        queue.clear();
    }

    void flushAndClose() {
        flush();
        closeWhenSent = true;
        closeIfSent();
    }

    void flush() {
        flushScheduled.set(false);
        if (discarding) {
            queue.clear();
            return;
        }
        if (!queue.isEmpty()) {
            do {
                writeBatch();
            } while (!queue.isEmpty() && !flushScheduled.get());
        } else if (!hasUnflushedOctets) {
            return;
        }
        hasUnflushedOctets = false;
        channel.flush();
        if (unsentOctets > MemoryBudget.SMALL_MESSAGE) {
            updateShare();
        }
        if (isBackedUp()) {
            onBacklogChange.run();
        }
    }

    /** Only what the kernel has not taken counts, so a peer that keeps up costs nothing. */
    private void updateShare() {
        drawsOnShare = unsentOctets > MemoryBudget.SMALL_MESSAGE;
        share.set(drawsOnShare ? unsentOctets : 0);
    }

    private void writeBatch() {
        int octets = 0;
        int answerOctets = 0;
        for (Message message; octets < MAX_BATCH_OCTETS && (message = queue.poll()) != null; ) {
            batch.add(message);
            octets += message.length();
            answerOctets += message instanceof Answer ? message.length() : 0;
        }
        int all = octets;
        int answers = answerOctets;
        count(all, answers);
        unfinishedWrites++;
        transport.write(channel, batch, unordered).addListener(write -> written(all, answers, write.cause()));
        batch.clear();
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // only the loop writes
    private void count(int octets, int answerOctets) {
        unsentOctets += octets;
        unsentAnswerOctets += answerOctets;
    }

    private void written(int octets, int answerOctets, @Nullable Throwable failure) {
        boolean wasBackedUp = isBackedUp();
        count(-octets, -answerOctets);
        unfinishedWrites--;
        if (drawsOnShare) {
            updateShare();
        }
        if (failure != null && channel.isActive()) {
            channel.pipeline().fireExceptionCaught(failure);
        }
        if (wasBackedUp && !isBackedUp()) {
            onBacklogChange.run();
        }
        closeIfSent();
    }

    private void closeIfSent() {
        if (closeWhenSent && unfinishedWrites == 0) {
            channel.close();
        }
    }
}

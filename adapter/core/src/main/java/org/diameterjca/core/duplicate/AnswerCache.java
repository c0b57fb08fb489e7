package org.diameterjca.core.duplicate;

import java.nio.ByteBuffer;
import org.diameterjca.api.Answer;
import org.diameterjca.api.WireAccess;
import org.diameterjca.core.pipeline.RequestHeader;
import org.jspecify.annotations.Nullable;

/**
 * Answers by fingerprint, in a ring of octets whose oldest chunk makes room for the newest. Nothing is ever deleted: a
 * position only counts up, and one that lies before {@code start} is gone. Each record has the position of the one
 * before it in its bucket. So the collector sees a few arrays, however many answers there are. Its user must lock it.
 */
final class AnswerCache {
    private static final int MAX_CHUNK = 256 << 10;
    private static final int MIN_CHUNKS = 8;

    /** Only a host that gives many requests one end-to-end id makes a bucket this long. */
    private static final int LONGEST_SEARCH = 64;

    private static final int OCTETS_PER_BUCKET = 256;

    // A record
    private static final int PREVIOUS = 0;
    private static final int FINGERPRINT = 8;
    private static final int TIME = 16;
    private static final int END_TO_END_ID = 24;
    private static final int LENGTH = 28;
    private static final int ANSWER = 32;

    private final int chunkSize;
    private final @Nullable ByteBuffer[] chunks;
    private final long[] newestInBucket;

    /** A bit for each of a bucket's fingerprints. Nearly all searches end here, and read no old answer. */
    private final char[] marks;

    /** It is above 0, which marks an empty bucket. */
    private long start;

    private long end;

    /** The chunk that holds {@link #end}, and its offset there. They spare each answer a division. */
    private @Nullable ByteBuffer endChunk;

    private int endOffset;
    private boolean begunChunk;

    /** The size covers the index too. */
    AnswerCache(long size) {
        this.newestInBucket = new long[(int) (size / OCTETS_PER_BUCKET)];
        this.marks = new char[newestInBucket.length];
        long forChunks = size - (long) newestInBucket.length * (Long.BYTES + Character.BYTES);
        this.chunkSize = (int) Math.min(MAX_CHUNK, forChunks / MIN_CHUNKS);
        this.chunks = new ByteBuffer[(int) (forChunks / chunkSize)];
        this.start = chunkSize;
        this.end = start;
    }

    /** An answer that is larger than a chunk is not kept. */
    void add(long neighbours, long fingerprint, Answer answer, long now) {
        int length = ANSWER + answer.length();
        if (length > chunkSize) {
            return;
        }
        if (endOffset + length > chunkSize) {
            end += chunkSize - endOffset;
            endOffset = 0;
        }
        if (end - start >= (long) chunks.length * chunkSize) {
            start += chunkSize;
        }
        int at = endOffset;
        int bucket = bucket(neighbours, answer.endToEndId());
        ByteBuffer chunk = endChunk == null || at == 0 ? chunk(end) : endChunk;
        endChunk = chunk;
        chunk.putLong(at + PREVIOUS, newestInBucket[bucket])
                .putLong(at + FINGERPRINT, fingerprint)
                .putLong(at + TIME, now)
                .putInt(at + END_TO_END_ID, answer.endToEndId())
                .putInt(at + LENGTH, answer.length());
        WireAccess.copy(answer, chunk, at + ANSWER);
        marks[bucket] = (char) ((newestInBucket[bucket] >= start ? marks[bucket] : 0) | mark(fingerprint));
        newestInBucket[bucket] = end;
        end += length;
        endOffset += length;
        begunChunk = at == 0;
    }

    byte @Nullable [] find(long neighbours, long fingerprint, int endToEndId, long notBefore) {
        int bucket = bucket(neighbours, endToEndId);
        if ((marks[bucket] & mark(fingerprint)) == 0) {
            return null;
        }
        long position = newestInBucket[bucket];
        for (int seen = 0; seen < LONGEST_SEARCH && position >= start; seen++) {
            ByteBuffer chunk = chunk(position);
            int at = offset(position);
            if (chunk.getLong(at + TIME) - notBefore < 0) {
                break;
            }
            if (chunk.getLong(at + FINGERPRINT) == fingerprint && chunk.getInt(at + END_TO_END_ID) == endToEndId) {
                byte[] answer = new byte[chunk.getInt(at + LENGTH)];
                chunk.get(at + ANSWER, answer);
                return answer;
            }
            position = chunk.getLong(at + PREVIOUS);
        }
        return null;
    }

    /** Whether the last answer began a chunk, which is the only time that older ones are dropped. */
    boolean hasBegunChunk() {
        return begunChunk;
    }

    /** How far back it reaches; without end until it has dropped something. */
    long reachNanos(long now) {
        return start == chunkSize ? Long.MAX_VALUE : now - chunk(start).getLong(TIME);
    }

    private int bucket(long neighbours, int endToEndId) {
        int first = (int) (((neighbours & 0xffffffffL) * newestInBucket.length) >>> 32);
        int bucket = first + (endToEndId & ((1 << RequestHeader.NEIGHBOUR_BITS) - 1));
        return bucket < newestInBucket.length ? bucket : bucket - newestInBucket.length;
    }

    private static int mark(long fingerprint) {
        return 1 << ((fingerprint >>> 48) & 15);
    }

    private int offset(long position) {
        return (int) (position % chunkSize);
    }

    /** Memory is taken as the ring first fills. */
    private ByteBuffer chunk(long position) {
        int index = (int) (position / chunkSize % chunks.length);
        ByteBuffer chunk = chunks[index];
        if (chunk == null) {
            chunk = ByteBuffer.allocate(chunkSize);
            chunks[index] = chunk;
        }
        return chunk;
    }
}

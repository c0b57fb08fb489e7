package org.diameterjca.draft14.wire;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.diameterjca.core.support.MemoryBudget;
import org.jspecify.annotations.Nullable;

/**
 * Finds the messages in one connection's octets. Memory is taken only as octets arrive, and stays under 64 KiB. A large
 * message draws on a budget while it is unfinished.
 */
public final class DraftFrameDecoder {
    private static final int FIRST_WORD = 4;

    private MemoryBudget budget;
    private int borrowed;
    private ByteBuffer partial = ByteBuffer.allocate(FIRST_WORD);
    private int wanted = FIRST_WORD;
    private int toSkip;
    private int uncountedPadding;

    public DraftFrameDecoder(MemoryBudget budget) {
        this.budget = budget;
    }

    /** Between two messages. */
    public void use(MemoryBudget next) {
        budget = next;
    }

    /**
     * Consumes input, at most up to the end of one message, which it returns.
     *
     * @throws Discarded as {@code BUSY} if the message is skipped for want of room, and else if the start of the next
     *     message is unknown
     */
    public byte @Nullable [] next(ByteBuffer input) throws BadMessageException {
        skip(input);
        if (!input.hasRemaining()) {
            return null;
        }
        uncountedPadding = 0;
        int count = Math.min(input.remaining(), wanted - partial.position());
        if (count > partial.remaining()) {
            makeRoom(partial.position() + count);
        }
        partial.put(input.slice(input.position(), count));
        input.position(input.position() + count);
        if (partial.position() < wanted) {
            return null;
        }
        byte[] octets = partial.array();
        if (octets.length > FIRST_WORD) {
            endMessage();
            return octets;
        }
        int length = Short.toUnsignedInt(partial.getShort(2));
        if (octets[0] != DraftMessage.PACKET_COMPATIBILITY_CODE || length < DraftMessage.HEADER) {
            throw new BadMessageException(
                    DraftDropCause.MALFORMED,
                    "it sent something other than draft-14, starting 0x"
                            + HexFormat.of().formatHex(octets));
        }
        wanted = length;
        return null;
    }

    /** Gives back what an unfinished message holds. */
    public void endMessage() {
        uncountedPadding = -wanted & 3;
        partial = ByteBuffer.allocate(FIRST_WORD);
        wanted = FIRST_WORD;
        if (borrowed > 0) {
            budget.giveBack(borrowed);
            borrowed = 0;
        }
    }

    private void skip(ByteBuffer input) {
        int skipped = Math.min(toSkip, input.remaining());
        input.position(input.position() + skipped);
        toSkip -= skipped;
        // A sender may pad its last AVP, and leave that out of Message Length.
        while (uncountedPadding > 0 && input.hasRemaining() && input.get(input.position()) == 0) {
            input.get();
            uncountedPadding--;
        }
    }

    private void makeRoom(int needed) throws BadMessageException {
        int length = wanted;
        int capacity = Math.min(length, 2 * needed);
        if (needed < length && capacity > MemoryBudget.SMALL_MESSAGE) {
            if (!budget.tryTake((long) capacity - borrowed)) {
                toSkip = length - partial.position();
                endMessage();
                throw new BadMessageException(
                        DraftDropCause.BUSY,
                        "the memory for incoming large messages has no room for one of " + length + " octets");
            }
            borrowed = capacity;
        }
        partial = ByteBuffer.allocate(capacity).put(partial.flip());
    }
}

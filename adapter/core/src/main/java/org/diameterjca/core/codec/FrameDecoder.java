package org.diameterjca.core.codec;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.function.Consumer;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Message;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.support.MemoryBudget;
import org.jspecify.annotations.Nullable;

/**
 * Finds the messages in one connection's octets, by Message Length alone (RFC 6733 section 3). Memory is taken only as
 * octets arrive, and never for a message over the limit. A large one draws on a budget while it is unfinished.
 */
public final class FrameDecoder {
    private static final int HEADER = 20;

    /** Takes what the decoder finds. */
    public interface Sink {
        void onMessage(Message message);

        /** A message can't be decoded. The fault has its header. */
        void onMalformed(InvalidMessageException fault);

        /** The start of the next message is unknown, and nothing more will be decoded. */
        void onFramingLost(String reason);
    }

    private final int maxLength;
    private final Sink sink;
    private final MemoryBudget laterBudget;
    private MemoryBudget budget;
    private int borrowed;

    /** The start of a message whose end has not come. */
    private ByteBuffer partial = ByteBuffer.allocate(HEADER);

    private long toSkip;
    private @Nullable Consumer<ByteBuffer> otherReader;

    public FrameDecoder(int maxLength, Sink sink) {
        this(maxLength, MemoryBudget.forLargeMessages(), MemoryBudget.forLargeMessages(), sink);
    }

    /** The first message has a budget of its own, so that strangers can't use up that of the admitted peers. */
    public FrameDecoder(int maxLength, MemoryBudget firstBudget, MemoryBudget laterBudget, Sink sink) {
        this.maxLength = maxLength;
        this.budget = firstBudget;
        this.laterBudget = laterBudget;
        this.sink = sink;
    }

    /** Gives back what an unfinished message holds. Nothing more will be decoded. */
    public void close() {
        toSkip = Long.MAX_VALUE;
        dropPartial();
    }

    public boolean isBetweenMessages() {
        return toSkip == 0 && partial.position() == 0;
    }

    /** Gives all input to a reader of another wire format, or with null takes it back. */
    public void divert(@Nullable Consumer<ByteBuffer> reader) {
        otherReader = reader;
    }

    /** Consumes input, at most up to the end of one message. */
    public void decodeNext(ByteBuffer input) {
        if (otherReader != null) {
            otherReader.accept(input);
        } else if (toSkip > 0) {
            int skipped = (int) Math.min(toSkip, input.remaining());
            input.position(input.position() + skipped);
            toSkip -= skipped;
        } else if (partial.position() == 0 && holdsWholeMessage(input)) {
            int limit = input.limit();
            decode(input.limit(input.position() + length(input.getInt(input.position()))));
            input.limit(limit);
        } else {
            accumulate(input);
        }
    }

    private boolean holdsWholeMessage(ByteBuffer input) {
        if (input.remaining() < HEADER) {
            return false;
        }
        int firstWord = input.getInt(input.position());
        return isAcceptable(firstWord) && length(firstWord) <= input.remaining();
    }

    private void accumulate(ByteBuffer input) {
        if (partial.position() < HEADER) {
            take(input, HEADER);
            if (partial.position() < HEADER) {
                return;
            }
            if (!isAcceptable(partial.getInt(0))) {
                refuse(partial.array());
                partial.clear();
                return;
            }
        }
        int length = length(partial.getInt(0));
        if (!makeRoom(Math.min(length, partial.position() + input.remaining()), length)) {
            shed(length);
            return;
        }
        take(input, length);
        if (partial.position() == length) {
            ByteBuffer whole = partial.flip();
            dropPartial();
            decode(whole);
        }
    }

    private boolean makeRoom(int needed, int length) {
        if (needed <= partial.capacity()) {
            return true;
        }
        int capacity = Math.min(length, 2 * needed);
        if (capacity > MemoryBudget.SMALL_MESSAGE) {
            if (!budget.tryTake((long) capacity - borrowed)) {
                return false;
            }
            borrowed = capacity;
        }
        partial = ByteBuffer.allocate(capacity).put(partial.flip());
        return true;
    }

    private void dropPartial() {
        partial = ByteBuffer.allocate(HEADER);
        if (borrowed > 0) {
            budget.giveBack(borrowed);
            borrowed = 0;
        }
    }

    private void shed(int length) {
        byte[] header = Arrays.copyOf(partial.array(), HEADER);
        toSkip = (long) length - partial.position();
        dropPartial();
        report(
                header,
                ResultCode.TOO_BUSY,
                "The memory for incoming large messages has no room for one of " + length + " octets");
    }

    private void take(ByteBuffer input, int upTo) {
        int count = Math.min(input.remaining(), upTo - partial.position());
        partial.put(input.slice(input.position(), count));
        input.position(input.position() + count);
    }

    /** Another version's length is trusted only if it looks like one of version 1. */
    private boolean isAcceptable(int firstWord) {
        int length = length(firstWord);
        return length >= HEADER && length <= maxLength && (firstWord >>> 24 == 1 || length % 4 == 0);
    }

    private void refuse(byte[] header) {
        int length = length(ByteBuffer.wrap(header).getInt());
        if (header[0] != 1) {
            loseFraming("it sent something other than Diameter, starting 0x"
                    + HexFormat.of().formatHex(header, 0, 4));
        } else if (length < HEADER) {
            String problem = "Message Length is " + length + ", less than a header";
            report(header, ResultCode.INVALID_MESSAGE_LENGTH, problem);
            loseFraming(problem);
        } else {
            toSkip = (long) length - HEADER;
            report(
                    header,
                    ResultCode.INVALID_MESSAGE_LENGTH,
                    "Message Length is " + length + ", over the limit of " + maxLength);
        }
    }

    private void report(byte[] header, ResultCode result, String problem) {
        Message empty = Message.decode(ByteBuffer.wrap(header).putInt(0, (1 << 24) | HEADER));
        sink.onMalformed(new InvalidMessageException(result, problem).withFaultyMessage(empty));
    }

    private void loseFraming(String reason) {
        toSkip = Long.MAX_VALUE;
        sink.onFramingLost(reason);
    }

    private void decode(ByteBuffer whole) {
        Message message;
        try {
            message = Message.decode(whole);
        } catch (InvalidMessageException fault) {
            sink.onMalformed(fault);
            return;
        }
        budget = laterBudget;
        sink.onMessage(message);
    }

    private static int length(int firstWord) {
        return firstWord & 0xffffff;
    }
}

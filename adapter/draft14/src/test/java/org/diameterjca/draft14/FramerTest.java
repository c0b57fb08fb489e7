package org.diameterjca.draft14;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.diameterjca.core.support.MemoryBudget;
import org.diameterjca.draft14.wire.BadMessageException;
import org.diameterjca.draft14.wire.DraftDropCause;
import org.diameterjca.draft14.wire.DraftFrameDecoder;
import org.junit.jupiter.api.Test;

class FramerTest {
    private static final int LENGTH = 10_001;

    private final MemoryBudget budget = new MemoryBudget(15_000);
    private final DraftFrameDecoder slow = new DraftFrameDecoder(budget);
    private final DraftFrameDecoder other = new DraftFrameDecoder(budget);

    /** Feeds a part of one message and its padding, and returns the lengths of what was found. */
    private static List<Object> feed(DraftFrameDecoder framer, int from, int to) {
        byte[] octets = new byte[LENGTH + 3];
        Arrays.fill(octets, 0, LENGTH, (byte) 1);
        ByteBuffer input =
                ByteBuffer.wrap(octets).putInt(0, 0xfe01_0000 | LENGTH).slice(from, to - from);
        List<Object> found = new ArrayList<>();
        while (input.hasRemaining()) {
            try {
                Optional.ofNullable(framer.next(input)).ifPresent(frame -> found.add(frame.length));
            } catch (BadMessageException dropped) {
                found.add(dropped.kind);
            }
        }
        return found;
    }

    @Test
    void anUnfinishedMessageWithNoRoomIsSkippedAndTheNextIsFound() {
        assertThat(feed(slow, 0, 9000)).isEmpty();
        assertThat(feed(other, 0, 9000)).containsExactly(DraftDropCause.BUSY);
        assertThat(feed(other, 9000, LENGTH + 3)).isEmpty();
        assertThat(feed(other, 0, LENGTH + 3)).as("a whole one needs no room").containsExactly(LENGTH);

        assertThat(feed(slow, 9000, LENGTH)).containsExactly(LENGTH);
        assertThat(feed(other, 0, 9000)).isEmpty();
    }
}

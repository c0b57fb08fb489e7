package org.diameterjca.core.peer.pending;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.diameterjca.core.support.MemoryBudget;
import org.junit.jupiter.api.Test;

class WindowTest {
    private static final int KIB = 1024;

    private final MemoryBudget share = new MemoryBudget(1024 * KIB);
    private final SendWindow slow = new SendWindow(1000, share);
    private final SendWindow other = new SendWindow(1000, share);

    private static long fill(SendWindow window) {
        return IntStream.range(0, 1000).filter(i -> window.tryEnter(4 * KIB)).count();
    }

    @Test
    void windowsShareTheirOctetsButEachKeepsSomeOfItsOwn() {
        assertThat(fill(slow)).as("under 1024 + 256 KiB").isEqualTo(319);
        assertThat(fill(other)).as("under 256 KiB").isEqualTo(63);

        IntStream.range(0, 319).forEach(i -> slow.leave(4 * KIB));
        assertThat(fill(other)).isEqualTo(256);
    }
}

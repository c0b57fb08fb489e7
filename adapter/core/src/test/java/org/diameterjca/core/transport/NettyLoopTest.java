package org.diameterjca.core.transport;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class NettyLoopTest {
    private final NettyEventLoop loop = NettyEventLoop.start(task -> new Thread(task).start());
    private final BlockingQueue<Integer> done = new LinkedBlockingQueue<>();

    @AfterEach
    void stop() {
        loop.netty().shutdownGracefully(0, 10, TimeUnit.SECONDS).syncUninterruptibly();
    }

    @Test
    void aGatheredTaskRunsThoughNoneFollows() throws InterruptedException {
        for (int i = 0; i < 50; i++) {
            int number = i;
            loop.executeSoon(() -> done.add(loop.isCurrent() ? number : -1));
            assertThat(done.take()).isEqualTo(number);
        }
    }

    @Test
    void gatheredTasksRunBeforeALaterUrgentOne() throws InterruptedException {
        loop.executeSoon(() -> done.add(1));
        loop.executeSoon(() -> done.add(2));
        loop.execute(() -> done.add(3));
        assertThat(List.of(done.take(), done.take(), done.take())).containsExactly(1, 2, 3);
    }
}

package org.diameterjca.core.transport;

import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Supplier;
import org.diameterjca.core.support.FileStamps;
import org.diameterjca.core.support.Log;

/**
 * Watches all the files of a node: its configuration, keys and certificates. A changed file is reloaded once it has
 * stayed the same between two checks, so that none is read half written. It polls, because the JDK's WatchService needs
 * a thread of its own and misses files that are replaced through a symbolic link, as Kubernetes does.
 *
 * @param threads where the checks and reloads run, since they block
 */
public record FileWatcher(EventLoop timers, Executor threads) {
    public static final Duration INTERVAL = Duration.ofSeconds(2);

    private static final Log LOG = new Log("config");

    /** For a fixed set of files. */
    public void watch(FileStamps read, Runnable reload) {
        watchAndFollow(read, () -> {
            FileStamps next = read.current();
            reload.run();
            return next;
        });
    }

    /** For files that name others: {@code reload} returns those that it has read. */
    public void watchAndFollow(FileStamps read, Supplier<FileStamps> reload) {
        if (!read.byFile().isEmpty()) {
            checkLater(read, read, reload);
        }
    }

    private void checkLater(FileStamps read, FileStamps lastSeen, Supplier<FileStamps> reload) {
        try {
            timers.schedule(INTERVAL, () -> threads.execute(() -> check(read, lastSeen, reload)));
        } catch (RejectedExecutionException stopped) {
            LOG.debug("The node has stopped, and no longer watches "
                    + read.byFile().keySet());
        }
    }

    private void check(FileStamps read, FileStamps lastSeen, Supplier<FileStamps> reload) {
        FileStamps now = read.current();
        FileStamps next = read;
        try {
            if (!now.equals(read) && now.equals(lastSeen)) {
                next = reload.get();
            }
        } finally {
            checkLater(next, now, reload);
        }
    }
}

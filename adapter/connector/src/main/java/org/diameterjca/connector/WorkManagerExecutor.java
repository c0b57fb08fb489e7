package org.diameterjca.connector;

import jakarta.resource.spi.work.HintsContext;
import jakarta.resource.spi.work.Work;
import jakarta.resource.spi.work.WorkContext;
import jakarta.resource.spi.work.WorkContextProvider;
import jakarta.resource.spi.work.WorkException;
import jakarta.resource.spi.work.WorkManager;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;

/** Takes threads from the server. */
record WorkManagerExecutor(WorkManager workManager) implements Executor {
    @Override
    public void execute(Runnable task) {
        try {
            WorkScheduler.schedule(workManager, new LongRunning(task));
        } catch (WorkException e) {
            throw new RejectedExecutionException("The server's work manager refused: " + e.getMessage(), e);
        }
    }

    @SuppressWarnings("serial") // the interface is Serializable for work that is sent to other servers
    private static final class LongRunning implements Work, WorkContextProvider {
        private final Runnable task;

        LongRunning(Runnable task) {
            this.task = task;
        }

        @Override
        public void run() {
            task.run();
        }

        /** Only the adapter's stop may end a loop or worker: peers and requests depend on them. */
        @Override
        public void release() {}

        @Override
        public List<WorkContext> getWorkContexts() {
            HintsContext hints = new HintsContext();
            hints.setHint(HintsContext.LONGRUNNING_HINT, true);
            return List.of(hints);
        }
    }
}

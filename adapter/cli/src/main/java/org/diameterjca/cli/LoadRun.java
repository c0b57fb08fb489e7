package org.diameterjca.cli;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.diameterjca.api.Answer;
import org.diameterjca.api.ErrorAnswerException;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.NoRouteException;
import org.diameterjca.api.Request;
import org.diameterjca.core.Node;
import org.diameterjca.core.peer.config.Timers;
import org.jspecify.annotations.Nullable;

/** Sends the requests in turn, over the connections in turn, from one thread. */
final class LoadRun {
    /**
     * @param rate requests a second; 0 for as many as the window lets through
     */
    record Plan(Duration warmUp, Duration duration, long count, int rate, int window) {}

    private static final long SECOND = TimeUnit.SECONDS.toNanos(1);

    /** How soon a wait notices that progress is due, or that the run is over. */
    private static final long PATIENCE = SECOND / 20;

    private final Plan plan;
    private final List<Node> nodes;
    private final List<Request> requests;
    private final Consumer<String> progress;
    private final Semaphore places;
    private final LoadFigures figures = new LoadFigures();
    private volatile boolean stopped;
    private long sent;
    private long start;
    private long lastProgress;

    LoadRun(Plan plan, List<Node> nodes, List<Request> requests, Consumer<String> progress) {
        this.plan = plan;
        this.nodes = nodes;
        this.requests = requests;
        this.progress = progress;
        this.places = new Semaphore(plan.window());
    }

    /** From any thread. */
    void stop() {
        stopped = true;
    }

    LoadFigures run() throws InterruptedException {
        // Each connection's first request waits for it to open, so it is not timed. If it fails, there is no run.
        for (Node node : nodes) {
            figures.count(SendCommand.ask(node, node.originator().complete(nextRequest())));
        }
        start = System.nanoTime();
        lastProgress = start;
        long timedFrom = start + plan.warmUp().toNanos();
        long end = timedFrom + plan.duration().toNanos();
        for (long now = start; !stopped && sent < plan.count() && now - end < 0; now = System.nanoTime()) {
            showProgress(now);
            long due = plan.rate() == 0 ? now : start + (long) ((sent - nodes.size()) * (double) SECOND / plan.rate());
            if (due - now > 0) {
                LockSupport.parkNanos(Math.min(due - now, PATIENCE));
            } else if (places.tryAcquire(PATIENCE, TimeUnit.NANOSECONDS)) {
                // From when it was due: a stall then counts against every request that it held up.
                long from = plan.rate() == 0 ? System.nanoTime() : due;
                send(from, from - timedFrom >= 0);
            }
        }
        while (!places.tryAcquire(plan.window(), PATIENCE, TimeUnit.NANOSECONDS)) {
            showProgress(System.nanoTime());
        }
        figures.finish(System.nanoTime() - timedFrom);
        return figures;
    }

    private Request nextRequest() {
        return requests.get((int) (sent++ % requests.size()));
    }

    private void send(long from, boolean timed) {
        Node node = nodes.get((int) (sent % nodes.size()));
        node.send(nextRequest(), node.config().get(Timers.REQUEST_TIMEOUT)).whenComplete((answer, thrown) -> {
            try {
                Throwable failure = thrown instanceof CompletionException ? thrown.getCause() : thrown;
                record(
                        failure instanceof ErrorAnswerException error ? error.answer() : answer,
                        failure,
                        timed ? System.nanoTime() - from : -1);
            } finally {
                places.release();
            }
        });
    }

    /** With no connection every request would fail at once, so that ends the run. */
    private void record(@Nullable Answer answer, @Nullable Throwable failure, long nanos) {
        if (answer == null) {
            figures.count(Objects.requireNonNull(failure));
            if (failure instanceof NoRouteException || failure instanceof InvalidMessageException) {
                stop();
            }
        } else {
            figures.count(answer);
            if (nanos >= 0) {
                figures.time(nanos);
            }
        }
    }

    private void showProgress(long now) {
        if (now - lastProgress >= SECOND) {
            progress.accept("%4ds  ".formatted((now - start) / SECOND) + figures.progress(now - lastProgress));
            lastProgress = now;
        }
    }
}

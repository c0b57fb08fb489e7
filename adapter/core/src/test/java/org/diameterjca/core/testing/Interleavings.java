package org.diameterjca.core.testing;

import org.jetbrains.lincheck.Lincheck;

/** Runs a scenario under Lincheck's model checker, which tries the ways in which its threads can interleave. */
public final class Interleavings {
    private static final int RUNS = 300;

    private Interleavings() {}

    public static void explore(Runnable scenario) {
        scenario.run(); // so that no class is initialized under the checker
        Lincheck.runConcurrentTest(RUNS, scenario);
    }

    /** Runs each task on a thread of its own, and waits for all. */
    public static void inParallel(Runnable... tasks) {
        Thread[] threads = new Thread[tasks.length];
        for (int i = 0; i < tasks.length; i++) {
            threads[i] = new Thread(tasks[i]);
            threads[i].start();
        }
        try {
            for (Thread thread : threads) {
                thread.join();
            }
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }
}

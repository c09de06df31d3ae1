package org.taugrid.cli.internal.sweep;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import org.taugrid.Solver;
import org.taugrid.TauGrid;
import org.taugrid.cases.Case;
import org.taugrid.cli.internal.console.Interruption;
import org.taugrid.cli.internal.run.Finished;
import org.taugrid.cli.internal.run.Progress;
import org.taugrid.cli.internal.run.Solve;

/**
 * Solves runs in this process, several at once. Each thread stands for an equal share of the memory, and a run takes as
 * many threads as its memory calls for: so the runs under way always fit, and one that must run alone has every core.
 */
public final class LocalRunner implements Runner {
    /** The part of the heap given out; the rest is for output and for estimates that fall short. */
    private static final double HEAP_SHARE = 0.7;

    private final TauGrid tauGrid;
    private final int threads;
    private final int jobs;
    private final Interruption interruption;
    private final Semaphore free;

    public LocalRunner(TauGrid tauGrid, int threads, int jobs, Interruption interruption) {
        this.tauGrid = tauGrid;
        this.threads = threads;
        this.jobs = Math.min(jobs, threads);
        this.interruption = interruption;
        free = new Semaphore(threads, true);
    }

    @Override
    public int slots() {
        return jobs;
    }

    @Override
    public Finished solve(SweepRun run, Case task, Path folder) throws IOException, InterruptedException {
        int share = threadsFor(run.bytes(), Runtime.getRuntime().maxMemory(), threads, jobs);
        free.acquire(share);
        try {
            if (interruption.isRequested()) {
                throw new CancellationException();
            }
            Solver solver = tauGrid.threads(share).solver(task.problem(), task.settings());
            return interruption.during(solver::cancel, () -> Solve.run(task, solver, folder, Progress.NONE));
        } finally {
            free.release(share);
        }
    }

    static int threadsFor(long bytes, long heap, int threads, int jobs) {
        double needed = Math.ceil(threads * (double) bytes / (HEAP_SHARE * (double) heap));
        return Math.max(threads / jobs, (int) Math.min(threads, needed));
    }
}

package org.taugrid.adaptivity.internal;

import java.util.OptionalDouble;
import org.taugrid.internal.field.Composite;
import org.taugrid.internal.solve.Driver;
import org.taugrid.internal.solve.Job;
import org.taugrid.internal.solve.Journal;
import org.taugrid.solution.Status;

/** The adaptive loop (Guide §9.6). Each step builds new grids, so the last solution outlives any failure of the next. */
final class LambdaFmg implements Driver {
    private final Job job;
    private final Target target;

    LambdaFmg(Job job) {
        this.job = job;
        target = Target.of(job);
    }

    @Override
    public Result solve(Journal journal) {
        Start start = Start.of(job);
        Schedule schedule = new Schedule(job, target, start);
        journal.beginSolving();
        TreeSolver solver = new TreeSolver(job, start.plan(), journal);
        SourceScan scan = new SourceScan(job, start.lattice());
        Schedule.Choice choice = schedule.first();
        Result kept = null;
        TreeSolver.Solved solved = null;
        try {
            while (true) {
                solved = solver.solve(choice.refinement(), solved == null ? null : solved.plain());
                if (!solved.verdict().status().isSuccess() && kept != null) {
                    return stopped(kept, solved.verdict().status(), solved.verdict().reason());
                }
                ExchangeRates rates = new ExchangeRates(job, start, target, solved, scan, journal);
                double estimate = Math.max(target.estimate(solved), rates.unseenError(choice.lambda()));
                double lambda = Double.isFinite(choice.lambda()) ? choice.lambda() : rates.highest();
                Composite best = solved.best().solution();
                journal.stepFinished(solved.tree(), best, OptionalDouble.of(lambda), OptionalDouble.of(estimate));
                kept = new Result(best, solved.verdict());
                if (!solved.verdict().status().isSuccess()) {
                    return kept;
                }
                if (journal.isCancelled()) {
                    return stopped(kept, Status.LIMIT, "the solve was cancelled");
                }
                Schedule.Decision decision = schedule.after(choice, lambda, estimate, rates);
                if (decision instanceof Schedule.End end) {
                    solved.warnings().forEach(journal::warn);
                    return stopped(kept, end.status(), end.reason());
                }
                choice = (Schedule.Choice) decision;
            }
        } catch (OutOfMemoryError exhausted) {
            if (kept == null) {
                throw exhausted;
            }
            return stopped(kept, Status.LIMIT, "memory ran out in the next step");
        }
    }

    private static Result stopped(Result at, Status status, String reason) {
        return new Result(at.solution(), at.verdict().because(status, reason));
    }
}

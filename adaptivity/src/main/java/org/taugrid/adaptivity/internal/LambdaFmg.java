package org.taugrid.adaptivity.internal;

import java.util.OptionalDouble;
import org.taugrid.internal.field.Composite;
import org.taugrid.internal.solve.Driver;
import org.taugrid.internal.solve.Job;
import org.taugrid.internal.solve.Journal;
import org.taugrid.internal.solve.Verdict;
import org.taugrid.solution.Status;

/** The adaptive loop (Guide §9.6). Each step builds new grids, so the last solution outlives any failure of the next. */
final class LambdaFmg implements Driver {
    private final Job job;
    private final Target target;

    LambdaFmg(Job job) {
        this.job = job;
        target = Target.of(job);
        Shapes.of(job); // refuses before anything is allocated
    }

    @Override
    public Result solve(Journal journal) {
        Start start = Start.of(job);
        if (!start.holdsThinParts()) {
            journal.warn("the diffusion has parts too thin for the " + start.lattice() + " grid to start from,"
                    + " so the error may be far above its estimate; raise grid.cells");
        }
        Workshop workshop = new Workshop(job, start.plan());
        UserPatches given = new UserPatches(job, start);
        Schedule schedule =
                new Schedule(job, start.lattice(), start.plan().strategy().isHard(), target.integrates());
        Schedule.Choice<Blueprint> choice = schedule.first(given.alone(workshop));
        journal.beginSolving();
        TreeSolver solver = new TreeSolver(workshop, journal);
        SourceScan scan = new SourceScan(job, start.lattice());
        Result kept = null;
        Composite last = null;
        while (true) {
            TreeSolver.Solved solved = solver.solve(choice.grids(), last);
            Verdict verdict = solved.verdict();
            if (!verdict.status().isSuccess() && kept != null) {
                return stopped(kept, verdict.status(), verdict.reason());
            }
            Composite best = solved.best().solution();
            if (!verdict.status().isSuccess() || !job.hasEnds()) {
                journal.stepFinished(
                        solved.tree(),
                        best,
                        OptionalDouble.empty(),
                        verdict.status().isSuccess()
                                ? OptionalDouble.of(target.estimate(solved))
                                : OptionalDouble.empty());
                solved.warnings().forEach(journal::warn);
                return new Result(best, verdict);
            }
            ExchangeRates rates = new ExchangeRates(
                    workshop, given, scan, target, target.weight(solved, journal), solved, choice.lambda());
            double estimate = Math.max(target.estimate(solved), rates.unseenError());
            journal.stepFinished(solved.tree(), best, OptionalDouble.of(rates.lambda()), OptionalDouble.of(estimate));
            kept = new Result(best, verdict);
            last = solved.plain();

            choice = schedule.after(choice, rates.lambda(), estimate, rates, journal);
            Schedule.End end = choice.end();
            if (end != null) {
                solved.warnings().forEach(journal::warn);
                return stopped(kept, end.status(), end.reason());
            }
        }
    }

    private static Result stopped(Result at, Status status, String reason) {
        return new Result(at.solution(), at.verdict().because(status, reason));
    }
}

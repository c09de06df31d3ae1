package org.taugrid.adaptivity.internal.loop;

import java.util.OptionalDouble;
import org.taugrid.adaptivity.internal.build.PatchFactory;
import org.taugrid.adaptivity.internal.build.TreeSolver;
import org.taugrid.adaptivity.internal.estimate.QuantityOfInterest;
import org.taugrid.adaptivity.internal.indicator.ErrorIndicator;
import org.taugrid.adaptivity.internal.mesh.MeshPlan;
import org.taugrid.adaptivity.internal.mesh.PatchShapes;
import org.taugrid.adaptivity.internal.mesh.UserPatches;
import org.taugrid.adaptivity.internal.scan.SourceScan;
import org.taugrid.adaptivity.internal.schedule.Schedule;
import org.taugrid.internal.field.CompositeField;
import org.taugrid.internal.solve.Driver;
import org.taugrid.internal.solve.Job;
import org.taugrid.internal.solve.SolveLog;
import org.taugrid.internal.solve.StopReason;
import org.taugrid.solution.Status;

/** The adaptive loop (Guide §9.6). Each step builds new grids, so the last solution outlives any failure of the next. */
final class LambdaFmg implements Driver {
    private final Job job;
    private final QuantityOfInterest target;

    LambdaFmg(Job job) {
        this.job = job;
        target = QuantityOfInterest.of(job);
        PatchShapes.of(job); // refuses before anything is allocated
    }

    @Override
    public Result solve(SolveLog log) {
        BaseGrid start = BaseGrid.of(job);
        if (!start.holdsThinParts()) {
            log.warn("the diffusion has parts too thin for the " + start.lattice() + " grid to start from,"
                    + " so the error may be far above its estimate; raise grid.cells");
        }
        PatchFactory patches = new PatchFactory(job, start.plan());
        UserPatches given =
                new UserPatches(job, start.lattice(), start.plan().root().grid());
        Schedule schedule = new Schedule(
                job, start.lattice(), start.plan().strategy().isHard(), ErrorIndicator.decay(job, target.integrates()));
        Schedule.Choice<MeshPlan> choice = schedule.first(given.alone(patches.margin()));
        log.beginSolving();
        TreeSolver solver = new TreeSolver(patches, log);
        SourceScan scan = new SourceScan(job, start.lattice());
        Result kept = null;
        CompositeField last = null;
        while (true) {
            TreeSolver.Solved solved = solver.solve(choice.grids(), last);
            StopReason stop = solved.stop();
            if (!stop.status().isSuccess() && kept != null) {
                return stopped(kept, stop.status(), stop.reason());
            }
            CompositeField best = solved.best().solution();
            if (!stop.status().isSuccess() || !job.hasEnds()) {
                log.stepFinished(
                        solved.tree(),
                        best,
                        OptionalDouble.empty(),
                        stop.status().isSuccess()
                                ? OptionalDouble.of(target.estimate(solved))
                                : OptionalDouble.empty());
                solved.warnings().forEach(log::warn);
                return new Result(best, stop);
            }
            ExchangeRates rates = new ExchangeRates(
                    patches, given, scan, target, target.weight(solved, log), solved, choice.lambda());
            double estimate = Math.max(target.estimate(solved), rates.unseenError());
            log.stepFinished(solved.tree(), best, OptionalDouble.of(rates.lambda()), OptionalDouble.of(estimate));
            kept = new Result(best, stop);
            last = solved.plain();

            choice = schedule.after(choice, rates.lambda(), estimate, rates, log);
            Schedule.End end = choice.end();
            if (end != null) {
                solved.warnings().forEach(log::warn);
                return stopped(kept, end.status(), end.reason());
            }
        }
    }

    private static Result stopped(Result at, Status status, String reason) {
        return new Result(at.solution(), at.stop().because(status, reason));
    }
}

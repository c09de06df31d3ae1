package org.taugrid.adaptivity.internal.loop;

import com.google.inject.Inject;
import java.util.OptionalDouble;
import org.taugrid.adaptivity.internal.build.PatchFactory;
import org.taugrid.adaptivity.internal.build.RootSearch;
import org.taugrid.adaptivity.internal.build.TreeSolver;
import org.taugrid.adaptivity.internal.estimate.QuantityOfInterest;
import org.taugrid.adaptivity.internal.indicator.ErrorIndicator;
import org.taugrid.adaptivity.internal.mesh.PatchShapes;
import org.taugrid.adaptivity.internal.mesh.UserPatches;
import org.taugrid.adaptivity.internal.scan.SourceScan;
import org.taugrid.adaptivity.internal.schedule.Schedule;
import org.taugrid.adaptivity.internal.schedule.StoppingCriteria;
import org.taugrid.internal.estimate.RichardsonSequence;
import org.taugrid.internal.iterate.SolveLog;
import org.taugrid.internal.job.Job;
import org.taugrid.internal.solve.Driver;
import org.taugrid.internal.strategy.Memory;
import org.taugrid.internal.strategy.Planner;
import org.taugrid.solution.Status;
import org.taugrid.spi.ErrorEstimator;

/**
 * λ-FMG (Guide §9.6): solve, estimate, mark what beats a lower exchange rate λ, refine. Each step builds new grids, so
 * the last solution outlives any failure of the next.
 */
final class LambdaFmg implements Driver {
    /** Points that a first step may take for what is thin: a few seconds' work. */
    private static final double MOST_FOR_GEOMETRY = 4e6;

    private final Job job;
    private final Planner planner;
    private final QuantityOfInterest quantity;
    private final ErrorEstimator estimator;

    @Inject
    LambdaFmg(Job job, Planner planner, QuantityOfInterest quantity, ErrorEstimator estimator) {
        this.job = job;
        this.planner = planner;
        this.quantity = quantity;
        this.estimator = estimator;
        // These refuse before anything is allocated.
        Memory.require(job, planner, job.lattice());
        PatchShapes.of(job);
    }

    @Override
    public Result solve(SolveLog log, int effort) {
        RootSearch search = new RootSearch(job, planner, log, effort);
        BaseGrid base = BaseGrid.of(job, planner, effort, search, log);
        PatchFactory patches = new PatchFactory(job, base.plan());

        StoppingCriteria criteria = new StoppingCriteria(
                job, planner.bytesPerPoint(base.plan().strategy().isHard()));
        UserPatches given = new UserPatches(
                job,
                base.lattice(),
                base.plan(),
                job.hasStoppingCriteria()
                        ? Math.min(MOST_FOR_GEOMETRY, criteria.budget(100).points() / 2)
                        : 0);
        Schedule schedule =
                new Schedule(job, base.lattice(), criteria, ErrorIndicator.decay(job, quantity.integrates()));
        Schedule.Choice choice = schedule.first(given.alone(patches.margin()));
        log.beginSolving();
        TreeSolver solver = new TreeSolver(patches, planner, log, search);
        SourceScan scan = new SourceScan(job, base.lattice());
        Result kept = null;
        while (true) {
            TreeSolver.Solved solved = solver.solve(choice.grids());
            RichardsonSequence.Best best = solved.best();
            if (solved.stop().asksForRetry()) {
                return new Result(best.solution(), job.problem().domain(), solved.stop());
            }
            if (!solved.stop().isSuccess() && kept != null) {
                return stopped(kept, solved.stop().status(), solved.stop().reason());
            }
            OptionalDouble estimate = best.estimate(estimator);
            if (!solved.stop().isSuccess() || !job.hasStoppingCriteria()) {
                log.stepFinished(solved.tree(), best.solution(), OptionalDouble.empty(), estimate);
                solved.warnings().forEach(log::warn);
                return new Result(best.solution(), best.errorBars(0), solved.stop());
            }
            QuantityOfInterest.Aim aim = quantity.aim(best.shown());
            ExchangeRates rates = new ExchangeRates(
                    patches,
                    given,
                    scan,
                    quantity.goalIndicator(aim),
                    quantity.weight(solved, aim, log),
                    solved,
                    choice.lambda());
            double unseen = rates.unseenError();
            double error = Math.max(estimate.orElseThrow(), unseen);
            log.stepFinished(
                    solved.tree(), best.solution(), OptionalDouble.of(rates.lambda()), OptionalDouble.of(error));
            kept = new Result(best.solution(), best.errorBars(unseen), solved.stop());
            choice = schedule.after(choice, rates.lambda(), error, aim.tolerance(), rates, log);
            Schedule.End end = choice.end();
            if (end != null) {
                solved.warnings().forEach(log::warn);
                return stopped(kept, end.status(), end.reason());
            }
        }
    }

    private static Result stopped(Result at, Status status, String reason) {
        return new Result(at.solution(), at.errors(), at.stop().because(status, reason));
    }
}

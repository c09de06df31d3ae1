package org.taugrid.adaptivity.internal.loop;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.taugrid.adaptivity.internal.estimate.QuantityOfInterest;
import org.taugrid.adaptivity.internal.indicator.ErrorIndicator;
import org.taugrid.adaptivity.internal.mesh.Refinement;
import org.taugrid.adaptivity.internal.schedule.Schedule;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.operator.block.Fields;
import org.taugrid.internal.operator.block.SystemLevel;
import org.taugrid.internal.operator.block.SystemTree;
import org.taugrid.internal.solve.Driver;
import org.taugrid.internal.solve.Job;
import org.taugrid.internal.solve.SolveLog;
import org.taugrid.internal.solve.SolverKeys;
import org.taugrid.internal.solve.StopReason;
import org.taugrid.internal.solve.SystemMultigrid;
import org.taugrid.problem.Expression;
import org.taugrid.solution.Status;

/** The adaptive loop (Guide §9.6) for a system. Each step solves first on a twin with twice the mesh sizes. */
final class SystemLambdaFmg implements Driver {
    private final Job job;
    private final SystemMultigrid multigrid;

    /** A solution with the levels that it lies on. Its whole grid serves the next step again. */
    private record Solved(List<SystemLevel> levels, SystemTree tree, Fields solution, StopReason stop) {}

    SystemLambdaFmg(Job job) {
        this.job = job;
        multigrid = new SystemMultigrid(job);
        if (job.settings().isChosen(SolverKeys.GOAL.name())) {
            throw job.settings().refusal(SolverKeys.GOAL.name(), "cannot be combined with a system; give adapt.weight");
        }
        for (String name : job.settings().names(SolverKeys.PATCH)) {
            throw job.settings()
                    .refusal(
                            SolverKeys.PATCH_CENTRE.name().replace("*", name),
                            "a system takes no patches placed by hand");
        }
        if (!job.settings().get(SolverKeys.PATCHES).equals("square")) {
            throw job.settings().refusal(SolverKeys.PATCHES.name(), "a system takes only square patches");
        }
        if (job.settings()
                .find(SolverKeys.WEIGHT)
                .filter(Expression::dependsOnSolution)
                .isPresent()) {
            throw job.settings().refusal(SolverKeys.WEIGHT.name(), "cannot depend on the solution in a system");
        }
    }

    @Override
    public Result solve(SolveLog log) {
        Lattice start = job.lattice();
        while (start.cells(0) % 4 != 0 || start.cells(1) % 4 != 0 || Math.min(start.cells(0), start.cells(1)) < 16) {
            start = start.refined(1);
        }
        Schedule schedule = new Schedule(job, start, true, ErrorIndicator.decay(job, true));
        Schedule.Choice<Refinement> choice = schedule.first(Refinement.none(start));
        Solved twin = null;
        Solved solved = null;
        while (true) {
            Solved last = solved;
            twin = solve(choice.grids(), twin, null, log);
            solved = solve(choice.grids(), last, twin.solution, log);
            StopReason stop = solved.stop.status().isSuccess()
                            && !twin.stop.status().isSuccess()
                    ? solved.stop.because(Status.LIMIT, "the error cannot be estimated, since " + twin.stop.reason())
                    : solved.stop;
            if (!stop.status().isSuccess()) {
                if (last != null) {
                    return new Result(last.solution, last.stop.because(stop.status(), stop.reason()));
                }
                log.stepFinished(solved.tree, solved.solution, OptionalDouble.empty(), OptionalDouble.empty());
                return new Result(solved.solution, stop);
            }
            SystemRates rates = new SystemRates(job, choice.grids(), solved.solution, twin.levels);
            double estimate = QuantityOfInterest.SAFETY
                    * multigrid
                            .estimate(List.of(solved.solution, twin.solution))
                            .orElseThrow();
            double lambda = Double.isFinite(choice.lambda()) ? choice.lambda() : rates.highest();
            log.stepFinished(solved.tree, solved.solution, OptionalDouble.of(lambda), OptionalDouble.of(estimate));
            choice = schedule.after(choice, lambda, estimate, rates, log);
            Schedule.End end = choice.end();
            if (end != null) {
                return new Result(solved.solution, stop.because(end.status(), end.reason()));
            }
        }
    }

    /** Solves on a refinement, given its twin's solution, or else on that twin. */
    private Solved solve(Refinement refinement, @Nullable Solved last, @Nullable Fields twin, SolveLog log) {
        int coarsenings = twin == null ? 1 : 0;
        Lattice whole = refinement.lattice(refinement.root() - coarsenings);
        SolveLog told = twin == null ? log.aside() : log;
        log.beginSolving();
        List<SystemLevel> levels = new ArrayList<>();
        if (last != null && last.levels.get(0).grid().lattice().hasCellsOf(whole)) {
            levels.add(last.levels.get(0));
            levels.get(0).forgetFinerGrids();
        } else {
            SystemMultigrid.Climb climb = multigrid.climb(whole, told, log.aside());
            levels.add(climb.level());
            if (refinement.top() == refinement.root() || !climb.stop().status().isSuccess()) {
                return new Solved(levels, climb.tree(), climb.solutions().get(0), climb.stop());
            }
        }
        for (int level = refinement.root() + 1; level <= refinement.top(); level++) {
            SystemLevel patches =
                    multigrid.level(refinement.lattice(level - coarsenings), refinement.cells(level, coarsenings));
            patches.restOn(levels.get(levels.size() - 1), false);
            patches.interpolate();
            if (last != null) {
                patches.recall(last.solution);
            }
            levels.add(patches);
        }
        SystemTree tree = multigrid.tree(levels);
        StopReason stop = multigrid.cycle(multigrid.convergence(told), tree, twin, twin != null, false);
        return new Solved(levels, tree, tree.view().copy(), stop);
    }
}

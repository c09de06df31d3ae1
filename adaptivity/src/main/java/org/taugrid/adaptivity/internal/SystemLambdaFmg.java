package org.taugrid.adaptivity.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.grid.Lattice;
import org.taugrid.internal.solve.Driver;
import org.taugrid.internal.solve.Job;
import org.taugrid.internal.solve.Journal;
import org.taugrid.internal.solve.Keys;
import org.taugrid.internal.solve.SystemMultigrid;
import org.taugrid.internal.solve.Verdict;
import org.taugrid.internal.system.Fields;
import org.taugrid.internal.system.SystemLevel;
import org.taugrid.internal.system.SystemTree;
import org.taugrid.problem.Expression;
import org.taugrid.solution.Status;

/** The adaptive loop (Guide §9.6) for a system. Each step solves first on a twin with twice the mesh sizes. */
final class SystemLambdaFmg implements Driver {
    private final Job job;
    private final SystemMultigrid multigrid;

    /** A solution with the levels that it lies on. Its whole grid serves the next step again. */
    private record Solved(List<SystemLevel> levels, SystemTree tree, Fields solution, Verdict verdict) {}

    SystemLambdaFmg(Job job) {
        this.job = job;
        multigrid = new SystemMultigrid(job);
        if (job.settings().isChosen(Keys.GOAL.name())) {
            throw job.settings().refusal(Keys.GOAL.name(), "cannot be combined with a system; give adapt.weight");
        }
        for (String name : job.settings().names(Keys.PATCH)) {
            throw job.settings()
                    .refusal(Keys.PATCH_CENTRE.name().replace("*", name), "a system takes no patches placed by hand");
        }
        if (!job.settings().get(Keys.PATCHES).equals("square")) {
            throw job.settings().refusal(Keys.PATCHES.name(), "a system takes only square patches");
        }
        if (job.settings()
                .find(Keys.WEIGHT)
                .filter(Expression::dependsOnSolution)
                .isPresent()) {
            throw job.settings().refusal(Keys.WEIGHT.name(), "cannot depend on the solution in a system");
        }
    }

    @Override
    public Result solve(Journal journal) {
        Lattice start = job.lattice();
        while (start.cells(0) % 4 != 0 || start.cells(1) % 4 != 0 || Math.min(start.cells(0), start.cells(1)) < 16) {
            start = start.refined(1);
        }
        Schedule schedule = new Schedule(job, start, true, true);
        Schedule.Choice<Refinement> choice = schedule.first(Refinement.none(start));
        Solved twin = null;
        Solved solved = null;
        while (true) {
            Solved last = solved;
            twin = solve(choice.grids(), twin, null, journal);
            solved = solve(choice.grids(), last, twin.solution, journal);
            Verdict verdict = solved.verdict.status().isSuccess()
                            && !twin.verdict.status().isSuccess()
                    ? solved.verdict.because(
                            Status.LIMIT, "the error cannot be estimated, since " + twin.verdict.reason())
                    : solved.verdict;
            if (!verdict.status().isSuccess()) {
                if (last != null) {
                    return new Result(last.solution, last.verdict.because(verdict.status(), verdict.reason()));
                }
                journal.stepFinished(solved.tree, solved.solution, OptionalDouble.empty(), OptionalDouble.empty());
                return new Result(solved.solution, verdict);
            }
            SystemRates rates = new SystemRates(job, choice.grids(), solved.solution, twin.levels);
            double estimate = Target.SAFETY
                    * multigrid
                            .estimate(List.of(solved.solution, twin.solution))
                            .orElseThrow();
            double lambda = Double.isFinite(choice.lambda()) ? choice.lambda() : rates.highest();
            journal.stepFinished(solved.tree, solved.solution, OptionalDouble.of(lambda), OptionalDouble.of(estimate));
            choice = schedule.after(choice, lambda, estimate, rates, journal);
            Schedule.End end = choice.end();
            if (end != null) {
                return new Result(solved.solution, verdict.because(end.status(), end.reason()));
            }
        }
    }

    /** Solves on a refinement, given its twin's solution, or else on that twin. */
    private Solved solve(Refinement refinement, @Nullable Solved last, @Nullable Fields twin, Journal journal) {
        int coarsenings = twin == null ? 1 : 0;
        Lattice whole = refinement.lattice(refinement.root() - coarsenings);
        Journal told = twin == null ? journal.aside() : journal;
        journal.beginSolving();
        List<SystemLevel> levels = new ArrayList<>();
        if (last != null && last.levels.get(0).grid().lattice().hasCellsOf(whole)) {
            levels.add(last.levels.get(0));
            levels.get(0).forgetFinerGrids();
        } else {
            SystemMultigrid.Climb climb = multigrid.climb(whole, told, journal.aside());
            levels.add(climb.level());
            if (refinement.top() == refinement.root()
                    || !climb.verdict().status().isSuccess()) {
                return new Solved(levels, climb.tree(), climb.solutions().get(0), climb.verdict());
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
        Verdict verdict = multigrid.cycle(multigrid.convergence(told), tree, twin, twin != null, false);
        return new Solved(levels, tree, tree.view().copy(), verdict);
    }
}

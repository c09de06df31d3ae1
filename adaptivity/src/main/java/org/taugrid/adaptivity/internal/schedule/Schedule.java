package org.taugrid.adaptivity.internal.schedule;

import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.taugrid.adaptivity.internal.mesh.MeshPlan;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.iterate.SolveLog;
import org.taugrid.internal.job.Job;
import org.taugrid.internal.job.SolverKeys;
import org.taugrid.solution.Status;

/**
 * Chooses the sequence of λ (Guide §9.6). Each step is to hold as many times the points of the last as halving a smooth
 * problem's mesh size would. The sequence is laid out backward from the predicted end, so that the last step lands just
 * inside the tolerance or the budget and all before it cost little.
 */
public final class Schedule {
    /** The last step aims at this share of the tolerance. */
    private static final double AIM = 0.85;

    private static final double LEAST_GROWTH = 1.15;

    /** A step may exceed its usual growth by this factor, if that makes it the last. */
    private static final double STRETCH = 1.6;

    /** The estimate has stalled if the points have grown by this factor since it last fell clearly. */
    private static final double PATIENCE = 10;

    private static final double MISFIT = 2;
    private static final int REFITS = 2;

    private final Job job;
    private final Lattice start;
    private final StoppingCriteria ends;
    private final OptionalDouble ratio;
    private final double decay;
    private final double growth;

    /** For a smooth solution, error ~ points^−rate. */
    private final double rate;

    private int refits;
    private double workBefore;
    private double pointsBefore = Double.NaN;
    private double estimateBefore = Double.NaN;
    private double bestEstimate = Double.POSITIVE_INFINITY;
    private double pointsAtBest;

    /**
     * The grids of the next step, or else the reason why there is none.
     *
     * @param isLast whether a budget allows no other step after it
     */
    public record Choice(
            double lambda,
            MeshPlan grids,
            boolean isLast,
            @Nullable End end) {
        Choice ended(End why) {
            return new Choice(lambda, grids, true, why);
        }
    }

    public record End(Status status, String reason) {}

    public Schedule(Job job, Lattice start, StoppingCriteria ends, double decay) {
        this.job = job;
        this.start = start;
        this.ends = ends;
        this.decay = decay;
        ratio = job.settings().find(SolverKeys.RATIO).map(OptionalDouble::of).orElse(OptionalDouble.empty());
        growth = 1 << this.start.dimension();
        rate = Math.log(job.errorRatio() * (job.extrapolates() ? 3 : 1)) / Math.log(growth);
    }

    public Choice first(MeshPlan none) {
        StoppingCriteria.Budget budget = ends.budget(0);
        if (none.points() > budget.points()) {
            String finer =
                    start.hasCellsOf(job.lattice()) ? "" : "; it is finer than asked so that it can be coarsened twice";
            throw job.settings()
                    .refusal(
                            SolverKeys.CELLS.name(),
                            "the " + start
                                    + " grid to start from, with any patches placed by hand, already holds more points than "
                                    + budget.name() + " allows" + finer);
        }
        return new Choice(Double.POSITIVE_INFINITY, none, false, null);
    }

    /** Decides what follows a step, whose tolerance is 0 if it has none. */
    public Choice after(Choice made, double lambda, double estimate, double tolerance, Rates rates, SolveLog log) {
        double points = made.grids.points();
        StoppingCriteria.Budget budget = ends.budget(((double) job.work().total() - workBefore) / points);
        workBefore = (double) job.work().total();
        if (estimate < 0.7 * bestEstimate) {
            bestEstimate = estimate;
            pointsAtBest = points;
        }
        if (tolerance > 0 && estimate <= tolerance) {
            return made.ended(ends.atTolerance());
        }
        if (ends.lambda() > 0 && lambda <= ends.lambda()) {
            return made.ended(ends.at(SolverKeys.LAMBDA.name(), estimate));
        }
        if (made.isLast || points * LEAST_GROWTH > budget.points()) {
            Optional<Choice> again =
                    estimate > estimateBefore / 2 ? refitted(made, lambda, rates, budget, log) : Optional.empty();
            return again.orElse(made.ended(ends.at(budget.name(), estimate)));
        }
        if (tolerance > 0 && rates.isAtDeepest() && points > PATIENCE * pointsAtBest) {
            return made.ended(ends.atPrecision(estimate));
        }
        if (log.isCancelled()) {
            return made.ended(new End(Status.LIMIT, "the solve was cancelled"));
        }
        double last = Math.min(budget.points(), pointsForTolerance(points, estimate, tolerance));
        double next = rates.prepare(pointsOfNext(points, last), last);
        pointsBefore = points;
        estimateBefore = estimate;

        ThresholdSearch search = new ThresholdSearch(rates, lambda, points, decay, ends.lambda());
        ThresholdSearch.Found found = ratio.isPresent()
                ? search.byRatio(ratio.getAsDouble(), points * LEAST_GROWTH, last)
                : search.upTo(next, points * LEAST_GROWTH);
        if (found.points() > budget.points()) {
            return made.ended(ends.at(budget.name(), estimate));
        }
        // Only the step to the last λ may add no points, so every run ends.
        if (found.points() <= points && !(ends.lambda() > 0 && found.lambda() <= ends.lambda())) {
            return made.ended(rates.isAtDeepest() ? ends.atPrecision(estimate) : ends.withoutGain(estimate));
        }
        return new Choice(found.lambda(), found.grids(), found.points() * LEAST_GROWTH > budget.points(), null);
    }

    /**
     * Grids planned from a solution that did not yet resolve a layer may spend the budget in the wrong places. If they
     * have not lowered the estimate, and their own solution asks for very different ones at the same λ, the budget is spent afresh.
     */
    private Optional<Choice> refitted(
            Choice made, double lambda, Rates rates, StoppingCriteria.Budget budget, SolveLog log) {
        double points = made.grids.points();
        if (!rates.mayMisfit()
                || refits++ == REFITS
                || !Double.isFinite(made.lambda)
                || budget.points() < points
                || log.isCancelled()) {
            return Optional.empty();
        }
        rates.prepare(points, points);
        double misfit = rates.grids(lambda).points() / points;
        if (misfit > 1 / MISFIT && misfit < MISFIT) {
            return Optional.empty();
        }
        ThresholdSearch.Found found =
                new ThresholdSearch(rates, lambda, budget.points(), decay, ends.lambda()).upTo(budget.points(), 0);
        return Optional.of(new Choice(found.lambda(), found.grids(), true, null))
                .filter(unused -> found.points() <= budget.points());
    }

    private double pointsForTolerance(double points, double estimate, double tolerance) {
        double seen = Math.log(estimateBefore / estimate) / Math.log(points / pointsBefore);
        double power = seen < rate ? Math.max(seen, 0.8 * rate) : rate;
        return points * Math.max(1.3, Math.pow(estimate / (AIM * tolerance), 1 / power));
    }

    private double pointsOfNext(double points, double last) {
        double steps = Math.ceil(Math.log(last / points / STRETCH) / Math.log(growth));
        return last / Math.pow(growth, Math.max(0, steps - 1));
    }
}

package org.taugrid.adaptivity.internal;

import org.taugrid.internal.config.RunSettings;
import org.taugrid.internal.solve.Job;
import org.taugrid.internal.solve.Keys;
import org.taugrid.internal.solve.Memory;
import org.taugrid.internal.solve.Verdict;
import org.taugrid.solution.Status;

/**
 * Chooses the sequence of λ (Guide §9.6). It falls by a fixed ratio, except that the sequence is laid out backward from
 * the predicted end: the last step then lands just inside the tolerance or the budget, and all before it cost little.
 */
final class Schedule {
    /** The last step aims at this share of the tolerance. */
    private static final double AIM = 0.85;

    private static final double LEAST_RATIO = 1.6;
    private static final double LEAST_GROWTH = 1.15;
    private static final int BISECTIONS = 7;

    /** Steps in a row that may double the points without lowering the estimate. */
    private static final int PATIENCE = 3;

    private final Job job;
    private final Start start;
    private final double tolerance;
    private final double lastLambda;
    private final double maxWork;
    private final double memoryPoints;
    private final double ratio;
    private final boolean ratioIsGiven;

    // For a smooth solution, error ~ λ^errorPower and points ~ λ^−pointsPower.
    private final double errorPower;
    private final double pointsPower;

    private double workBefore;
    private double lambdaBefore = Double.NaN;
    private double estimateBefore = Double.POSITIVE_INFINITY;
    private double bestEstimate = Double.POSITIVE_INFINITY;
    private double pointsAtBest;

    sealed interface Decision {}

    /** The grids of the next step; {@code isLast} if a budget allows no other after it. */
    record Choice(double lambda, Refinement refinement, boolean isLast) implements Decision {}

    record End(Status status, String reason) implements Decision {}

    private record Budget(double points, String name) {}

    Schedule(Job job, Target target, Start start) {
        this.job = job;
        this.start = start;
        RunSettings settings = job.settings();
        tolerance = settings.find(Keys.ADAPT_TOLERANCE).orElse(0.0);
        lastLambda = settings.find(Keys.LAMBDA).orElse(0.0);
        maxWork = settings.find(Keys.MAX_WORK).orElse(Double.POSITIVE_INFINITY);
        double bytes = 1.5 * Memory.bytesPerPoint(job, start.plan().strategy().isHard()) + 50;
        memoryPoints = Math.min(1e9, Memory.available() / bytes);
        double decay = Gauge.decay(job, target.integrates());
        ratioIsGiven = settings.find(Keys.RATIO).isPresent();
        ratio = settings.find(Keys.RATIO).orElse(decay);
        errorPower = Math.log(job.errorRatio() * (job.extrapolates() ? 3 : 1)) / Math.log(decay);
        pointsPower = start.lattice().dimension() * Math.log(2) / Math.log(decay);
    }

    Choice first() {
        Refinement none = Refinement.none(start.lattice());
        Budget budget = budget(0);
        if (none.points() > budget.points) {
            boolean halved = !start.lattice().hasCellsOf(job.lattice());
            throw job.settings()
                    .refusal(
                            Keys.CELLS.name(),
                            "the " + start.lattice() + " grid to start from already holds more points than "
                                    + budget.name + " allows"
                                    + (halved ? "; it is finer than asked so that it can be coarsened twice" : ""));
        }
        return new Choice(Double.POSITIVE_INFINITY, none, false);
    }

    Decision after(Choice made, double lambda, double estimate, ExchangeRates rates) {
        double points = made.refinement.points();
        Budget budget = budget(((double) job.work().total() - workBefore) / points);
        workBefore = (double) job.work().total();
        if (tolerance > 0 && estimate <= tolerance) {
            return new End(Status.SOLVED, "the estimated error is under adapt.tolerance");
        }
        if (lambda <= lastLambda && lastLambda > 0) {
            return ended("adapt.lambda", estimate);
        }
        if (made.isLast || points * LEAST_GROWTH > budget.points) {
            return ended(budget.name, estimate);
        }
        if (estimate < 0.7 * bestEstimate) {
            bestEstimate = estimate;
            pointsAtBest = points;
        }
        double goal = Math.max(
                Math.max(lastLambda, lambda * Math.pow(points / budget.points, 1 / pointsPower)),
                tolerance > 0 ? lambdaForTolerance(lambda, estimate) : 0);
        lambdaBefore = lambda;
        estimateBefore = estimate;
        return next(made, lambda, goal, rates, budget, estimate);
    }

    private double lambdaForTolerance(double lambda, double estimate) {
        double seen = Math.log(estimateBefore / estimate) / Math.log(lambdaBefore / lambda);
        double power = seen < errorPower ? Math.max(seen, 0.8 * errorPower) : errorPower;
        return lambda * Math.min(1 / LEAST_RATIO, Math.pow(AIM * tolerance / estimate, 1 / power));
    }

    private Decision next(Choice made, double lambda, double goal, ExchangeRates rates, Budget budget, double estimate) {
        double points = made.refinement.points();
        double steps = Math.ceil(Math.log(lambda / goal) / Math.log(ratio) - 0.2);
        double next = steps <= 1 ? goal : Math.max(lambda / ratio, Math.min(lambda / Math.sqrt(ratio), goal * Math.pow(ratio, steps - 1)));
        boolean toBudget = steps <= 1 && points * Math.pow(lambda / goal, pointsPower) > 0.99 * budget.points;
        next = toBudget ? Math.max(lastLambda, next / 2) : next;
        double wanted = toBudget ? budget.points : points * (steps <= 1 || ratioIsGiven ? 1.02 : 1.7);
        for (int tries = 0; ; tries++) {
            rates.explore(next);
            Refinement refinement = rates.refinement(next);
            double planned = refinement.points();
            if (planned > budget.points) {
                return within(budget, made, lambda, next, rates, estimate);
            }
            if (planned > wanted || next <= lastLambda || (tries >= 4 && planned > 1.02 * points)) {
                return new Choice(next, refinement, false);
            }
            if (tries == 40) {
                return exhausted(estimate);
            }
            next = Math.max(lastLambda, next / 2);
        }
    }

    /** Returns the lowest λ, between one that fits a budget and one that does not, that fits. */
    private Decision within(Budget budget, Choice made, double fits, double exceeds, ExchangeRates rates, double estimate) {
        double high = fits;
        double low = exceeds;
        Refinement best = rates.refinement(high);
        for (int tries = 0; best.points() > budget.points && tries < 40; tries++) {
            low = high;
            high *= ratio;
            best = rates.refinement(high);
        }
        for (int n = 0; n < BISECTIONS && best.points() < 0.98 * budget.points; n++) {
            double middle = Math.sqrt(high) * Math.sqrt(low);
            Refinement refinement = rates.refinement(middle);
            if (refinement.points() <= budget.points) {
                high = middle;
                best = refinement;
            } else {
                low = middle;
            }
        }
        return best.points() > budget.points || best.points() < LEAST_GROWTH * made.refinement.points()
                ? ended(budget.name, estimate)
                : new Choice(high, best, true);
    }

    private Budget budget(double workPerPoint) {
        double given = job.settings().find(Keys.MAX_POINTS).orElse(Double.POSITIVE_INFINITY);
        double byWork = 0.9 * (maxWork - (double) job.work().total()) / Math.max(1, workPerPoint);
        double least = Math.min(memoryPoints, Math.min(given, byWork));
        return new Budget(least, least == given ? "adapt.max-points" : least == byWork ? "adapt.max-work" : "memory");
    }

    private End ended(String cause, double estimate) {
        if (tolerance > 0) {
            return new End(Status.LIMIT, cause + " ended the run at an estimated error of " + Verdict.figure(estimate) + ", above adapt.tolerance");
        }
        return cause.equals("memory")
                ? new End(Status.LIMIT, "memory ended the run before the limit asked for")
                : new End(Status.SOLVED, "refined as far as " + cause + " allows");
    }

    private End exhausted(double estimate) {
        return tolerance > 0
                ? ended("the precision of doubles", estimate)
                : new End(Status.SOLVED, "no refinement would gain more than rounding loses");
    }
}

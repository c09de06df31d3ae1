package org.taugrid.internal.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.taugrid.internal.field.CompositeField;
import org.taugrid.internal.field.LevelField;
import org.taugrid.internal.field.Norm;
import org.taugrid.internal.mesh.PointKind;
import org.taugrid.internal.transfer.Interpolation;

/**
 * What follows from a solution and its twins, which solve the same problem with mesh sizes 2, 4, … times as large: the
 * size of its error, and a better solution.
 *
 * <p>The solution satisfies its twin's equations with the relative truncation error τ added. τ-extrapolation (Guide
 * §8.4) multiplies that τ by 2^p / (2^p − 1) and corrects the fine grids by the change. Since the twin has been solved
 * without τ as well, the change is known with no further solve: (u − twin) / (2^p − 1).
 */
public final class Richardson {
    /** The slowest convergence that is believed; it belongs to a singularity like r^0.07. */
    private static final double LEAST_RATIO = 1.05;

    /** However smooth a solution looks, a part of its error may fall by no more than this. */
    private static final double HEDGE = 2.5;

    /** The coarsest twin is doubted if the differences fall faster than they ideally would, by this factor. */
    private static final double TOO_FAST = 1.25;

    /** A change that keeps this share of its size from grid to grid has an order under 0.15. */
    static final double STALLED = 0.9;

    private static final int FEW_POINTS = 330;
    private static final double LEADS = 0.4;
    private static final double FLAT = 0.02;

    /** A discrete solution rounds a singularity off, so r^α looks like r^(α / this). */
    private static final double ROUNDING = 0.8;

    /** Roughness that falls by less than this is worse than a kink's. */
    private static final double SINGULAR = 1.8;

    private static final double LEAST_LINE_RATIO = 1.3;

    private final List<CompositeField> solutions;
    private final double ratio;
    private final List<TwinDifference> differences = new ArrayList<>();

    /** Takes two or more solutions, finest first, whose errors ideally fall by a ratio from each to the next finer. */
    public Richardson(List<CompositeField> solutions, double ratio) {
        this.solutions = List.copyOf(solutions);
        this.ratio = ratio;
    }

    /** Does the same, given the first differences. */
    public Richardson(List<CompositeField> solutions, List<TwinDifference> known, double ratio) {
        this(solutions, ratio);
        differences.addAll(known);
    }

    public CompositeField solution() {
        return solutions.get(0);
    }

    /** Returns the difference between solution n and its twin. */
    public TwinDifference difference(int n) {
        while (differences.size() <= n) {
            differences.add(
                    new TwinDifference(solutions.get(differences.size()), solutions.get(differences.size() + 1)));
        }
        return differences.get(n);
    }

    /**
     * Sums the differences still to come. On each level they are taken as two geometric series: a regular one, and one
     * that falls as slowly as the roughness allows. A singularity's own error falls as its roughness does, and what it
     * spreads to other levels by the square of that (Guide §5.7). The last two differences tell the share of each.
     */
    public double estimate(Norm norm) {
        double[] falls = new double[difference(0).levelCount()];
        double slowest = Math.min(HEDGE, Math.pow(SmoothnessIndicator.fallAtTip(solution()), 2));
        boolean doubted = isDoubted(norm);
        boolean regular = solutions.size() > 2 && !doubted;
        for (int level = 0; level < falls.length && regular; level++) {
            regular = difference(1).onLevel(level, norm)
                    > 0.85 * ratio * difference(0).onLevel(level, norm);
        }
        for (int level = 0; level < falls.length; level++) {
            falls[level] = regular || isFlat(level) ? ratio : SmoothnessIndicator.fall(solutions, level);
            slowest = Math.min(slowest, falls[level] * falls[level]);
        }

        double total = 0;
        for (int level = 0; level < falls.length; level++) {
            boolean rough = falls[level] < 2;
            double own = Math.max(LEAST_RATIO, rough ? Math.pow(falls[level], ROUNDING) : falls[level]);
            double slow = Math.min(0.9 * ratio, Math.max(LEAST_RATIO, Math.min(slowest, own)));
            double last = difference(0).onLevel(level, norm);
            double slowPart = solutions.size() > 2
                    ? Math.max(0, Math.min(last, (ratio * last - difference(1).onLevel(level, norm)) / (ratio - slow)))
                    : rough ? last : 0;
            double rest = (last - slowPart) / (ratio - 1) + slowPart / (slow - 1);

            if (!solution().levels().get(level).grid().fit().region().isEmpty() && solutions.size() > 2) {
                // The error of fitted cells is erratic, and two may agree by chance, so the difference before is heard
                // too.
                rest = Math.max(rest, difference(1).onLevel(level, norm) / (ratio * (ratio - 1)));
            }
            if (norm == Norm.MAX) {
                // Beside a curved surface the order is two, whatever the scheme.
                rest = Math.max(
                        rest,
                        TwinDifference.besideSurfaces(
                                        solution().levels().get(level),
                                        solutions.get(1).levels().get(level))
                                / 3);
            }
            // Where the shares cannot be told, all of a rough level's difference falls as its roughness does.
            total = norm.join(total, doubted && rough ? Math.max(rest, last / (own - 1)) : rest);
        }
        double between = norm == Norm.MAX
                ? solution().levels().stream()
                        .mapToDouble(SmoothnessIndicator::betweenPoints)
                        .max()
                        .orElse(0)
                : 0;
        return Math.max(Math.max(total, between), fromSingularLine(norm));
    }

    /** Returns whether the largest difference fails to fall, and is no small part of the solution. */
    boolean stalls() {
        double largest = difference(0).in(Norm.MAX);
        return solutions.size() > 2
                && largest > STALLED * difference(1).in(Norm.MAX)
                && largest
                        > 1e-3
                                * Arrays.stream(solutions.get(2).levels().get(0).values())
                                        .map(Math::abs)
                                        .max()
                                        .orElseThrow();
    }

    /** Second differences that are far below the error are those of the error, and say nothing of the solution. */
    private boolean isFlat(int level) {
        return SmoothnessIndicator.isBelow(
                solution().levels().get(level), FLAT * difference(0).onLevel(level, Norm.MAX));
    }

    /** A singular line spreads its error undiminished, so that every difference falls as slowly as its roughness. */
    private double fromSingularLine(Norm norm) {
        int top = difference(0).levelCount() - 1;
        double fall = top == 0 ? ratio : SmoothnessIndicator.fall(solutions, top);
        return fall < SINGULAR && SmoothnessIndicator.isAlongLine(solution().top())
                ? difference(0).in(norm) / (Math.max(LEAST_LINE_RATIO, fall) - 1)
                : 0;
    }

    /**
     * Returns whether the coarsest twin's own error may hide a slow part. That matters where the deepest patch leads the
     * error or, if that twin is very small, at least the largest error, which it spreads.
     */
    private boolean isDoubted(Norm norm) {
        if (solutions.size() < 3
                || difference(1).in(norm) <= TOO_FAST * ratio * difference(0).in(norm)) {
            return false;
        }
        Norm judge = difference(1).points() < FEW_POINTS ? Norm.MAX : norm;
        return difference(0).onLevel(difference(0).levelCount() - 1, judge)
                > LEADS * difference(0).in(judge);
    }

    /** Returns the sequence, one shorter, of the solutions each extrapolated with its twin. */
    public List<CompositeField> extrapolations() {
        List<CompositeField> result = new ArrayList<>();
        for (int n = 0; n + 1 < solutions.size(); n++) {
            CompositeField fine = solutions.get(n);
            CompositeField twin = solutions.get(n + 1);
            result.add(continued(fine, twin, 1 / (ratio(fine, twin) - 1)));
        }
        return result;
    }

    /** Allows for a twin whose cells, being rounded up, are not quite twice as large. */
    private double ratio(CompositeField fine, CompositeField twin) {
        double volumes = twin.top().grid().lattice().cellVolume()
                / fine.top().grid().lattice().cellVolume();
        int dimension = fine.top().grid().dimension();
        return Math.pow(ratio, Math.log(volumes) / Math.log(2) / dimension);
    }

    /** Returns u + factor × (u − twin). */
    public static CompositeField continued(CompositeField fine, CompositeField twin, double factor) {
        LevelField[] levels = new LevelField[fine.levels().size()];
        fine.workers()
                .forEachLarge(levels.length, level -> fine.levels().get(level).values().length, level -> {
                    LevelField own = fine.levels().get(level);
                    LevelField other = twin.levels().get(level);
                    double[] change = Interpolation.carried(own.grid(), own.values(), other.grid(), 6, fine.workers());
                    for (int point = 0; point < change.length; point++) {
                        PointKind kind = other.grid().kind(point);
                        change[point] = kind.isUnknown() || kind == PointKind.EDGE
                                ? factor * (change[point] - other.values()[point])
                                : 0;
                    }
                    double[] values = Interpolation.carried(other.grid(), change, own.grid(), 4, fine.workers());
                    for (int point = 0; point < values.length; point++) {
                        values[point] += own.values()[point];
                    }
                    levels[level] = own.with(values);
                });
        return fine.with(List.of(levels));
    }
}

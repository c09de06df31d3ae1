package org.taugrid.internal.analysis;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.Run;
import org.taugrid.internal.multigrid.Cycle;
import org.taugrid.internal.multigrid.Hierarchy;
import org.taugrid.internal.multigrid.MgLevel;
import org.taugrid.internal.multigrid.TwoGridProbe;
import org.taugrid.internal.operator.Breakdown;
import org.taugrid.problem.Point;

/**
 * Measures convergence factors on a grid whose exact discrete solution is known: zero for a linear problem, and for a
 * nonlinear one a near solution that the right-hand side is made to fit. The error starts at random, and is scaled back
 * to one size before each cycle, so that it neither drowns in rounding nor leaves the linear range.
 */
final class FactorMeasurement {
    private static final int CYCLES = 30;
    private static final int MEASURED = 10;
    private static final int SETTLING = 4;
    private static final double SLUGGISH = 0.13;
    private static final double SMALL = 1e-6;
    private static final long SEED = 2005;

    private final MgLevel tier;
    private final Grid grid;
    private final TwoGridProbe bench;
    private final Cycle cycle;
    private final boolean relaxesLocally;
    private final Ideal ideal;
    private final double[] exact;
    private final double amplitude;

    /** Takes a level that has its coarser ones under it. */
    FactorMeasurement(AnalysedProblem subject, MgLevel tier) {
        this.tier = tier;
        grid = tier.grid();
        bench = new TwoGridProbe(tier);
        cycle = subject.strategy().cycle();
        relaxesLocally = subject.strategy().relaxesLocally();
        ideal = new Ideal(grid, AnalysedProblem.halved(tier));
        exact = tier.isNonlinear() ? tier.solution().clone() : new double[grid.size()];
        for (int id = 0; id < grid.runCount() && tier.isNonlinear(); id++) {
            Run run = grid.run(id);
            for (int n = 0; n < run.length; n++) {
                double[] at = grid.lattice().position(run.i + n, run.j, run.k);
                exact[run.start + n] = subject.state.applyAsDouble(new Point(at[0], at[1], at[2]));
            }
        }
        double largest = Arrays.stream(exact).map(Math::abs).max().orElseThrow();
        amplitude = SMALL * (largest > 0 ? largest : 1);
        fitRightSide();
    }

    private void fitRightSide() {
        System.arraycopy(exact, 0, tier.solution(), 0, exact.length);
        bench.makeExact();
    }

    /** Returns the factor of the cycle that a solve makes. */
    double actual() {
        Hierarchy hierarchy = new Hierarchy(tier, cycle);
        Consumer<double[]> once = real(hierarchy::cycle);
        double[] error = randomError();
        // Like a solve, turn to local relaxation once the cycle proves sluggish.
        if (relaxesLocally && factor(once, error, SETTLING, 1) > SLUGGISH) {
            for (MgLevel level = tier; level != null; level = level.coarser()) {
                level.lookForHotSpots();
            }
        }
        return factor(once, error, CYCLES, MEASURED);
    }

    /** Returns the factor with the coarse grid solved exactly. */
    double twoGrid() {
        return factor(real(() -> {
            bench.linearize();
            bench.relax(cycle.pre());
            bench.correctExactly();
            bench.relax(cycle.post());
        }));
    }

    double idealRelaxation() {
        Consumer<double[]> averaging = ideal::relax;
        return factor(averaging.andThen(real(() -> {
            bench.linearize();
            bench.correctExactly();
        })));
    }

    double idealCoarseGrid() {
        return factor(real(() -> {
                    bench.linearize();
                    bench.relax(cycle.pre() + cycle.post());
                })
                .andThen(ideal::correct));
    }

    /** Turns something that the engine does to its approximation into what that does to the error. */
    private Consumer<double[]> real(Runnable action) {
        return error -> {
            if (tier.isFloating()) {
                fitRightSide(); // cycles change it, to keep it compatible
            }
            double[] u = tier.solution();
            Arrays.setAll(u, point -> exact[point] + error[point]);
            action.run();
            double[] after = tier.solution();
            Arrays.setAll(error, point -> grid.kind(point).isUnknown() ? after[point] - exact[point] : 0);
        };
    }

    private double[] randomError() {
        SplittableRandom random = new SplittableRandom(SEED);
        double[] error = new double[grid.size()];
        for (int point = 0; point < error.length; point++) {
            error[point] = grid.kind(point).isUnknown() ? random.nextDouble(-1, 1) : 0;
        }
        return error;
    }

    private double factor(Consumer<double[]> once) {
        return factor(once, randomError(), CYCLES, MEASURED);
    }

    /** Returns the geometric mean of the factors of the last few of some cycles. */
    private double factor(Consumer<double[]> once, double[] error, int cycles, int measured) {
        double logarithm = 0;
        normalize(error);
        for (int n = 0; n < cycles; n++) {
            try {
                once.accept(error);
            } catch (Breakdown blownUp) {
                return Double.POSITIVE_INFINITY;
            }
            double factor = normalize(error);
            if (factor == 0 || !Double.isFinite(factor)) {
                return factor == 0 ? 0 : Double.POSITIVE_INFINITY;
            }
            logarithm += n < cycles - measured ? 0 : Math.log(factor);
        }
        return Math.exp(logarithm / measured);
    }

    /** Scales the error to the amplitude, and returns what multiple of it that was. A floating constant is no error. */
    private double normalize(double[] error) {
        double mean = tier.isFloating() ? Arrays.stream(error).sum() / grid.unknowns() : 0;
        Arrays.setAll(error, point -> grid.kind(point).isUnknown() ? error[point] - mean : 0);
        double size = Math.sqrt(Arrays.stream(error).map(e -> e * e).sum() / grid.unknowns()) / amplitude;
        Arrays.setAll(error, point -> size > 0 ? error[point] / size : 0);
        return size;
    }
}

package org.taugrid.internal.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.Pieces;
import org.taugrid.internal.mesh.Run;
import org.taugrid.internal.multigrid.CoarseGridCorrection;
import org.taugrid.internal.multigrid.Cycle;
import org.taugrid.internal.multigrid.MgLevel;
import org.taugrid.internal.multigrid.amr.Hierarchy;
import org.taugrid.internal.operator.Breakdown;
import org.taugrid.internal.operator.stencil.StencilOperator;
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

    private final MgLevel level;
    private final Grid grid;
    private final StencilOperator operator;
    private final Cycle cycle;
    private final boolean relaxesLocally;
    private final Ideal ideal;
    private final double[] exact;
    private final double amplitude;

    /** Takes a level that has its coarser ones under it. */
    FactorMeasurement(AnalysedProblem subject, MgLevel level) {
        this.level = level;
        grid = level.grid();
        operator = (StencilOperator) level.operator;
        cycle = subject.strategy().cycle();
        relaxesLocally = subject.strategy().relaxesLocally();
        ideal = new Ideal(grid, AnalysedProblem.halved(level));
        exact = operator.isNonlinear() ? operator.solution(0).clone() : new double[grid.size()];
        for (int id = 0; id < grid.runCount() && operator.isNonlinear(); id++) {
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
        System.arraycopy(exact, 0, operator.solution(0), 0, exact.length);
        linearize();
        operator.rightSides(0).forEach(f -> Arrays.fill(f, 0));
        Pieces.whole(grid).forEach(operator::addImage);
    }

    private void linearize() {
        if (operator.isNonlinear()) {
            operator.linearize();
        }
    }

    /** Makes a coarse-grid correction in which the next coarser level is solved directly. */
    private void correctExactly() {
        CoarseGridCorrection.descend(List.of(level.down()));
        ((StencilOperator) level.down().coarse.operator).solveLinearized();
        level.ascend();
    }

    /** Returns the factor of the cycle that a solve makes. */
    double actual() {
        Hierarchy hierarchy = new Hierarchy(level, cycle);
        Consumer<double[]> once = real(hierarchy::cycle);
        double[] error = randomError();
        // Like a solve, turn to local relaxation once the cycle proves sluggish.
        if (relaxesLocally && factor(once, error, SETTLING, 1) > SLUGGISH) {
            hierarchy.lookForHotSpots();
        }
        return factor(once, error, CYCLES, MEASURED);
    }

    /** Returns the factor with the coarse grid solved exactly. */
    double twoGrid() {
        return factor(real(() -> {
            linearize();
            operator.relax(cycle.pre());
            correctExactly();
            operator.relax(cycle.post());
        }));
    }

    double idealRelaxation() {
        Consumer<double[]> averaging = ideal::relax;
        return factor(averaging.andThen(real(() -> {
            linearize();
            correctExactly();
        })));
    }

    double idealCoarseGrid() {
        return factor(real(() -> {
                    linearize();
                    operator.relax(cycle.pre() + cycle.post());
                })
                .andThen(ideal::correct));
    }

    /** Turns something that the engine does to its approximation into what that does to the error. */
    private Consumer<double[]> real(Runnable action) {
        return error -> {
            if (operator.isFloating()) {
                fitRightSide(); // cycles change it, to keep it compatible
            }
            double[] u = operator.solution(0);
            Arrays.setAll(u, point -> exact[point] + error[point]);
            action.run();
            double[] after = operator.solution(0);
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
        double mean = operator.isFloating() ? Arrays.stream(error).sum() / grid.unknowns() : 0;
        Arrays.setAll(error, point -> grid.kind(point).isUnknown() ? error[point] - mean : 0);
        double size = Math.sqrt(Arrays.stream(error).map(e -> e * e).sum() / grid.unknowns()) / amplitude;
        Arrays.setAll(error, point -> size > 0 ? error[point] / size : 0);
        return size;
    }
}

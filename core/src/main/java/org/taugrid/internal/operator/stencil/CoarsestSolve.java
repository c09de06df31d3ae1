package org.taugrid.internal.operator.stencil;

import java.util.Arrays;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.Run;
import org.taugrid.internal.operator.Breakdown;

/** Newton's method on the coarsest grid, u += θ J⁻¹ (f − L u), with θ halved for as long as a step overshoots. */
final class CoarsestSolve {
    private static final int NEWTON_STEPS = 8;
    private static final int HALVINGS = 12;
    private static final double REDUCTION = 0.01;

    private CoarsestSolve() {}

    static void run(StencilOperator operator) {
        double first = residualNorm(operator);
        double last = first;
        double[] u = operator.solution(0);
        for (int step = 0; step < NEWTON_STEPS && last > REDUCTION * first; step++) {
            double[] start = u.clone();
            operator.solveLinearized();
            double next = residualAfter(operator);
            // With frozen coefficients a step need not go downhill, so only a clear overshoot is cut back.
            for (int halving = 0; halving < HALVINGS && !(next < 2 * last); halving++) {
                Arrays.setAll(u, point -> (u[point] + start[point]) / 2);
                next = residualAfter(operator);
            }
            if (Double.isInfinite(next)) {
                operator.linearize(); // to say what is wrong
            }
            last = next;
        }
    }

    private static double residualAfter(StencilOperator operator) {
        try {
            operator.linearize();
            return residualNorm(operator);
        } catch (Breakdown strayed) {
            return Double.POSITIVE_INFINITY;
        }
    }

    private static double residualNorm(StencilOperator operator) {
        Grid grid = operator.grid;
        StencilEquations equations = operator.relaxed();
        double[] row = new double[grid.layout().longestSpan()];
        double norm = 0;
        for (int id = 0; id < grid.runCount(); id++) {
            Run run = grid.run(id);
            equations.residuals(run, 0, run.length, operator.solution(0), row, 0);
            for (int n = 0; n < run.length; n++) {
                norm = Math.hypot(norm, equations.matrix.normScale(run) * row[n]);
            }
        }
        operator.work.add(grid.unknowns());
        return norm;
    }
}

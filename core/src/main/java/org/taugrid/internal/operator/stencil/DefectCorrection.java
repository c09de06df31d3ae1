package org.taugrid.internal.operator.stencil;

import java.util.Arrays;
import org.taugrid.internal.index.Slots;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.Run;
import org.taugrid.internal.parallel.Workers;
import org.taugrid.problem.Problem;

/**
 * Double discretization by defect correction (Guide §10.1). Cycles see only the stable operator L₀, and the accurate L₁
 * enters through the right-hand side:
 *
 * <pre>
 *   L₀ u = f + S (L₀ − L₁) u,    that is    L₁ u + (1 − S)(L₀ − L₁) u = f.
 * </pre>
 *
 * The average S passes what is smooth, so that the accuracy is that of L₁, and stops the oscillations that only L₀ can
 * damp. Without it the iteration would tend to the unstable solution. Unlike transferring the residuals of L₁, this
 * works with any smoother and with Galerkin operators.
 */
final class DefectCorrection {
    final StencilEquations accurate;
    private final Workers workers;
    private double[] difference = {};

    // A copy, because a linear level that keeps no right-hand side of its own loses it to τ.
    private double[] linearSide = {};

    /** What the stable equations' right-hand side holds of it now; empty before the first update. */
    double[] term = {};

    DefectCorrection(StencilEquations accurate, Workers workers) {
        this.accurate = accurate;
        this.workers = workers;
    }

    void restate(Problem problem, double[] u) {
        accurate.restate(problem, u);
        term = new double[0];
    }

    /** Brings the stable equations' right-hand side up to date with an approximation. */
    void update(StencilEquations stable, double[] u) {
        Grid grid = accurate.matrix.grid();
        if (term.length == 0) {
            term = new double[u.length];
            difference = new double[u.length];
            // At the boundary the schemes differ in what they make of the condition, so the defect comes from inside.
            Arrays.fill(difference, Double.NaN);
            accurate.load((span, worker) -> {});
            linearSide = stable.isNonlinear() ? linearSide : stable.own.clone();
        }
        if (accurate.isNonlinear()) {
            accurate.assemble(u);
        }
        workers.forEach(grid.runCount(), grid.size(), (id, worker) -> subtract(grid.run(id), stable, u));
        workers.forEach(grid.runCount(), grid.size(), (id, worker) -> average(grid.run(id), stable));
    }

    /** Writes the accurate residuals less the stable ones, neither with τ or the term in them. */
    private void subtract(Run run, StencilEquations stable, double[] u) {
        if (run.closure != null) {
            return;
        }
        for (int point = run.start; point < run.start + run.length; point++) {
            difference[point] =
                    accurate.own[point] - (stable.isNonlinear() ? stable.own[point] - term[point] : linearSide[point]);
        }
        Kernels.combine(run, accurate.matrix.weights(run), 0, run.length, -1, u, difference, difference, run.start);
        Kernels.combine(run, stable.matrix.weights(run), 0, run.length, 1, u, difference, difference, run.start);
    }

    /** Weighs the neighbours that have a defect by 1, 2, 1 along each axis. */
    private void average(Run run, StencilEquations stable) {
        int[] steps = run.steps;
        for (int point = run.start; point < run.start + run.length; point++) {
            double sum = 0;
            double total = 0;
            for (int middle = 1; middle < steps.length; middle += 3) {
                double row = (middle % 9 == Slots.CENTRE ? 2 : 1) * (middle < 9 ? 2 : 1);
                for (int slot = middle - 1; slot <= middle + 1; slot++) {
                    double value = difference[point + steps[slot]];
                    if (!Double.isNaN(value)) {
                        double weight = slot == middle ? 2 * row : row;
                        sum += weight * value;
                        total += weight;
                    }
                }
            }
            double change = (total == 0 ? 0 : run.volume() * sum / total) - term[point];
            term[point] += change;
            stable.add(point, change);
        }
    }
}

package org.taugrid.adaptivity.internal.indicator;

import java.util.Arrays;
import org.taugrid.internal.index.Slots;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.Run;
import org.taugrid.internal.operator.stencil.RunStencils;
import org.taugrid.internal.operator.stencil.StencilMatrix;
import org.taugrid.internal.operator.stencil.StencilOperator;
import org.taugrid.internal.parallel.Workers;

/**
 * Splits τ by axis (Guide §9.2): an axis's part is the difference between the coarse and the fine equation's terms along
 * it. What the parts do not explain, and τ beside a boundary, is shared out in proportion to them.
 */
final class TauParts {
    private TauParts() {}

    /** Returns the size of each axis's part at a twin's points, and then an array for the τ that has no direction. */
    static double[][] of(StencilOperator level, StencilOperator twin, double[] values, double[] tau, Workers workers) {
        Grid coarse = twin.grid;
        Grid fine = level.grid;
        int dimension = coarse.dimension();
        double[][] parts = new double[dimension + 1][coarse.size()];
        double[] u = level.solution(0);
        StencilMatrix coarser = twin.accurate().matrix();
        StencilMatrix finer = level.accurate().matrix();
        workers.forEach(coarse.runCount(), coarse.size(), (id, worker) -> {
            Run run = coarse.run(id);
            int first = fine.layout().number(2 * run.i, 2 * run.j, 2 * run.k);
            Run over = fine.runOf(first);
            for (int n = 0; n < run.length; n++) {
                int point = run.start + n;
                int same = first + 2 * n;
                over = same >= over.start && same < over.start + over.length ? over : fine.runOf(same);
                double sum = 0;
                for (int a = 0;
                        a < dimension
                                && run.closure == null
                                && over.closure == null
                                && fine.kind(same).isUnknown();
                        a++) {
                    parts[a][point] =
                            Math.abs(terms(coarser, run, n, a, values) - terms(finer, over, same - over.start, a, u));
                    sum += parts[a][point];
                }
                // A turned grid meets the boundary at a slant, where the twin sees the layer in τ along every axis.
                boolean counts = run.closure == null || coarse.lattice().frame().isUpright();
                parts[dimension][point] = counts && Math.abs(tau[point]) > sum ? tau[point] : 0;
            }
        });
        return parts;
    }

    private static double terms(StencilMatrix operator, Run run, int n, int axis, double[] u) {
        RunStencils weights = operator.weights(run);
        int point = run.start + n;
        int back = Slots.along(axis, -1);
        int ahead = Slots.along(axis, 1);
        return weights.inSlot(n, back) * (u[point + run.steps[back]] - u[point])
                + weights.inSlot(n, ahead) * (u[point + run.steps[ahead]] - u[point]);
    }

    /** Takes blocks' rates for each axis and then those with no direction, and raises the former to match the latter. */
    static double[][] shareOut(double[][] rates) {
        int dimension = rates.length - 1;
        for (int block = 0; block < rates[0].length; block++) {
            double sum = 0;
            for (int a = 0; a < dimension; a++) {
                sum += rates[a][block];
            }
            double whole = rates[dimension][block];
            for (int a = 0; a < dimension && whole > sum; a++) {
                rates[a][block] = sum == 0 ? whole / dimension : rates[a][block] / sum * whole;
            }
        }
        return Arrays.copyOf(rates, dimension);
    }
}

package org.taugrid.internal.iterate;

import org.taugrid.internal.multigrid.amr.Hierarchy;
import org.taugrid.internal.operator.Breakdown;

/** Cuts back a nonlinear cycle that overshoots, by halving its change until the residual has not grown much. */
final class Backtracking implements Runnable {
    private static final int HALVINGS = 10;

    private final Hierarchy hierarchy;
    private final Runnable cycle;
    private final double[] start;
    private final double[] end;

    Backtracking(Hierarchy hierarchy, Runnable cycle) {
        this.hierarchy = hierarchy;
        this.cycle = cycle;
        start = new double[hierarchy.size()];
        end = new double[hierarchy.size()];
    }

    @Override
    public void run() {
        double before = hierarchy.residualNorm();
        hierarchy.read(start);
        cycle.run();
        hierarchy.read(end);
        // With frozen coefficients a step need not go downhill, so only a clear overshoot is cut back.
        for (int halving = 0; halving < HALVINGS && !(residual() <= 2 * before); halving++) {
            for (int n = 0; n < end.length; n++) {
                end[n] = (start[n] + end[n]) / 2;
            }
            hierarchy.write(end);
        }
    }

    private double residual() {
        try {
            return hierarchy.residualNorm();
        } catch (Breakdown strayed) {
            return Double.POSITIVE_INFINITY;
        }
    }
}

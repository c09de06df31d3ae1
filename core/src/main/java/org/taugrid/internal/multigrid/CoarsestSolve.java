package org.taugrid.internal.multigrid;

import org.taugrid.internal.operator.Breakdown;

/** Solves the coarsest level: directly, inside a damped Newton iteration if the problem is nonlinear. */
final class CoarsestSolve {
    private static final int NEWTON_STEPS = 8;
    private static final int HALVINGS = 12;
    private static final double REDUCTION = 0.01;

    private CoarsestSolve() {}

    static void run(MgLevel tier) {
        if (!tier.isNonlinear()) {
            tier.solveLinearized();
            return;
        }
        ResidualNorm norm = new ResidualNorm(tier, tier.relaxed());
        double first = norm.measure();
        double last = first;
        double[] start = new double[tier.u.length];
        for (int step = 0; step < NEWTON_STEPS && last > REDUCTION * first; step++) {
            System.arraycopy(tier.u, 0, start, 0, start.length);
            tier.solveLinearized();
            double next = residualAfter(tier, norm);
            // With frozen coefficients a step need not go downhill, so only a clear overshoot is cut back.
            for (int halving = 0; halving < HALVINGS && !(next < 2 * last); halving++) {
                for (int point = 0; point < start.length; point++) {
                    tier.u[point] = (tier.u[point] + start[point]) / 2;
                }
                next = residualAfter(tier, norm);
            }
            if (Double.isInfinite(next)) {
                tier.relinearize(); // to say what is wrong
            }
            last = next;
        }
    }

    private static double residualAfter(MgLevel tier, ResidualNorm norm) {
        try {
            tier.relinearize();
            return norm.measure();
        } catch (Breakdown strayed) {
            return Double.POSITIVE_INFINITY;
        }
    }
}

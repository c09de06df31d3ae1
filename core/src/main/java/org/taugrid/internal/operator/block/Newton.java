package org.taugrid.internal.operator.block;

import org.taugrid.spi.EquationSystem;

/**
 * Solves the equations of a whole grid directly. Where Newton's step fails it is shortened to a step in pseudo-time,
 * which grows again as the residual falls (pseudo-transient continuation). Factors are kept for as long as they serve.
 */
final class Newton {
    private static final double LEAST_DAMPING = 1e-3;
    private static final double MOST_DAMPING = 1e3;
    private static final double SERVICEABLE = 0.2;

    private final BlockEquations state;
    private final int[] points;
    private final BlockSolver block;
    private final SparseRows jacobian = new SparseRows();
    private final double[] magnitudes;
    private boolean isFactored;

    Newton(BlockEquations state) {
        this.state = state;
        points = GridLines.all(state.mesh);
        block = new BlockSolver(state.residuals.length);
        magnitudes = new double[state.residuals.length];
    }

    /** Returns whether the residual fell by a factor, or to round-off, within so many steps; the evaluation balances floating fields. */
    boolean solve(Runnable evaluation, int[] floating, double reduction, int steps) {
        double damping = 0;
        boolean fresh = !isFactored;
        if (fresh) {
            factor(floating, damping);
        }
        double norm = norm(evaluation);
        double goal = Math.max(reduction * norm, roundOff());
        for (int step = 0; step < steps && damping < MOST_DAMPING && !(norm <= goal); step++) {
            double[][] before = state.copyOfFields();
            block.correct(state.residuals, state.fields);
            state.touch();
            double ratio = norm(evaluation) / norm;
            // The way through pseudo-time need not lead downhill at every step.
            boolean accepted = ratio < (damping > 0 ? 1.3 : 1);
            if (!accepted) {
                state.setFields(before);
            }
            if (fresh) {
                damping = accepted ? damping * Math.min(ratio, 0.7) : Math.max(4 * damping, 10 * LEAST_DAMPING);
                damping = damping < LEAST_DAMPING ? 0 : damping;
            }
            fresh = !(ratio < SERVICEABLE || ratio * norm <= goal) || damping > 0;
            if (fresh) {
                factor(floating, damping);
            }
            norm = norm(evaluation);
        }
        isFactored = damping == 0;
        return norm <= goal;
    }

    private void factor(int[] floating, double damping) {
        state.differentiate(points, EquationSystem.Purpose.NEWTON, jacobian, block);
        block.assemble();
        int row = 0;
        for (int point : points) {
            for (int unknown = point * state.count; unknown < (point + 1) * state.count; unknown++) {
                magnitudes[unknown] = jacobian.magnitude(row++);
                if (damping > 0 && state.kinds[unknown] != PointAssembler.FIXED) {
                    block.addToDiagonal(unknown, damping * magnitudes[unknown]);
                }
            }
        }
        // With balanced residuals, this keeps a floating field as it is at one point and alters nothing else.
        for (int field : floating) {
            int unknown = points[points.length / 2] * state.count + field;
            block.addToDiagonal(unknown, magnitudes[unknown]);
        }
        block.factor();
    }

    /** Measures each residual by the change in the fields that it stands for. */
    private double norm(Runnable evaluation) {
        evaluation.run();
        double sum = 0;
        for (int n = 0; n < magnitudes.length; n++) {
            double change = magnitudes[n] > 0 ? state.residuals[n] / magnitudes[n] : state.residuals[n];
            sum += change * change;
        }
        return Math.sqrt(sum / magnitudes.length);
    }

    /** Returns the norm of the rounding errors in the residuals. */
    private double roundOff() {
        double sum = 0;
        for (int row = 0; row < magnitudes.length; row++) {
            double magnitude = jacobian.magnitude(row);
            sum += magnitude > 0 ? Math.pow(jacobian.gross(row, state.fields) / magnitude, 2) : 0;
        }
        return Math.ulp(1.0) * Math.sqrt(sum / magnitudes.length);
    }
}

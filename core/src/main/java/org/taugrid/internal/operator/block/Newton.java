package org.taugrid.internal.operator.block;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.taugrid.spi.EquationSystem;

/**
 * Solves the equations of a whole grid directly. Where Newton's step fails it is shortened to a step in pseudo-time,
 * which grows again as the residual falls (pseudo-transient continuation). Factors are kept for as long as they serve.
 */
final class Newton {
    private static final double LEAST_DAMPING = 1e-3;
    private static final double MOST_DAMPING = 1e3;
    private static final double SERVICEABLE = 0.2;

    private final BlockOperator operator;
    private final BlockEquations state;
    private final int[] points;
    private final int[] floating;
    private final BlockSolver block;
    private final SparseRows jacobian = new SparseRows();
    private final double[] magnitudes;
    private boolean isFactored;

    Newton(BlockOperator operator) {
        this.operator = operator;
        state = operator.equations;
        points = GridLines.all(state.mesh);
        floating = IntStream.range(0, state.count).filter(operator::floats).toArray();
        block = new BlockSolver(state.kinds.length);
        magnitudes = new double[state.kinds.length];
    }

    /** Returns whether the residual fell by a factor, or to round-off, within so many steps. */
    boolean solve(double reduction, int steps) {
        double damping = 0;
        boolean fresh = !isFactored;
        if (fresh) {
            factor(damping);
        }
        double norm = norm();
        double goal = Math.max(reduction * norm, roundOff());
        for (int step = 0; step < steps && damping < MOST_DAMPING && !(norm <= goal); step++) {
            double[][] before = state.copyOfFields();
            block.correct(state, state.fields);
            state.touch();
            double ratio = norm() / norm;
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
                factor(damping);
            }
            norm = norm();
        }
        isFactored = damping == 0;
        return norm <= goal;
    }

    /** Returns |z| over each point's volume, for Jᵀ z = g. A floating field has zero mean, so g and z lose theirs. */
    double[][] adjoint(double[][] source) {
        double[][] z = Stream.of(source).map(double[]::clone).toArray(double[][]::new);
        double[] shares = state.mesh.shares;
        double total = Arrays.stream(shares).sum();
        for (int field : floating) {
            double mean = Arrays.stream(source[field]).sum() / total;
            double[] g = z[field];
            Arrays.setAll(g, point -> g[point] - mean * shares[point]);
        }
        assemble(0);
        block.transpose();
        block.factor();
        block.solve(z);
        double cell = operator.grid.lattice().cellVolume();
        for (int field = 0; field < z.length; field++) {
            double mean = operator.floats(field) ? Arrays.stream(z[field]).sum() / total : 0;
            for (int point = 0; point < shares.length; point++) {
                z[field][point] =
                        state.isBalance(field, point) ? Math.abs(z[field][point] / shares[point] - mean) / cell : 0;
            }
        }
        return z;
    }

    /** Takes the mean of its residuals off the equation of each floating field. */
    private void balance() {
        for (int field : floating) {
            double sum = 0;
            for (int point : points) {
                sum += state.mesh.shares[point] * state.residual(field, point);
            }
            operator.takeAway(field, sum / Arrays.stream(operator.volumes()).sum());
        }
    }

    private void factor(double damping) {
        assemble(damping);
        block.factor();
    }

    private void assemble(double damping) {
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
    }

    /** Measures each residual by the change in the fields that it stands for. */
    private double norm() {
        state.evaluate();
        balance();
        double sum = 0;
        for (int n = 0; n < magnitudes.length; n++) {
            double change = magnitudes[n] > 0 ? state.residual(n) / magnitudes[n] : state.residual(n);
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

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
    private final BlockEquations equations;
    private final int[] points;
    private final int[] floating;
    private final BlockSolver block;
    private final SparseRows jacobian = new SparseRows();
    private final double[] magnitudes;
    private boolean isFactored;

    Newton(BlockOperator operator) {
        this.operator = operator;
        equations = operator.equations;
        points = GridLines.all(equations.mesh);
        floating = IntStream.range(0, equations.count).filter(operator::floats).toArray();
        block = new BlockSolver(equations.kinds.length);
        magnitudes = new double[equations.kinds.length];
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
            double[][] before = equations.copyOfFields();
            block.correct(equations, equations.fields);
            equations.touch();
            double ratio = norm() / norm;
            // The way through pseudo-time need not lead downhill at every step.
            boolean accepted = ratio < (damping > 0 ? 1.3 : 1);
            if (!accepted) {
                equations.setFields(before);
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
        double[] shares = equations.mesh.shares;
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
                        equations.isBalance(field, point) ? Math.abs(z[field][point] / shares[point] - mean) / cell : 0;
            }
        }
        return z;
    }

    /** Takes the mean of its residuals off the equation of each floating field. */
    private void balance() {
        for (int field : floating) {
            double sum = 0;
            for (int point : points) {
                sum += equations.mesh.shares[point] * equations.residual(field, point);
            }
            operator.takeAway(field, sum / Arrays.stream(operator.volumes()).sum());
        }
    }

    private void factor(double damping) {
        assemble(damping);
        block.factor(operator.workers);
    }

    private void assemble(double damping) {
        operator.pass.flush();
        equations.differentiate(points, EquationSystem.Purpose.NEWTON, jacobian, block, 0);
        block.assemble();
        int row = 0;
        for (int point : points) {
            for (int unknown = point * equations.count; unknown < (point + 1) * equations.count; unknown++) {
                magnitudes[unknown] = jacobian.magnitude(row++);
                if (damping > 0 && equations.kinds[unknown] != PointAssembler.FIXED) {
                    block.addToDiagonal(unknown, damping * magnitudes[unknown]);
                }
            }
        }
        // With balanced residuals, this keeps a floating field as it is at one point and alters nothing else.
        for (int field : floating) {
            int unknown = points[points.length / 2] * equations.count + field;
            block.addToDiagonal(unknown, magnitudes[unknown]);
        }
    }

    /** Measures each residual by the change in the fields that it stands for. */
    private double norm() {
        equations.evaluate();
        balance();
        double sum = 0;
        for (int n = 0; n < magnitudes.length; n++) {
            double change = magnitudes[n] > 0 ? equations.residual(n) / magnitudes[n] : equations.residual(n);
            sum += change * change;
        }
        return Math.sqrt(sum / magnitudes.length);
    }

    /** Returns the norm of the rounding errors in the residuals. */
    private double roundOff() {
        double sum = 0;
        for (int row = 0; row < magnitudes.length; row++) {
            double magnitude = jacobian.magnitude(row);
            sum += magnitude > 0 ? Math.pow(jacobian.gross(row, equations.fields) / magnitude, 2) : 0;
        }
        return Math.ulp(1.0) * Math.sqrt(sum / magnitudes.length);
    }
}

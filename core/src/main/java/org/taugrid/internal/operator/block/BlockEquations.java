package org.taugrid.internal.operator.block;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.parallel.PerWorker;
import org.taugrid.spi.EquationSystem.Purpose;

/**
 * A system's approximation on one grid, with its residuals and the weights of its driver. Unknowns and equations are
 * numbered point × fields + field.
 */
final class BlockEquations {
    /** The driver's rows are kept in chunks of 2^this points, which threads fill apart. */
    private static final int CHUNK_BITS = 8;

    final BlockGrid mesh;
    final int count;
    final double[][] fields;

    /** What each equation's L(q) − f is to equal: zero, but for the τ of a finer grid and a floating field's excess. */
    final double[] targets;

    /** Target − (L(q) − f), as last evaluated. */
    final double[] residuals;

    final byte[] kinds;

    private final PerWorker<PointAssembler> visitors;
    private final SparseRows[] driver;
    private boolean hasResiduals;
    private boolean hasDriver;
    private boolean isStarting;

    BlockEquations(BlockGrid mesh) {
        this.mesh = mesh;
        count = mesh.model.fieldCount();
        fields = new double[count][mesh.size];
        targets = new double[count * mesh.size];
        residuals = new double[targets.length];
        kinds = new byte[targets.length];
        visitors = new PerWorker<>(mesh.model.workers, () -> new PointAssembler(mesh, fields));
        driver = new SparseRows[((mesh.size - 1) >> CHUNK_BITS) + 1];
        Arrays.setAll(driver, chunk -> new SparseRows());
    }

    /** Switches between the plugin's starting equations and its real ones. */
    void setStarting(boolean starting) {
        isStarting = starting;
        touch();
    }

    /** Notes that the fields have been changed. */
    void touch() {
        hasResiduals = false;
        hasDriver = false;
    }

    /** Brings the residuals up to date. */
    void evaluate() {
        if (!hasResiduals) {
            visitAll(null);
        }
    }

    /** Brings the residuals and the driver up to date. */
    void linearize() {
        if (!hasDriver) {
            visitAll(Purpose.INTERIOR);
        }
    }

    /** Brings the residuals up to date where a sweep is likely to follow: with the driver, if that costs nothing more. */
    void evaluateAhead() {
        if (!hasResiduals) {
            visitAll(mesh.model.system.givesWeights() ? Purpose.INTERIOR : null);
        }
    }

    private void visitAll(@Nullable Purpose wanted) {
        long[] evaluations = new long[driver.length];
        mesh.model.workers.forEach(driver.length, 16L * mesh.size, (chunk, worker) -> {
            int end = Math.min(mesh.size, (chunk + 1) << CHUNK_BITS);
            SparseRows rows = wanted == null ? null : driver[chunk];
            if (rows != null) {
                rows.clear();
            }
            for (int point = chunk << CHUNK_BITS; point < end; point++) {
                evaluations[chunk] += visit(point, wanted, rows, worker);
            }
        });
        mesh.model.work.add(Arrays.stream(evaluations).sum());
        hasResiduals = true;
        hasDriver = wanted == Purpose.INTERIOR;
    }

    /** Brings the residuals of some points up to date, and puts the rows of their Jacobian in a matrix and a block. */
    void differentiate(int[] points, Purpose purpose, SparseRows jacobian, BlockSolver block) {
        jacobian.clear();
        block.clear();
        int row = 0;
        for (int point : points) {
            mesh.model.work.add(visit(point, purpose, jacobian, 0));
            for (int field = 0; field < count; field++) {
                block.add(point * count + field, jacobian, row++);
            }
        }
    }

    /** Returns the number of evaluations that it took. */
    private long visit(int point, @Nullable Purpose wanted, @Nullable SparseRows rows, int worker) {
        PointAssembler visitor = visitors.get(worker);
        long before = visitor.evaluations;
        visitor.isStarting = isStarting;
        visitor.visit(point, wanted);
        for (int field = 0; field < count; field++) {
            residuals[point * count + field] = targets[point * count + field] - visitor.defects[field];
            kinds[point * count + field] = visitor.kinds[field];
        }
        if (rows != null) {
            visitor.appendTo(rows);
        }
        return visitor.evaluations - before;
    }

    /** Adds to an equation's target, and keeps its residual in step. */
    void raiseTarget(int equation, double amount) {
        targets[equation] += amount;
        residuals[equation] += amount;
    }

    /** Returns the matrix that holds the driver's rows for a point. */
    SparseRows driverAt(int point) {
        return driver[point >> CHUNK_BITS];
    }

    int driverRow(int point, int field) {
        return (point & ((1 << CHUNK_BITS) - 1)) * count + field;
    }

    /** Returns the sum of the magnitudes of an equation's terms, as the driver has them. */
    double grossOf(int equation) {
        return driverAt(equation / count).gross(driverRow(equation / count, equation % count), fields);
    }

    /** Gives the fields the values that the boundary fixes. */
    void imposeBoundaryValues() {
        for (int point = 0; point < mesh.size; point++) {
            if (mesh.contacts[point] != null) {
                mesh.model.work.add(visit(point, null, null, 0));
                for (int field = 0; field < count; field++) {
                    int unknown = point * count + field;
                    fields[field][point] += kinds[unknown] == PointAssembler.FIXED ? residuals[unknown] : 0;
                }
            }
        }
        touch();
    }

    double[][] copyOfFields() {
        return Arrays.stream(fields).map(double[]::clone).toArray(double[][]::new);
    }

    void setFields(double[][] values) {
        for (int field = 0; field < count; field++) {
            System.arraycopy(values[field], 0, fields[field], 0, mesh.size);
        }
        touch();
    }
}

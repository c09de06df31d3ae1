package org.taugrid.internal.operator.stencil;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.geometry.Evaluators;
import org.taugrid.internal.geometry.Geometry;
import org.taugrid.internal.geometry.Jumps;
import org.taugrid.internal.index.Abscissas;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Slots;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.Run;
import org.taugrid.internal.operator.Breakdown;
import org.taugrid.problem.Expression;

/** Evaluates one expression along runs, at their points or in the cells around them. For one thread. */
final class Coefficient {
    private static final int SAMPLES_PER_AXIS = 6;

    final Expression expression;
    private final Expression.Evaluator evaluator;
    private final Geometry geometry;
    private final Abscissas abscissas = new Abscissas();
    private final double[][] fields = {new double[0]};
    private final double[] field = new double[1];
    private @Nullable Jumps jumps;

    Coefficient(Expression expression, Geometry geometry) {
        this.expression = expression;
        this.geometry = geometry;
        evaluator = expression.evaluator();
    }

    /** Writes the values at the neighbours in a slot of a run's points, where the solution is u + shift. */
    void atPoints(StencilMatrix matrix, Run run, int slot, double[] u, double shift, double[] out) {
        Lattice lattice = matrix.grid().lattice();
        int count = run.length;
        if (expression.dependsOnSolution()) {
            double[] row = solutionRow(count);
            for (int n = 0; n < count; n++) {
                row[n] = u[run.start + run.steps[slot] + n] + shift;
            }
        }
        double[] x = abscissas.points(lattice, run.i + Slots.offset(slot, 0), count);
        double y = lattice.coordinate(1, lattice.wrap(1, run.j + Slots.offset(slot, 1)));
        double z = lattice.coordinate(2, lattice.wrap(2, run.k + Slots.offset(slot, 2)));
        evaluator.row(x, count, y, z, solution(), out);
        if (x[0] == 0 && geometry.isAxis(0)) {
            // The radius is zero there, but not in the middle of the point's volume.
            out[0] = at(new double[] {lattice.spacing(0) / 4, y, z}, expression.dependsOnSolution() ? fields[0][0] : 0);
        }
        RoughLoads rough = matrix.roughLoads.get(expression);
        if (rough != null) {
            rough.replace(
                    run.start + run.steps[slot],
                    count,
                    n -> expression.dependsOnSolution() ? fields[0][n] : 0,
                    this,
                    out);
        }
        if (!allFinite(out, count)) {
            for (int n = 0; n < count; n++) {
                if (!Double.isFinite(out[n])) {
                    out[n] = cellAverage(lattice, new double[] {x[n], y, z}, n);
                }
            }
        }
    }

    static boolean allFinite(double[] values, int count) {
        for (int n = 0; n < count; n++) {
            if (!(Math.abs(values[n]) <= Double.MAX_VALUE)) {
                return false;
            }
        }
        return true;
    }

    /**
     * Writes the values at the centres of the {@code run.length + 1} cells beside a run; bits 0 and 1 of {@code row}
     * pick the high side along y and z. Some may lie outside the domain, so none is checked.
     */
    void inCells(Grid grid, Run run, int row, double[] u, double[] out) {
        Lattice lattice = grid.lattice();
        int count = run.length + 1;
        if (expression.dependsOnSolution()) {
            double[] means = solutionRow(count);
            for (int n = 0; n < run.length; n++) {
                means[n] = cellMean(run, n, 2 * row, lattice.dimension(), u);
            }
            means[run.length] = cellMean(run, run.length - 1, 2 * row + 1, lattice.dimension(), u);
        }
        double y = lattice.centre(1, run.j - 1 + (row & 1));
        double z = lattice.centre(2, run.k - 1 + (row >> 1));
        evaluator.row(abscissas.centres(lattice, run.i - 1, count), count, y, z, solution(), out);
    }

    /**
     * Returns the value in a cell around a point. That is the one at its centre, unless the way there meets a cut and a jump: a material
     * that ends at an electrode holds all the way up to it.
     */
    double shortOfCut(Lattice lattice, double[] point, int cell, double u, double atCentre) {
        jumps = jumps == null ? geometry.jumps(List.of(expression)) : jumps;
        double[] centre = new double[3];
        Arrays.setAll(
                centre, a -> a < lattice.dimension() ? point[a] + Slots.side(cell, a) * lattice.spacing(a) / 2 : 0);
        double[] cuts = jumps.along(point, centre).length == 0
                ? new double[0]
                : geometry.cutJumps().along(point, centre);
        return cuts.length == 0 ? atCentre : at(Jumps.between(point, centre, cuts[0] / 2), u);
    }

    private static double cellMean(Run run, int n, int cell, int dimension, double[] u) {
        double sum = 0;
        for (int corner = 0; corner < 1 << dimension; corner++) {
            int slot = Slots.of(
                    (corner & 1) * Slots.side(cell, 0),
                    (corner >> 1 & 1) * Slots.side(cell, 1),
                    (corner >> 2) * Slots.side(cell, 2));
            sum += u[run.start + n + run.steps[slot]];
        }
        return sum / (1 << dimension);
    }

    private double[] solutionRow(int count) {
        if (fields[0].length < count) {
            fields[0] = new double[2 * count];
        }
        return fields[0];
    }

    private double[][] solution() {
        return expression.dependsOnSolution() ? fields : Evaluators.NO_FIELDS;
    }

    double at(double[] position, double u) {
        field[0] = u;
        return evaluator.at(position[0], position[1], position[2], field);
    }

    /** Stands in where the value is infinite at a point or along a line; one missing over a region is a fault. */
    private double cellAverage(Lattice lattice, double[] centre, int n) {
        double u = expression.dependsOnSolution() ? fields[0][n] : 0;
        int dimension = lattice.dimension();
        int count = (int) Math.pow(SAMPLES_PER_AXIS, dimension);
        double[] values = new double[count];
        int inside = 0;
        int finite = 0;
        for (int sample = 0; sample < count; sample++) {
            double[] position = centre.clone();
            for (int a = 0, rest = sample; a < dimension; a++, rest /= SAMPLES_PER_AXIS) {
                double offset = (rest % SAMPLES_PER_AXIS + 0.5) / SAMPLES_PER_AXIS - 0.5;
                position[a] = lattice.axis(a).wrap(centre[a] + offset * lattice.spacing(a));
            }
            if (geometry.contains(position)) {
                inside++;
                values[finite] = at(position, u);
                finite += Double.isFinite(values[finite]) ? 1 : 0;
            }
        }
        if (3 * finite < 2 * inside) {
            throw noValue(expression, centre, dimension, u);
        }
        return finite == 0 ? 0 : Arrays.stream(values, 0, finite).sum() / finite;
    }

    /** Blames the input, unless it is the iteration that may have strayed. */
    static RuntimeException noValue(Expression expression, double[] position, int dimension, double u) {
        return expression.dependsOnSolution()
                ? new Breakdown(expression.origin() + " has no finite value at "
                        + Evaluators.describe(position, dimension) + ", where u has reached " + (float) u)
                : Evaluators.noValue(expression, position, dimension);
    }
}

package org.taugrid.internal.field;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.taugrid.internal.formula.Inputs;
import org.taugrid.internal.geometry.Evaluators;
import org.taugrid.internal.index.Frame;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Span;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.Piece;
import org.taugrid.internal.mesh.PointKind;
import org.taugrid.internal.parallel.Workers;
import org.taugrid.internal.transfer.Interpolation;
import org.taugrid.internal.transfer.Interpolator;
import org.taugrid.internal.transfer.SparseMap;
import org.taugrid.problem.Problem;

/**
 * The fields on one grid of a tree.
 *
 * @param exposed the unknowns that no finer grid covers
 */
public record LevelField(Grid grid, double[][] fields, List<Piece> exposed) {
    /** Returns the first field. */
    public double[] values() {
        return fields[0];
    }

    public LevelField with(double[]... other) {
        return new LevelField(grid, other, exposed);
    }

    /** Returns the fields interpolated to the unknowns and edges of another grid over the same region, and zero elsewhere. */
    public double[][] carriedTo(Grid other, int order, Workers workers) {
        return Stream.of(fields)
                .map(values -> Interpolation.carried(grid, values, other, order, workers))
                .toArray(double[][]::new);
    }

    /** Does the same, but takes the values elsewhere from some that are known there. */
    public double[][] carriedOnto(Grid other, double[][] known, int order, Workers workers) {
        double[][] result = carriedTo(other, order, workers);
        for (int field = 0; field < result.length; field++) {
            other.copyBoundaryValues(known[field], result[field]);
        }
        return result;
    }

    /** Copies the values to the points that another grid shares with this one, if they have one lattice. */
    public void copyTo(Grid other, double[][] into) {
        if (grid.lattice().hasCellsOf(other.lattice())) {
            for (Span span :
                    other.layout().region().intersection(grid.layout().region()).spans()) {
                int from = grid.layout().number(span.from(), span.j(), span.k());
                int to = other.layout().number(span.from(), span.j(), span.k());
                for (int field = 0; field < into.length; field++) {
                    System.arraycopy(fields[field], from, into[field], to, span.length());
                }
            }
        }
    }

    /** Overwrites the unknowns and edges with a problem's first guess, wherever that has a value. */
    public void guess(Problem problem) {
        Lattice lattice = grid.lattice();
        Evaluators evaluators = new Evaluators();
        problem.initial().forEach((name, guess) -> {
            double[] u = fields[problem.fields().indexOf(name)];
            grid.points(point -> grid.kind(point).isUnknown() || grid.kind(point) == PointKind.EDGE)
                    .forEach((i, j, k) -> {
                        double[] position = lattice.frame().toWorld(lattice.position(i, j, k));
                        double value = evaluators.at(guess, position, 0);
                        if (Double.isFinite(value)) {
                            u[grid.layout().number(i, j, k)] = value;
                        }
                    });
        });
    }

    /** Writes every field at a point. */
    void read(int point, double[] into) {
        for (int field = 0; field < into.length; field++) {
            into[field] = fields[field][point];
        }
    }

    /** Returns the {@link Inputs} at a position in one of the grid's cells, with the derivatives only if asked for. */
    double[] inputs(Interpolator interpolator, double[] position, boolean slopes) {
        double[] inputs = new double[Inputs.count(fields.length)];
        for (int axis = -1; axis < (slopes ? grid.dimension() : 0); axis++) {
            SparseMap weights = axis < 0 ? interpolator.weightsAt(position) : interpolator.slopeAt(position, axis);
            for (int field = 0; field < fields.length; field++) {
                inputs[axis < 0 ? field : Inputs.slope(fields.length, field, axis)] = weights.sum(0, fields[field]);
            }
        }
        return turned(inputs);
    }

    /** Turns derivatives along the grid's axes into those along the domain's. */
    double[] turned(double[] inputs) {
        Frame frame = grid.lattice().frame();
        for (int field = 0; field < fields.length && !frame.isUpright(); field++) {
            int at = Inputs.slope(fields.length, field, 0);
            double along = inputs[at];
            inputs[at] = frame.cos() * along - frame.sin() * inputs[at + 1];
            inputs[at + 1] = frame.sin() * along + frame.cos() * inputs[at + 1];
        }
        return inputs;
    }

    /** Writes every field at a position in one of the grid's cells. */
    void interpolate(Interpolator interpolator, double[] position, double[] into) {
        Arrays.setAll(into, field -> interpolator.valueAt(position, fields[field]));
    }
}

package org.taugrid.plugins.flow.internal;

import java.util.List;
import org.taugrid.spi.EquationSystem.Rows;
import org.taugrid.spi.Vicinity;

/** What the two sets of equations have in common, in the coordinates of the grid. */
final class FlowTerms {
    static final List<String> FIELDS = List.of("u", "v", "p");
    static final List<String> VELOCITY = List.of("u", "v");
    static final List<String> PRESSURE = List.of("p");

    // The velocity's fields are numbered like the components x and y.
    static final int U = 0;
    static final int V = 1;
    static final int P = 2;

    private FlowTerms() {}

    /** Returns the speed along an axis, in grid steps per unit of time, at an offset. */
    static double speed(Vicinity at, int axis, int di, int dj) {
        return at.metric(axis, U, di, dj) * at.value(U, di, dj) + at.metric(axis, V, di, dj) * at.value(V, di, dj);
    }

    /** Returns the scalar product of the gradients of two grid indices, at an offset. */
    static double product(Vicinity at, int one, int other, int di, int dj) {
        return at.metric(one, 0, di, dj) * at.metric(other, 0, di, dj)
                + at.metric(one, 1, di, dj) * at.metric(other, 1, di, dj);
    }

    /** Returns what divides a flux along an axis: the point's cell is halved by a boundary. */
    static double volume(Vicinity at, int axis) {
        return at.area(0, 0) * (at.side(axis) == 0 ? 1 : 0.5);
    }

    /** Adds −Δ field to the field's equation, by finite volumes, with no flux through the boundary. */
    static void diffusion(Vicinity at, Rows rows, int field) {
        for (int axis = 0; axis < 2; axis++) {
            int other = 1 - axis;
            double volume = 2 * volume(at, axis);
            double own = at.area(0, 0);
            for (int side = -1; side <= 1; side += 2) {
                if (side == at.side(axis)) {
                    continue;
                }
                int di = side * other;
                int dj = side * axis;
                double beyond = at.area(di, dj);
                double across =
                        (own * product(at, axis, axis, 0, 0) + beyond * product(at, axis, axis, di, dj)) / volume;
                rows.add(field, across * (at.value(field, 0, 0) - at.value(field, di, dj)));
                rows.weight(field, field, 0, 0, across);
                rows.weight(field, field, di, dj, -across);
                double skew =
                        (own * product(at, axis, other, 0, 0) + beyond * product(at, axis, other, di, dj)) / volume;
                skewFlux(at, rows, field, axis, side, skew, across);
            }
        }
    }

    /** Adds the part of the flux through a face that the derivative along it drives, where the grid is not orthogonal. */
    static void skewFlux(Vicinity at, Rows rows, int field, int axis, int side, double skew, double across) {
        // Less than this is what differentiating an orthogonal map leaves.
        if (Math.abs(skew) > 1e-9 * across) {
            DifferenceFormula along = DifferenceFormula.compact(at, 1 - axis);
            along.add(at, rows, field, field, 1 - axis, 0, -side * skew / 2);
            along.add(at, rows, field, field, 1 - axis, side, -side * skew / 2);
        }
    }
}

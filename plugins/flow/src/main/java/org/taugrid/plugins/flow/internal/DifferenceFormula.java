package org.taugrid.plugins.flow.internal;

import org.taugrid.spi.EquationSystem.Rows;
import org.taugrid.spi.Vicinity;

/** The difference formulas for a field's change per grid step along an axis. */
enum DifferenceFormula {
    NONE(0),
    CENTRAL(-1, -0.5, 0, 0.5),
    BACKWARD(-1, -1, 1),
    FORWARD(0, -1, 1),
    SECOND_BACKWARD(-2, 0.5, -2, 1.5),
    SECOND_FORWARD(0, -1.5, 2, -0.5),
    THIRD_BACKWARD(-2, 1.0 / 6, -1, 0.5, 1.0 / 3),
    THIRD_FORWARD(-1, -1.0 / 3, -0.5, 1, -1.0 / 6);

    private final int first;

    @SuppressWarnings("ImmutableEnumChecker") // never written to, nor handed out
    private final double[] weights;

    DifferenceFormula(int first, double... weights) {
        this.first = first;
        this.weights = weights;
    }

    /** Returns whether there is a point so many steps along an axis. */
    static boolean has(Vicinity at, int axis, int steps) {
        return at.has(steps * (1 - axis), steps * axis);
    }

    /** Returns the central formula, or on the boundary the two-point one. */
    static DifferenceFormula compact(Vicinity at, int axis) {
        return at.side(axis) == 0 ? CENTRAL : at.side(axis) > 0 ? BACKWARD : FORWARD;
    }

    /** Returns the central formula, or on the boundary the three-point one. */
    static DifferenceFormula secondOrder(Vicinity at, int axis) {
        int side = at.side(axis);
        return side == 0 || !has(at, axis, -2 * side) ? compact(at, axis) : side > 0 ? SECOND_BACKWARD : SECOND_FORWARD;
    }

    /**
     * Returns the upwind formula of order 1 or 2, or the upwind-biased one of order 3, as far as there are points. None
     * reads a boundary that lies downstream, lest it straddle a layer there (Guide §19.2).
     */
    static DifferenceFormula upwind(Vicinity at, int axis, double speed, int order) {
        int back = speed > 0 ? -1 : 1;
        if (!has(at, axis, back)) {
            return NONE;
        }
        if (order == 1 || !has(at, axis, 2 * back)) {
            return speed > 0 ? BACKWARD : FORWARD;
        }
        if (order == 2 || !has(at, axis, -2 * back)) {
            return speed > 0 ? SECOND_BACKWARD : SECOND_FORWARD;
        }
        return speed > 0 ? THIRD_BACKWARD : THIRD_FORWARD;
    }

    double of(Vicinity at, int field, int axis) {
        return of(at, field, axis, 0);
    }

    /** Applies the formula on the grid line that lies some steps aside. */
    double of(Vicinity at, int field, int axis, int aside) {
        double sum = 0;
        for (int n = 0; n < weights.length; n++) {
            sum += weights[n] * at.value(field, axis == 0 ? first + n : aside, axis == 0 ? aside : first + n);
        }
        return sum;
    }

    /** Gives an equation the formula's weights, times a factor. */
    void weigh(Rows rows, int equation, int field, int axis, double factor) {
        weigh(rows, equation, field, axis, 0, factor);
    }

    void weigh(Rows rows, int equation, int field, int axis, int aside, double factor) {
        for (int n = 0; n < weights.length; n++) {
            rows.weight(
                    equation, field, axis == 0 ? first + n : aside, axis == 0 ? aside : first + n, factor * weights[n]);
        }
    }

    /** Adds the formula times a factor to an equation, with its weights. */
    void add(Vicinity at, Rows rows, int equation, int field, int axis, int aside, double factor) {
        if (factor != 0) {
            rows.add(equation, factor * of(at, field, axis, aside));
            weigh(rows, equation, field, axis, aside, factor);
        }
    }
}

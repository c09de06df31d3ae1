package org.taugrid.plugins.flow.internal;

import static org.taugrid.plugins.flow.internal.FlowTerms.U;
import static org.taugrid.plugins.flow.internal.FlowTerms.V;

import java.util.Arrays;
import org.taugrid.spi.EquationSystem.Rows;
import org.taugrid.spi.Vicinity;

/**
 * What {@link NavierStokes} needs of a point and its four neighbours, read once. Place 0 is the point, and the others are
 * {@link #place}s; beyond the boundary the point stands in for its neighbour. For one thread.
 */
final class Cross {
    static final int VISCOSITY = 0;
    static final int DENSITY = 1;
    static final int PLACES = 5;

    /** By axis, the side of the boundary that the point lies on, or 0. */
    final int[] side = new int[2];

    /** By field and place. */
    final double[][] values = new double[3][PLACES];

    /** By 2 × axis + component, and place. */
    final double[][] metric = new double[4][PLACES];

    /** By axis and place, the speed in grid steps per unit of time. */
    final double[][] speed = new double[2][PLACES];

    /** By axis and place, the squared gradient of the axis's index. */
    final double[][] stretch = new double[2][PLACES];

    /** By place, the scalar product of the two indices' gradients. */
    final double[] skew = new double[PLACES];

    final double[] area = new double[PLACES];
    final double[] viscosity = new double[PLACES];
    final double[] density = new double[PLACES];

    /** Room for an equation's weights on one field. */
    final double[] weights = new double[PLACES];

    static int place(int axis, int side) {
        return 2 * axis + (side < 0 ? 1 : 2);
    }

    void read(Vicinity at) {
        read(at, 0, 0, 0);
        for (int axis = 0; axis < 2; axis++) {
            side[axis] = at.side(axis);
            for (int way = -1; way <= 1; way += 2) {
                int step = way == side[axis] ? 0 : way;
                read(at, place(axis, way), step * (1 - axis), step * axis);
            }
        }
    }

    private void read(Vicinity at, int place, int di, int dj) {
        for (int field = 0; field < values.length; field++) {
            values[field][place] = at.value(field, di, dj);
        }
        for (int axis = 0; axis < 2; axis++) {
            double x = at.metric(axis, U, di, dj);
            double y = at.metric(axis, V, di, dj);
            metric[2 * axis + U][place] = x;
            metric[2 * axis + V][place] = y;
            speed[axis][place] = x * values[U][place] + y * values[V][place];
            stretch[axis][place] = x * x + y * y;
        }
        skew[place] = metric[0][place] * metric[2][place] + metric[1][place] * metric[3][place];
        area[place] = at.area(di, dj);
        viscosity[place] = at.coefficient(VISCOSITY, di, dj);
        density[place] = at.coefficient(DENSITY, di, dj);
    }

    /** Returns what divides a flux along an axis: the point's cell is halved by a boundary. */
    double volume(int axis) {
        return side[axis] == 0 ? area[0] : area[0] / 2;
    }

    /** Returns the convective part of the diagonal of the momentum equations. */
    double inertia(int place) {
        return density[place] * (Math.abs(speed[0][place]) + Math.abs(speed[1][place]));
    }

    boolean hasEvenViscosity() {
        return viscosity[1] == viscosity[0]
                && viscosity[2] == viscosity[0]
                && viscosity[3] == viscosity[0]
                && viscosity[4] == viscosity[0];
    }

    /** Hands the weights over, and clears them. */
    void weigh(Rows rows, int equation, int field) {
        if (rows.wantsWeights()) {
            rows.weight(equation, field, 0, 0, weights[0]);
            rows.weight(equation, field, -1, 0, weights[1]);
            rows.weight(equation, field, 1, 0, weights[2]);
            rows.weight(equation, field, 0, -1, weights[3]);
            rows.weight(equation, field, 0, 1, weights[4]);
        }
        Arrays.fill(weights, 0);
    }
}

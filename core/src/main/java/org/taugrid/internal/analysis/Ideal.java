package org.taugrid.internal.analysis;

import org.taugrid.internal.index.Slots;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.PointKind;
import org.taugrid.internal.mesh.Run;

/**
 * Imitations of the two halves of a cycle that work on the known error and know nothing of the equation (Diskin et al.
 * §5.2). They act along the halved axes, given as bits. The error is zero wherever there is no unknown.
 */
record Ideal(Grid grid, int halved) {
    private static final int AVERAGINGS = 3;

    /** Replaces the error by its full-weighted mean, three times (eq. 25). */
    void relax(double[] error) {
        for (int time = 0; time < AVERAGINGS; time++) {
            for (int axis = 0; axis < grid.dimension(); axis++) {
                filter(error, axis, false);
            }
        }
    }

    /** Takes away the linear interpolation of the error's full-weighted means at the coarse points (eq. 27). */
    void correct(double[] error) {
        double[] smooth = error.clone();
        for (int axis = 0; axis < grid.dimension(); axis++) {
            filter(smooth, axis, false);
            filter(smooth, axis, true);
        }
        for (int point = 0; point < error.length; point++) {
            error[point] -= smooth[point];
        }
    }

    /** Averages with the weights 1, 2, 1 along an axis, or else interpolates the odd points from the even ones. */
    private void filter(double[] values, int axis, boolean interpolating) {
        if ((halved >> axis & 1) == 0) {
            return;
        }
        double[] old = values.clone();
        for (int id = 0; id < grid.runCount(); id++) {
            Run run = grid.run(id);
            for (int n = 0; n < run.length; n++) {
                int point = run.start + n;
                int low = neighbour(run, point, Slots.along(axis, -1));
                int high = neighbour(run, point, Slots.along(axis, 1));
                // Beyond a wall lies the mirror image.
                double mean = (old[low == point ? high : low] + old[high == point ? low : high]) / 2;
                if (!interpolating) {
                    values[point] = (old[point] + mean) / 2;
                } else if (((run.index(axis) + (axis == 0 ? n : 0)) & 1) == 1) {
                    values[point] = mean;
                }
            }
        }
    }

    /** Returns the point itself if a wall is in the way. */
    private int neighbour(Run run, int point, int slot) {
        int other = point + run.steps[slot];
        return grid.kind(point) == PointKind.WALL && grid.kind(other) == PointKind.OUTSIDE ? point : other;
    }
}

package org.taugrid.internal.operator.stencil;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.index.Slots;
import org.taugrid.internal.simd.VectorKernels;

/**
 * Lays out a star that varies along a run, with an array for each place. In a symmetric operator a point's weight on its
 * neighbour is the neighbour's on it; it is then stored once, which spares two fifths of the memory and of its traffic.
 */
final class StarRows {
    private static final int WEST = 1;
    private static final int EAST = 2;
    private static final int SOUTH = 3;

    private StarRows() {}

    /** Takes full boxes, and the stars of the same stretch of the rows before along y and z, where there are such. */
    static VectorKernels.Star sharing(
            int[] star, double[] boxes, int slots, int count, List<VectorKernels.@Nullable Star> before) {
        double[][] rows = new double[star.length][];
        rows[WEST] = gather(boxes, slots, Slots.WEST, count, new double[count + 1]);
        rows[WEST][count] = boxes[(count - 1) * slots + Slots.EAST];
        boolean shifted = holds(rows[WEST], 1, boxes, slots, Slots.EAST, count);
        if (shifted) {
            rows[EAST] = rows[WEST];
        }
        for (int axis = 0; axis < before.size(); axis++) {
            VectorKernels.Star other = before.get(axis);
            int low = SOUTH + 2 * axis;
            if (other != null && holds(other.rows()[low + 1], 0, boxes, slots, star[low], count)) {
                rows[low] = other.rows()[low + 1];
            }
        }
        for (int place = 0; place < rows.length; place++) {
            if (rows[place] == null) {
                rows[place] = gather(boxes, slots, star[place], count, new double[count]);
            }
        }
        return new VectorKernels.Star(rows, shifted ? 1 : 0);
    }

    /** Copies one slot of some boxes. */
    private static double[] gather(double[] boxes, int slots, int slot, int count, double[] into) {
        for (int n = 0; n < count; n++) {
            into[n] = boxes[n * slots + slot];
        }
        return into;
    }

    private static boolean holds(double[] row, int shift, double[] boxes, int slots, int slot, int count) {
        for (int n = 0; n < count; n++) {
            if (row[n + shift] != boxes[n * slots + slot]) {
                return false;
            }
        }
        return true;
    }
}

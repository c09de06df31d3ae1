package org.taugrid.internal.solve.matrix;

import java.util.Arrays;
import org.taugrid.internal.index.Slots;
import org.taugrid.problem.GridMatrix;
import org.taugrid.problem.InputException;

/**
 * A user's linear system, rid of the habits of whoever wrote it, since transfers are read from the weights. Dirichlet
 * values that are stated as rows of the identity, or by a penalty, are moved to the right-hand side. Rows are scaled
 * to a positive diagonal and, if some scaling makes the matrix symmetric, by that.
 */
final class EquilibratedSystem {
    /** A row whose diagonal outweighs the rest by this much states a boundary value. */
    private static final double PENALTY = 1e4;

    /** Constant convection can be scaled away too, but by factors that grow exponentially across the grid. */
    private static final double MOST_SCALING = 1e9;

    private final GridMatrix matrix;
    private final int size;
    private final boolean[] isolated;

    /** The part of the solution that is known beforehand; what is solved for is the rest. */
    final double[] known;

    /** The factor on each row. */
    final double[] scales;

    final double[] rightSide;

    EquilibratedSystem(GridMatrix matrix, double[] given) {
        this.matrix = matrix;
        size = given.length;
        isolated = new boolean[size];
        known = new double[size];
        rightSide = given.clone();
        for (int row = 0; row < size; row++) {
            double others = 0;
            for (int slot = 0; slot < 9; slot++) {
                others += slot == Slots.CENTRE ? 0 : Math.abs(entry(row, slot));
            }
            double diagonal = entry(row, Slots.CENTRE);
            if (diagonal == 0) {
                throw new InputException("matrix row " + (row + 1), "the diagonal entry is zero");
            }
            isolated[row] = others == 0;
            if (Math.abs(diagonal) > PENALTY * others) {
                known[row] = given[row] / diagonal;
                rightSide[row] = 0;
            }
        }
        scales = new double[size];
        if (!symmetrize()) {
            Arrays.setAll(scales, row -> Math.signum(entry(row, Slots.CENTRE)));
        }
        for (int row = 0; row < size; row++) {
            for (int slot = 0; slot < 9; slot++) {
                if (slot != Slots.CENTRE && entry(row, slot) != 0) {
                    rightSide[row] -= entry(row, slot) * known[column(row, slot)];
                }
            }
            rightSide[row] *= scales[row];
        }
    }

    private double entry(int row, int slot) {
        return matrix.weight(row, Slots.offset(slot, 0), Slots.offset(slot, 1));
    }

    private int column(int row, int slot) {
        return row + Slots.offset(slot, 0) + matrix.nx() * Slots.offset(slot, 1);
    }

    /** Returns an entry of the balanced matrix. */
    double weight(int row, int slot) {
        return scales[row] * coupling(row, slot);
    }

    private double coupling(int row, int slot) {
        double entry = entry(row, slot);
        return entry != 0 && slot != Slots.CENTRE && isolated[column(row, slot)] ? 0 : entry;
    }

    /** Spreads the scales from row to row so that each pair of entries agrees, and returns whether all do. */
    private boolean symmetrize() {
        int[] queue = new int[size];
        int queued = 0;
        for (int seed = 0, done = 0; seed < size; seed++) {
            if (scales[seed] == 0) {
                scales[seed] = Math.signum(entry(seed, Slots.CENTRE));
                queue[queued++] = seed;
            }
            while (done < queued) {
                int row = queue[done++];
                for (int slot = 0; slot < 9; slot++) {
                    if (coupling(row, slot) == 0) {
                        continue;
                    }
                    int other = column(row, slot);
                    double scale = scales[row] * (coupling(row, slot) / coupling(other, Slots.opposite(slot)));
                    if (scales[other] == 0) {
                        scales[other] = scale;
                        queue[queued++] = other;
                    }
                    double growth = scale * Math.signum(entry(other, Slots.CENTRE));
                    // Files are often written with six digits.
                    if (!(growth > 1 / MOST_SCALING
                            && growth < MOST_SCALING
                            && Math.abs(scale / scales[other] - 1) < 1e-3)) {
                        return false;
                    }
                }
            }
        }
        return true;
    }
}

package org.taugrid.plugins.standard.internal.smoother;

import java.util.Arrays;
import org.taugrid.spi.Level;
import org.taugrid.spi.Smoother;

/**
 * Incomplete LU factorization (Hemker, Kettler, Wesseling and de Zeeuw 1983, §6). The factors keep the stencil's own
 * offsets and the first fill-in, which lies on the (1, −1) diagonals: 7 points for a 5-point stencil.
 */
public final class Ilu implements Smoother {
    @Override
    public String name() {
        return "ilu";
    }

    @Override
    public String help() {
        return "incomplete LU factorization, with fill on the (1, -1) diagonal";
    }

    @Override
    public Relaxation prepare(Level level) {
        return new Factors(level);
    }

    /** L and U in compressed rows, with the inverse of each pivot on the diagonal. */
    private static final class Factors implements Relaxation {
        private final Level level;
        private final int[] starts;
        private final int[] diagonals;
        private final double[] change;
        private int[] columns = {};
        private double[] values = {};

        Factors(Level level) {
            this.level = level;
            starts = new int[level.size() + 1];
            diagonals = new int[level.size()];
            change = new double[level.size()];
        }

        @Override
        public void update() {
            for (int point = 0; point < level.size(); point++) {
                starts[point + 1] = starts[point];
                if (level.isUnknown(point)) {
                    read(point);
                    eliminate(point);
                }
            }
        }

        private void read(int point) {
            if (starts[point] + 27 > columns.length) {
                columns = Arrays.copyOf(columns, Math.max(7 * level.size(), columns.length / 2 * 3) + 27);
                values = Arrays.copyOf(values, columns.length);
            }
            int depth = level.dimension() - 2;
            for (int dz = -depth; dz <= depth; dz++) {
                for (int dy = -1; dy <= 1; dy++) {
                    for (int dx = -1; dx <= 1; dx++) {
                        int column = level.neighbour(point, dx, dy, dz);
                        double weight = level.weight(point, dx, dy, dz);
                        boolean kept = weight != 0 || dx + dy + dz == 0 || dx * dx + dy * dy + dz * dz == 1;
                        if (kept && column >= 0 && level.isUnknown(column)) {
                            insert(point, column, weight);
                        }
                    }
                }
            }
        }

        /** Across a seam the neighbours come out of order, and on a ring of two points twice. */
        private void insert(int row, int column, double weight) {
            int entry = Arrays.binarySearch(columns, starts[row], starts[row + 1], column);
            if (entry < 0) {
                entry = -entry - 1;
                int after = starts[row + 1]++ - entry;
                System.arraycopy(columns, entry, columns, entry + 1, after);
                System.arraycopy(values, entry, values, entry + 1, after);
                columns[entry] = column;
                values[entry] = 0;
            }
            values[entry] += weight;
        }

        private void eliminate(int row) {
            int end = starts[row + 1];
            int diagonal = Arrays.binarySearch(columns, starts[row], end, row);
            double original = values[diagonal];
            for (int entry = starts[row]; entry < diagonal; entry++) {
                int earlier = columns[entry];
                values[entry] *= values[diagonals[earlier]];
                for (int theirs = diagonals[earlier] + 1; theirs < starts[earlier + 1]; theirs++) {
                    int ours = Arrays.binarySearch(columns, entry + 1, end, columns[theirs]);
                    if (ours >= 0) {
                        values[ours] -= values[entry] * values[theirs];
                    }
                }
            }
            diagonals[row] = diagonal;
            values[diagonal] = Pivot.inverse(values[diagonal], original);
        }

        @Override
        public void sweep() {
            level.residual(change);
            for (int row = 0; row < change.length; row++) {
                if (starts[row] < starts[row + 1]) {
                    change[row] -= product(starts[row], diagonals[row]);
                }
            }
            for (int row = change.length - 1; row >= 0; row--) {
                if (starts[row] < starts[row + 1]) {
                    change[row] = (change[row] - product(diagonals[row] + 1, starts[row + 1])) * values[diagonals[row]];
                }
            }
            level.correct(change, 1);
        }

        private double product(int from, int to) {
            double sum = 0;
            for (int entry = from; entry < to; entry++) {
                sum += values[entry] * change[columns[entry]];
            }
            return sum;
        }
    }
}

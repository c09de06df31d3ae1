package org.taugrid.plugins.standard.internal.smoother;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.taugrid.spi.Matrix;

/** One block of {@link Illu}: the points from the first unknown of a row along x to its last, gaps included. */
final class Row {
    private static final double[] ABSENT = {};

    /** The place in the order of elimination. */
    int rank;

    private final int from;
    private final int to;
    private final long slab;
    private final int[] runStarts;
    private final int[] runLengths;
    private final boolean ring;
    private final List<Coupling> couplings = new ArrayList<>();
    private Tridiagonal block = new Tridiagonal(0, false);

    /** Returns the rows of a grid in the order of their points. */
    static List<Row> all(Matrix matrix) {
        List<Row> rows = new ArrayList<>();
        List<Integer> runs = new ArrayList<>();
        for (int point = 0; point < matrix.size(); point += matrix.isUnknown(point) ? matrix.runLength(point) : 1) {
            if (matrix.isUnknown(point)) {
                if (!runs.isEmpty() && !inOneRow(matrix, runs.get(0), point)) {
                    rows.add(new Row(matrix, runs));
                    runs.clear();
                }
                runs.add(point);
            }
        }
        if (!runs.isEmpty()) {
            rows.add(new Row(matrix, runs));
        }
        int[] starts = rows.stream().mapToInt(row -> row.from).toArray();
        matrix.inParallel(rows.size(), n -> rows.get(n).findNeighbours(matrix, rows, starts));
        return rows;
    }

    private static boolean inOneRow(Matrix matrix, int one, int other) {
        int last = matrix.dimension() - 1;
        return matrix.index(one, 1) == matrix.index(other, 1) && matrix.index(one, last) == matrix.index(other, last);
    }

    private Row(Matrix matrix, List<Integer> runs) {
        runStarts = runs.stream().mapToInt(start -> start).toArray();
        runLengths = runs.stream().mapToInt(matrix::runLength).toArray();
        from = runStarts[0];
        to = runStarts[runs.size() - 1] + runLengths[runs.size() - 1];
        slab = matrix.index(from, matrix.dimension() - 1);
        ring = matrix.neighbour(from, -1, 0, 0) == to - 1;
    }

    private void findNeighbours(Matrix matrix, List<Row> rows, int[] starts) {
        int depth = matrix.dimension() - 2;
        for (int dz = -depth; dz <= depth; dz++) {
            for (int dy = -1; dy <= 1; dy++) {
                int met = dy == 0 && dz == 0 ? -1 : anyNeighbour(matrix, dy, dz);
                if (met >= 0) {
                    int found = Arrays.binarySearch(starts, met);
                    couplings.add(new Coupling(matrix, rows.get(found < 0 ? -found - 2 : found), dy, dz));
                }
            }
        }
    }

    private int anyNeighbour(Matrix matrix, int dy, int dz) {
        for (int point = from; point < to; point++) {
            for (int dx = -1; dx <= 1 && matrix.isUnknown(point); dx++) {
                int neighbour = matrix.neighbour(point, dx, dy, dz);
                if (neighbour >= 0 && matrix.isUnknown(neighbour)) {
                    return neighbour;
                }
            }
        }
        return -1;
    }

    int length() {
        return to - from;
    }

    /** Returns the index on the last axis. */
    long slab() {
        return slab;
    }

    /** Returns whether the row has a neighbour across a periodic seam of the last axis. */
    boolean crossesSeam() {
        return couplings.stream().anyMatch(coupling -> Math.abs(coupling.other.slab - slab) > 1);
    }

    /** Takes in the weights. */
    void read(Matrix matrix) {
        block = block.diagonal.length > 0 ? block : new Tridiagonal(length(), ring);
        read(matrix, -1, 0, 0, block.lower);
        read(matrix, 0, 0, 0, block.diagonal);
        read(matrix, 1, 0, 0, block.upper);
        double[] spare = ABSENT;
        for (Coupling coupling : couplings) {
            for (int dx = -1; dx <= 1; dx++) {
                double[] weights = coupling.weights[dx + 1];
                if (weights == ABSENT) {
                    spare = spare == ABSENT ? new double[length()] : spare;
                    weights = spare;
                }
                read(matrix, dx, coupling.dy, coupling.dz, weights);
                if (weights == spare && !isZero(spare)) {
                    coupling.weights[dx + 1] = spare;
                    spare = ABSENT;
                }
            }
        }
    }

    private void read(Matrix matrix, int dx, int dy, int dz, double[] into) {
        for (int start : runStarts) {
            matrix.weights(start, dx, dy, dz, into, start - from);
        }
    }

    private static boolean isZero(double[] values) {
        for (double value : values) {
            if (value != 0) {
                return false;
            }
        }
        return true;
    }

    /** Forms and factors D, given the diagonal of D⁻¹ on the earlier rows; adds this row's to it. */
    void factor(double[] inverse) {
        for (Coupling out : couplings) {
            for (Coupling back : out.other.couplings) {
                if (out.other.rank < rank && back.dy == -out.dy && back.dz == -out.dz) {
                    for (int run = 0; run < runStarts.length; run++) {
                        eliminate(out, back, run, inverse);
                    }
                }
            }
        }
        block.factor();
        block.inverseDiagonal(inverse, from);
    }

    /** Takes the three middle diagonals of out × D⁻¹ × back from a run's equations. */
    private void eliminate(Coupling out, Coupling back, int run, double[] inverse) {
        Row other = out.other;
        double[] lower = other.block.lower;
        double[] upper = other.block.upper;
        int first = runStarts[run] - from;
        int shift = from + out.steps[1][run] - other.from;
        boolean star = out.isStraight() && back.isStraight();
        for (int n = first; n < first + runLengths[run] && out.steps[1][run] != 0; n++) {
            // The five entries of out × D⁻¹ around m, the point across from n: from the far west to the far east.
            int m = n + shift;
            double west = at(out.weights[0], n);
            double straight = at(out.weights[1], n);
            double east = at(out.weights[2], n);
            double toMiddle = straight - west * at(upper, m - 1);
            double toEast = east - toMiddle * at(upper, m);
            double zWest = other.valueAt(inverse, m - 1);
            double z = other.valueAt(inverse, m);
            double zEast = other.valueAt(inverse, m + 1);
            double fromEast = -at(lower, m + 1) * east * zEast;
            double fromMiddle = -at(lower, m) * (straight * z + fromEast);
            double v1 = zWest * west + fromMiddle;
            double v2 = z * toMiddle + fromEast;
            double v3 = zEast * toEast;
            if (star) {
                subtract(n, v1 * at(back.weights[1], m - 1), v2 * at(back.weights[1], m), v3 * at(back.weights[1], m + 1));
            } else {
                double v0 = -at(lower, m - 1) * v1;
                double v4 = -other.valueAt(inverse, m + 2) * toEast * at(upper, m + 1);
                subtract(n, back.column(m - 1, v0, v1, v2), back.column(m, v1, v2, v3), back.column(m + 1, v2, v3, v4));
            }
        }
    }

    private void subtract(int n, double west, double centre, double east) {
        block.lower[n] -= west;
        block.diagonal[n] -= centre;
        block.upper[n] -= east;
    }

    private static double at(double[] values, int n) {
        return n >= 0 && n < values.length ? values[n] : 0;
    }

    private double valueAt(double[] field, int n) {
        return n >= 0 && n < to - from ? field[from + n] : 0;
    }

    /** Replaces the row's residuals by y = D⁻¹ (r − L y). */
    void forward(double[] change) {
        for (int c = 0; c < couplings.size(); c++) {
            if (couplings.get(c).other.rank < rank) {
                couplings.get(c).subtract(change, change, from);
            }
        }
        block.solve(change, from);
    }

    /** Replaces y by x = y − D⁻¹ U x. */
    void backward(double[] change, double[] room) {
        Arrays.fill(room, 0, length(), 0);
        for (int c = 0; c < couplings.size(); c++) {
            if (couplings.get(c).other.rank > rank) {
                couplings.get(c).subtract(change, room, 0);
            }
        }
        block.solve(room, 0);
        for (int n = 0; n < to - from; n++) {
            change[from + n] += room[n];
        }
    }

    /** The weights on a neighbouring row, and for each run the distances in number to it; both by dx + 1. */
    private final class Coupling {
        final Row other;
        final int dy;
        final int dz;
        final double[][] weights = {ABSENT, ABSENT, ABSENT};
        final int[][] steps = new int[3][runStarts.length];

        Coupling(Matrix matrix, Row other, int dy, int dz) {
            this.other = other;
            this.dy = dy;
            this.dz = dz;
            for (int dx = -1; dx <= 1; dx++) {
                for (int run = 0; run < runStarts.length; run++) {
                    int neighbour = matrix.neighbour(runStarts[run], dx, dy, dz);
                    steps[dx + 1][run] = neighbour < 0 ? 0 : neighbour - runStarts[run];
                }
            }
        }

        boolean isStraight() {
            return weights[0] == ABSENT && weights[2] == ABSENT;
        }

        /** Returns three values at the points n − 1, n and n + 1 times their weights on the point across from n. */
        double column(int n, double west, double middle, double east) {
            return west * at(weights[2], n - 1) + middle * at(weights[1], n) + east * at(weights[0], n + 1);
        }

        /** Takes the weights times a field from {@code into[at…]}. */
        void subtract(double[] field, double[] into, int at) {
            for (int side = 0; side < 3; side++) {
                double[] w = weights[side];
                for (int run = 0; run < runStarts.length && w != ABSENT; run++) {
                    int first = runStarts[run] - from;
                    int end = first + runLengths[run];
                    int source = from + steps[side][run];
                    for (int n = first; n < end; n++) {
                        into[at + n] -= w[n] * field[source + n];
                    }
                }
            }
        }
    }
}

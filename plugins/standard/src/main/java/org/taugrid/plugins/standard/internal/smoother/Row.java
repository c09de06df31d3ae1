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
    private Tridiagonal opened = block;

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

    /** Returns whether the row has a neighbour across the periodic seam of y or z. */
    boolean crossesSeam(Matrix matrix, int axis) {
        return couplings.stream()
                .anyMatch(next -> (axis == 1 ? next.dy : next.dz) < 0
                        && matrix.index(next.other.from, axis) > matrix.index(from, axis));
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

    /** Returns, before factoring, whether no neighbour's weight has the sign of the diagonal. */
    boolean isMonotone() {
        boolean monotone = opposesDiagonal(block.lower) && opposesDiagonal(block.upper);
        for (Coupling coupling : couplings) {
            monotone &= Arrays.stream(coupling.weights).allMatch(this::opposesDiagonal);
        }
        return monotone;
    }

    private boolean opposesDiagonal(double[] weights) {
        for (int n = 0; n < weights.length; n++) {
            if (block.diagonal[n] > 0
                    ? weights[n] > 1e-14 * block.diagonal[n]
                    : weights[n] < 1e-14 * block.diagonal[n]) {
                return false;
            }
        }
        return true;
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

    /** Forms and factors D, once that of every earlier row is factored; it may make up for the fill-in dropped. */
    void factor(Fill fill, boolean compensates) {
        for (Coupling out : couplings) {
            if (out.other.rank < rank) {
                fill.through(out.other.opened);
                for (Coupling back : out.other.couplings) {
                    boolean fallsHere = back.dy == -out.dy && back.dz == -out.dz;
                    if ((fallsHere || compensates)
                            && back.other.rank > out.other.rank
                            && !out.isEmpty()
                            && !back.isEmpty()) {
                        fill.back(back.weights);
                        if (compensates) {
                            fill.sumTails();
                        }
                        eliminate(out, fill, fallsHere);
                    }
                }
            }
        }
        // From the middle lap of three, the ends are too far off to be felt.
        opened = ring ? block.unrolled(3) : block;
        block.factor();
        if (ring) {
            opened.factor();
        }
    }

    /** Subtracts the fill-in that D has room for, and strengthens the diagonal by the size of the rest. */
    private void eliminate(Coupling out, Fill fill, boolean fallsHere) {
        for (int run = 0; run < runStarts.length; run++) {
            int first = runStarts[run] - from;
            int shift = from + out.steps[1][run] - out.other.from + (out.other.ring ? out.other.length() : 0);
            for (int n = first; n < first + runLengths[run] && out.steps[1][run] != 0; n++) {
                fill.row(n + shift, at(out.weights[0], n), at(out.weights[1], n), at(out.weights[2], n));
                double dropped = fill.rest;
                if (fallsHere) {
                    block.lower[n] -= fill.west;
                    block.diagonal[n] -= fill.centre;
                    block.upper[n] -= fill.east;
                } else {
                    dropped += Math.abs(fill.west) + Math.abs(fill.centre) + Math.abs(fill.east);
                }
                block.diagonal[n] += Math.copySign(dropped, block.diagonal[n]);
            }
        }
    }

    private static double at(double[] weights, int n) {
        return weights == ABSENT ? 0 : weights[n];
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

        boolean isEmpty() {
            return weights[0] == ABSENT && weights[1] == ABSENT && weights[2] == ABSENT;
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

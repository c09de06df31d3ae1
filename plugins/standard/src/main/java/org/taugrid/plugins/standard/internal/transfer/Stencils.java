package org.taugrid.plugins.standard.internal.transfer;

import java.util.Arrays;
import org.taugrid.spi.Matrix;

/** The stencils of one run of unknowns at a time, as a transfer sees them. For one thread. */
final class Stencils {
    /** The number of an offset is 13 + dx + 3 dy + 9 dz. */
    static final int CENTRE = 13;

    /** The share of the diagonal that weights of the wrong sign may have before, and when, a view is all transpose. */
    private static final double STEADY = 0.1;

    private static final double UNSTEADY = 0.43;

    /** Which weights are taken; rows keep their sums in all. */
    enum View {
        /** Those of the matrix. */
        OWN,
        /** Those of its transpose. */
        TRANSPOSED,
        /** Those of its symmetric part, tending to the transpose where weights of the wrong sign grow large. */
        SYMMETRIC
    }

    private final Matrix matrix;
    private final View view;
    private final double[][] weights = new double[27][];
    private final int[] steps = new int[27];
    private final double[] mirror;
    private final double[] transposed;

    /** Takes the length of the longest run. */
    Stencils(Matrix matrix, View view, int longest) {
        this.matrix = matrix;
        this.view = view;
        Arrays.setAll(weights, offset -> new double[offset >= first() && offset <= last() ? longest : 0]);
        mirror = new double[2 * longest];
        transposed = new double[longest];
    }

    int first() {
        return matrix.dimension() == 2 ? 9 : 0;
    }

    int last() {
        return 26 - first();
    }

    static int along(int offset, int axis) {
        return (axis == 0 ? offset : axis == 1 ? offset / 3 : offset / 9) % 3 - 1;
    }

    void read(int start, int length) {
        for (int offset = first(); offset <= last(); offset++) {
            int next = matrix.neighbour(start, along(offset, 0), along(offset, 1), along(offset, 2));
            steps[offset] = next < 0 ? 0 : next - start;
            matrix.weights(start, along(offset, 0), along(offset, 1), along(offset, 2), weights[offset], 0);
        }
        if (view == View.OWN) {
            return;
        }
        for (int n = 0; n < length; n++) {
            transposed[n] = view == View.TRANSPOSED ? 1 : (1 + unsteadiness(n)) / 2;
        }
        for (int offset = first(); offset <= last(); offset++) {
            if (steps[offset] != 0) {
                blend(start + steps[offset], length, offset);
            }
        }
    }

    private double unsteadiness(int n) {
        double diagonal = weights[CENTRE][n];
        double wrong = -diagonal;
        for (int offset = first(); offset <= last(); offset++) {
            wrong += weights[offset][n] > 0 == diagonal > 0 ? weights[offset][n] : 0;
        }
        double share = wrong / diagonal;
        return share > UNSTEADY ? 1 : share > STEADY ? (share - STEADY) / (UNSTEADY - STEADY) : 0;
    }

    /** Moves the weights at an offset toward those neighbours' weights back. */
    private void blend(int neighbour, int length, int offset) {
        for (int n = 0; n < length; ) {
            if (!matrix.isUnknown(neighbour + n)) {
                n++;
                continue;
            }
            matrix.weights(neighbour + n, -along(offset, 0), -along(offset, 1), -along(offset, 2), mirror, n);
            for (int end = Math.min(length, n + matrix.runLength(neighbour + n)); n < end; n++) {
                double skew = (weights[offset][n] - mirror[n]) * transposed[n];
                weights[offset][n] -= skew;
                weights[CENTRE][n] += skew;
            }
        }
    }

    /** Returns the run's weights at an offset. */
    double[] at(int offset) {
        return weights[offset];
    }

    /** Returns the distance in number to the neighbour at an offset; 0 if there is none. */
    int step(int offset) {
        return steps[offset];
    }
}

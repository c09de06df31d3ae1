package org.taugrid.plugins.standard.internal.transfer;

import java.util.Arrays;
import org.taugrid.spi.Matrix;

/** The stencils of one run of unknowns at a time, of a matrix or of its symmetric part. For one thread. */
final class Stencils {
    /** The number of an offset is 13 + dx + 3 dy + 9 dz. */
    static final int CENTRE = 13;

    private final Matrix matrix;
    private final boolean symmetrized;
    private final double[][] weights = new double[27][];
    private final int[] steps = new int[27];
    private final double[] mirror;

    /** Takes the length of the longest run. */
    Stencils(Matrix matrix, boolean symmetrized, int longest) {
        this.matrix = matrix;
        this.symmetrized = symmetrized;
        Arrays.setAll(weights, offset -> new double[offset >= first() && offset <= last() ? longest : 0]);
        mirror = new double[2 * longest];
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
        for (int offset = first(); offset <= last() && symmetrized; offset++) {
            if (steps[offset] != 0) {
                symmetrize(start + steps[offset], length, offset);
            }
        }
    }

    /** Averages the weights at an offset with those neighbours' weights back; each row keeps its sum. */
    private void symmetrize(int neighbour, int length, int offset) {
        for (int n = 0; n < length; ) {
            if (!matrix.isUnknown(neighbour + n)) {
                n++;
                continue;
            }
            matrix.weights(neighbour + n, -along(offset, 0), -along(offset, 1), -along(offset, 2), mirror, n);
            for (int end = Math.min(length, n + matrix.runLength(neighbour + n)); n < end; n++) {
                double skew = (weights[offset][n] - mirror[n]) / 2;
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

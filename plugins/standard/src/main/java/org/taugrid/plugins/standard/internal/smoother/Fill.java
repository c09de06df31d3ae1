package org.taugrid.plugins.standard.internal.smoother;

import java.util.Arrays;

/**
 * The fill-in out × Z × back that eliminating a line causes, where Z is the line's inverse, and out and back are the
 * tridiagonal couplings of two other lines with it. The product is full, but each of its rows is known from its three
 * middle entries and the sum of the sizes of the rest, and both take a fixed time: for i &lt; j,
 *
 * <pre>
 *   Z(i, j) = up[i] Z(i + 1, j),    Z(j, i) = down[i] Z(j, i + 1).
 * </pre>
 *
 * For one thread.
 */
final class Fill {
    /** Zeros at both ends of every array, so that no formula has special cases. */
    private static final int PAD = 4;

    /** The middle entries of the row asked for last, and the sum of the sizes of its others. */
    double west;

    double centre;
    double east;
    double rest;

    private double[] up = {};
    private double[] down = {};
    private double[] diagonal = {};
    private double[] toWest = {};
    private double[] toMiddle = {};
    private double[] toEast = {};

    // The sum of the sizes of a row's entries from a column outward, for a unit value just inside that column.
    private double[] westTail = {};
    private double[] eastTail = {};
    private int end;

    /** Takes the factors of an open line. */
    void through(Tridiagonal line) {
        int length = line.diagonal.length;
        end = PAD + length;
        if (up.length != end + PAD) {
            up = new double[end + PAD];
            down = up.clone();
            diagonal = up.clone();
            toWest = up.clone();
            toMiddle = up.clone();
            toEast = up.clone();
            westTail = up.clone();
            eastTail = up.clone();
        }
        for (int n = length - 1, m = end - 1; n >= 0; n--, m--) {
            up[m] = -line.upper[n];
            down[m - 1] = -line.lower[n];
            diagonal[m] = line.diagonal[n] + up[m] * down[m] * diagonal[m + 1];
        }
    }

    /** Takes the line's weights on another, by dx + 1; they repeat if they are shorter than it, and may be empty. */
    void back(double[][] weights) {
        repeat(weights[0], toWest);
        repeat(weights[1], toMiddle);
        repeat(weights[2], toEast);
    }

    /** Prepares {@link #rest}, which is otherwise 0, for the weights just taken. */
    void sumTails() {
        for (int m = PAD; m < end; m++) {
            westTail[m] = Math.abs(column(m, down[m - 1] * down[m], down[m], 1)) + Math.abs(down[m]) * westTail[m - 1];
        }
        for (int m = end - 1; m >= PAD; m--) {
            double entry = column(m, diagonal[m - 1], up[m - 1] * diagonal[m], up[m - 1] * up[m] * diagonal[m + 1]);
            eastTail[m] = Math.abs(entry) + Math.abs(up[m - 1]) * eastTail[m + 1];
        }
    }

    private void repeat(double[] weights, double[] into) {
        if (weights.length == 0) {
            Arrays.fill(into, 0);
        }
        for (int m = PAD; m < end && weights.length > 0; m += weights.length) {
            System.arraycopy(weights, 0, into, m, weights.length);
        }
    }

    /** Finds the row for a point across from the line's point n, which has three weights on the line. */
    void row(int n, double outWest, double outMiddle, double outEast) {
        int m = PAD + n;
        if (m < PAD - 1 || m > end) {
            west = centre = east = rest = 0;
            return;
        }
        // The five entries of out × Z around m.
        double atMiddle = outMiddle + outWest * up[m - 1];
        double atEast = outEast + atMiddle * up[m];
        double fromEast = down[m] * outEast * diagonal[m + 1];
        double v1 = diagonal[m - 1] * outWest + down[m - 1] * (outMiddle * diagonal[m] + fromEast);
        double v2 = diagonal[m] * atMiddle + fromEast;
        double v3 = diagonal[m + 1] * atEast;
        west = column(m - 1, down[m - 2] * v1, v1, v2);
        centre = column(m, v1, v2, v3);
        east = column(m + 1, v2, v3, diagonal[m + 2] * atEast * up[m + 1]);
        rest = Math.abs(v1) * westTail[m - 2] + Math.abs(atEast) * eastTail[m + 2];
    }

    /** Returns values at m − 1, m and m + 1 times those points' weights on the point across from m. */
    private double column(int m, double before, double at, double after) {
        return before * toEast[m - 1] + at * toMiddle[m] + after * toWest[m + 1];
    }
}

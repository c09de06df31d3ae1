package org.taugrid.internal.system;

import java.util.Arrays;

/** A band matrix that is factored in place, by elimination with scaled partial pivoting. Its storage is reused. */
final class BandMatrix {
    private double[] entries = new double[0];
    private double[] scales = new double[0];
    private int[] pivots = new int[0];
    private int[] ends = new int[0];
    private int size;
    private int half;

    /** Entry (r, c) is at r × stride + c + half; a row has room for the fill that exchanges bring. */
    private int stride;

    /** Makes it the zero matrix with so many diagonals on either side of the main one. */
    void reset(int rows, int halfWidth) {
        size = rows;
        half = halfWidth;
        stride = 3 * half;
        int length = Math.multiplyExact(rows, stride + 1);
        entries = entries.length < length ? new double[length] : entries;
        Arrays.fill(entries, 0, length, 0);
        if (pivots.length < rows) {
            scales = new double[rows];
            pivots = new int[rows];
            ends = new int[rows];
        }
        for (int row = 0; row < rows; row++) {
            scales[row] = 0;
            ends[row] = row + 1;
        }
    }

    void add(int row, int column, double weight) {
        entries[row * stride + half + column] += weight;
        scales[row] += Math.abs(weight);
        ends[row] = Math.max(ends[row], column + 1);
    }

    /** Factors it. An unknown that no equation determines gets the value zero in every solve. */
    void factor() {
        double[] a = entries;
        for (int k = 0; k < size; k++) {
            int last = Math.min(size - 1, k + half);
            int pivot = k;
            for (int row = k + 1; row <= last; row++) {
                // An exchange widens the band, so it must gain something.
                if (Math.abs(a[row * stride + half + k]) * scales[pivot]
                        > 4 * Math.abs(a[pivot * stride + half + k]) * scales[row]) {
                    pivot = row;
                }
            }
            pivots[k] = pivot;
            if (pivot != k) {
                exchange(k, pivot);
            }
            int top = k * stride + half;
            int end = ends[k];
            double inverse = a[top + k] == 0 ? 0 : 1 / a[top + k];
            a[top + k] = inverse;
            for (int row = k + 1; row <= last; row++) {
                int own = row * stride + half;
                double factor = a[own + k] * inverse;
                a[own + k] = factor;
                if (factor != 0) {
                    for (int column = k + 1; column < end; column++) {
                        a[own + column] -= factor * a[top + column];
                    }
                    ends[row] = Math.max(ends[row], end);
                }
            }
        }
    }

    private void exchange(int upper, int lower) {
        for (int column = upper; column < Math.max(ends[upper], ends[lower]); column++) {
            double kept = entries[upper * stride + half + column];
            entries[upper * stride + half + column] = entries[lower * stride + half + column];
            entries[lower * stride + half + column] = kept;
        }
        int end = ends[upper];
        ends[upper] = ends[lower];
        ends[lower] = end;
        double scale = scales[upper];
        scales[upper] = scales[lower];
        scales[lower] = scale;
    }

    /** Replaces a right-hand side by the solution. */
    void solve(double[] x) {
        for (int k = 0; k < size; k++) {
            double value = x[pivots[k]];
            x[pivots[k]] = x[k];
            x[k] = value;
            for (int row = k + 1; row <= Math.min(size - 1, k + half); row++) {
                x[row] -= entries[row * stride + half + k] * value;
            }
        }
        for (int k = size - 1; k >= 0; k--) {
            int own = k * stride + half;
            double sum = x[k];
            for (int column = k + 1; column < ends[k]; column++) {
                sum -= entries[own + column] * x[column];
            }
            x[k] = sum * entries[own + k];
        }
    }
}

package org.taugrid.internal.operator.block;

import java.util.Arrays;

/** A band matrix that is factored in place, by elimination with scaled partial pivoting. Its storage is reused. */
final class BandMatrix {
    /**
     * Each row is a ring with room for the fill that exchanges bring, and a column has the same slot in every row. The
     * inner loop then indexes both of its arrays alike, which is what lets the compiler vectorize it.
     */
    private double[][] rows = new double[0][];

    private int[] slots = new int[0];
    private double[] scales = new double[0];
    private int[] pivots = new int[0];
    private int[] ends = new int[0];
    private int size;
    private int half;
    private int ring;

    /** Makes it the zero matrix with so many diagonals on either side of the main one. */
    void reset(int count, int halfWidth) {
        size = count;
        half = halfWidth;
        ring = 3 * half + 1;
        if (rows.length < size) {
            rows = new double[size][0];
            slots = new int[size];
            scales = new double[size];
            pivots = new int[size];
            ends = new int[size];
        }
        for (int row = 0, slot = 0; row < size; row++, slot = slot + 1 == ring ? 0 : slot + 1) {
            if (rows[row].length < ring) {
                rows[row] = new double[ring];
            }
            Arrays.fill(rows[row], 0, ring, 0);
            slots[row] = slot;
            scales[row] = 0;
            ends[row] = row + 1;
        }
    }

    void add(int row, int column, double weight) {
        rows[row][slots[column]] += weight;
        scales[row] += Math.abs(weight);
        ends[row] = Math.max(ends[row], column + 1);
    }

    void transpose() {
        for (int row = 0; row < size; row++) {
            ends[row] = Math.min(size, row + half + 1);
            for (int column = row + 1; column < ends[row]; column++) {
                double kept = rows[row][slots[column]];
                rows[row][slots[column]] = rows[column][slots[row]];
                rows[column][slots[row]] = kept;
            }
            scales[row] = Arrays.stream(rows[row], 0, ring).map(Math::abs).sum();
        }
    }

    /** Factors it. An unknown that no equation determines gets the value zero in every solve. */
    void factor() {
        for (int k = 0; k < size; k++) {
            int last = Math.min(size - 1, k + half);
            int slot = slots[k];
            int pivot = k;
            for (int row = k + 1; row <= last; row++) {
                // An exchange widens the band, so it must gain something.
                if (Math.abs(rows[row][slot]) * scales[pivot] > 4 * Math.abs(rows[pivot][slot]) * scales[row]) {
                    pivot = row;
                }
            }
            pivots[k] = pivot;
            if (pivot != k) {
                exchange(k, pivot);
            }
            double[] top = rows[k];
            int end = slot + ends[k] - k;
            double inverse = top[slot] == 0 ? 0 : 1 / top[slot];
            top[slot] = inverse;
            for (int row = k + 1; row <= last; row++) {
                double[] own = rows[row];
                double factor = own[slot] * inverse;
                own[slot] = factor;
                if (factor != 0) {
                    subtract(own, factor, top, slot + 1, Math.min(end, ring));
                    subtract(own, factor, top, 0, end - ring);
                    ends[row] = Math.max(ends[row], ends[k]);
                }
            }
        }
    }

    private static void subtract(double[] own, double factor, double[] top, int from, int to) {
        for (int slot = from; slot < to; slot++) {
            own[slot] -= factor * top[slot];
        }
    }

    private void exchange(int upper, int lower) {
        for (int column = upper; column < Math.max(ends[upper], ends[lower]); column++) {
            double kept = rows[upper][slots[column]];
            rows[upper][slots[column]] = rows[lower][slots[column]];
            rows[lower][slots[column]] = kept;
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
                x[row] -= rows[row][slots[k]] * value;
            }
        }
        for (int k = size - 1; k >= 0; k--) {
            double[] own = rows[k];
            double sum = x[k];
            for (int column = k + 1; column < ends[k]; column++) {
                sum -= own[slots[column]] * x[column];
            }
            x[k] = sum * own[slots[k]];
        }
    }
}

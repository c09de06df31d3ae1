package org.taugrid.internal.operator.block;

import java.util.Arrays;

/**
 * The driver's rows for some points, filled in order. A weight's key is slot × fields + field. The driver is only close to the
 * true derivatives, so its weights are floats; each row has a power of two of its own, which keeps any units in their range.
 */
final class DriverRows {
    final int[] starts;

    /** By row; an equation shares them with the point before if it can. */
    final int[][] keys;

    float[] weights = {};
    private final short[] exponents;
    private final int fields;
    private int rows;

    DriverRows(int points, int fields) {
        this.fields = fields;
        int capacity = points * fields;
        keys = new int[capacity][];
        starts = new int[capacity + 1];
        exponents = new short[capacity];
    }

    void clear() {
        rows = 0;
    }

    /** Adds a row, given its keys and an array of weights by key. */
    void add(int[] used, int count, double[] byKey) {
        int first = starts[rows];
        if (first + count > weights.length) {
            // The rows to come are taken to be like those so far.
            weights = Arrays.copyOf(weights, (int) ((long) (first + count) * exponents.length / (rows + 1)) + count);
        }
        int exponent = Double.MIN_EXPONENT + 1;
        for (int n = 0; n < count; n++) {
            exponent = Math.max(exponent, Math.getExponent(byKey[used[n]]));
        }
        exponents[rows] = (short) Math.min(exponent, Double.MAX_EXPONENT - 1);
        double inverse = power(-exponents[rows]);
        for (int n = 0; n < count; n++) {
            weights[first + n] = (float) (inverse * byKey[used[n]]);
        }
        int[] like = rows < fields ? null : keys[rows - fields];
        keys[rows] =
                like != null && Arrays.equals(like, 0, like.length, used, 0, count) ? like : Arrays.copyOf(used, count);
        starts[++rows] = first + count;
    }

    /** Gives back room that no row has taken. */
    void trim() {
        if (weights.length > starts[rows] + starts[rows] / 16) {
            weights = Arrays.copyOf(weights, starts[rows]);
        }
    }

    /** Returns what a row's weights must be multiplied by. */
    double scale(int row) {
        return power(exponents[row]);
    }

    private static double power(int exponent) {
        return Double.longBitsToDouble((long) (exponent + Double.MAX_EXPONENT) << 52);
    }
}

package org.taugrid.internal.simd;

/** Weighted sums of rows, of which the separable transfers are made. The result may take the place of y. */
public final class RowSums {
    private RowSums() {}

    /** Writes keep × y[from + n] + Σ weights[r] × x[starts[r] + n] to {@code out[at + n]}, over two rows r from the first on. */
    public static void add2(
            double[] y,
            int from,
            double keep,
            double[] x,
            int[] starts,
            double[] weights,
            int first,
            int count,
            double[] out,
            int at) {
        int n = VectorLoop.ADD_2.lanes(count).add2(y, from, keep, x, starts, weights, first, count, out, at);
        int a = starts[first];
        int b = starts[first + 1];
        double wa = weights[first];
        double wb = weights[first + 1];
        for (; n < count; n++) {
            out[at + n] = keep * y[from + n] + wa * x[a + n] + wb * x[b + n];
        }
    }

    /** Writes keep × y[from + n] + Σ weights[r] × x[starts[r] + n] to {@code out[at + n]}, over four rows r from the first on. */
    public static void add4(
            double[] y,
            int from,
            double keep,
            double[] x,
            int[] starts,
            double[] weights,
            int first,
            int count,
            double[] out,
            int at) {
        int n = VectorLoop.ADD_4.lanes(count).add4(y, from, keep, x, starts, weights, first, count, out, at);
        int a = starts[first];
        int b = starts[first + 1];
        int c = starts[first + 2];
        int d = starts[first + 3];
        double wa = weights[first];
        double wb = weights[first + 1];
        double wc = weights[first + 2];
        double wd = weights[first + 3];
        for (; n < count; n++) {
            out[at + n] = keep * y[from + n] + wa * x[a + n] + wb * x[b + n] + wc * x[c + n] + wd * x[d + n];
        }
    }

    /** Writes the weighted sum of one row or more to {@code out[at…]}. The arrays of rows need room for two more. */
    public static void sum(double[] x, int[] starts, double[] weights, int rows, int count, double[] out, int at) {
        add(x, starts[0], weights[0], x, starts, weights, 1, rows, count, out, at);
    }

    /** Writes keep × y plus the rows from the first up to the end. The arrays of rows need room for two more. */
    public static void add(
            double[] y,
            int from,
            double keep,
            double[] x,
            int[] starts,
            double[] weights,
            int first,
            int end,
            int count,
            double[] out,
            int at) {
        starts[end] = starts[end + 1] = starts[end - 1];
        weights[end] = weights[end + 1] = 0;
        for (int row = first; row == first || row < end; row += 4) {
            boolean begun = row > first;
            if (end - row > 2) {
                add4(begun ? out : y, begun ? at : from, begun ? 1 : keep, x, starts, weights, row, count, out, at);
            } else {
                add2(begun ? out : y, begun ? at : from, begun ? 1 : keep, x, starts, weights, row, count, out, at);
            }
        }
    }
}

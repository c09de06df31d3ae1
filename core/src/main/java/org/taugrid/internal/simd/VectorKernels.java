package org.taugrid.internal.simd;

/**
 * The inner loops, several points at a time. Each does as many whole vectors as fit and returns how many points that was.
 * Its caller's scalar loop does the rest, by the same operations in the same order, so no bit depends on who did what.
 *
 * <p>Stencil loops start at point {@code from}, and find a neighbour {@code steps[slot]} away. A star's weights are in the
 * order centre, west, east, south, north, below, above. Where weights vary, the first point's are at {@code starts[place] + skip}.
 */
public interface VectorKernels {
    /** Leaves everything to the scalar loops. */
    VectorKernels NONE = new VectorKernels() {};

    /** Sums are gathered in this many parts, whatever the vectors' length. */
    int PARTS = 8;

    /** Writes w[5] f + Σ w u to {@code out[at…]}, for a constant five-point star. */
    default int star5(int from, int count, int[] steps, double[] w, double[] u, double[] f, double[] out, int at) {
        return 0;
    }

    /** Writes w[7] f + Σ w u, for a constant seven-point star. */
    default int star7(int from, int count, int[] steps, double[] w, double[] u, double[] f, double[] out, int at) {
        return 0;
    }

    /** Writes f + factor × A u for a star that varies, or with {@code relaxes} u + factor × (f − A u) / diagonal. */
    default int star(
            int from,
            int count,
            int[] steps,
            double[] w,
            int[] starts,
            int skip,
            double factor,
            boolean relaxes,
            double[] u,
            double[] f,
            double[] out,
            int at) {
        return 0;
    }

    /** Writes f + sign × A u for a box that varies. */
    default int box(
            int from,
            int count,
            int[] steps,
            double[] w,
            int[] starts,
            int skip,
            double sign,
            double[] u,
            double[] f,
            double[] out,
            int at) {
        return 0;
    }

    /** Does {@link RowSums#add2}. */
    default int add2(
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
        return 0;
    }

    /** Does {@link RowSums#add4}. */
    default int add4(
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
        return 0;
    }

    /** Copies line[from + 2n] to {@code out[even + n]}, and the point after to {@code out[odd + n]}. */
    default int split(double[] line, int from, int pairs, double[] out, int even, int odd) {
        return 0;
    }

    /** Does the reverse. */
    default int merge(double[] halves, int even, int odd, int pairs, double[] out, int at) {
        return 0;
    }

    /** Adds middle × line[from + 2n + 1] + side × (its two neighbours) to {@code out[at + n]}. */
    default int halve(double[] line, int from, int count, double middle, double side, double[] out, int at) {
        return 0;
    }

    /** Adds own × line[from + n] to {@code out[at + 2n]}, and near × (that and the next) to the point after. */
    default int doubleLinear(double[] line, int from, int count, double own, double near, double[] out, int at) {
        return 0;
    }

    /** Does the same, and adds far × (the two beyond those) as well. */
    default int doubleCubic(
            double[] line, int from, int count, double own, double near, double far, double[] out, int at) {
        return 0;
    }

    /** Writes, for each remainder of n by {@link #PARTS}, the sum of (scale × values[n])². */
    default int squares(double[] values, int count, double scale, double[] parts) {
        return 0;
    }
}

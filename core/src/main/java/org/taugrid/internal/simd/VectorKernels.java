package org.taugrid.internal.simd;

/**
 * The inner loops, several points at a time. Each does as many whole vectors as fit and returns how many points that was.
 * Its caller's scalar loop does the rest, by the same operations in the same order, so no bit depends on who did what.
 *
 * <p>Stencil loops start at point {@code from}. They find a neighbour {@code steps[slot]} away; constant weights are those of a
 * star, in the order centre, west, east, south, north, below, above.
 */
public interface VectorKernels {
    /** Leaves everything to the scalar loops. */
    VectorKernels NONE = new VectorKernels() {};

    /** Sums are gathered in this many parts, whatever the vectors' length. */
    int PARTS = 8;

    /** Relaxes every other point of a five-point star. */
    default int relax5(int from, int count, int[] steps, double[] w, double[] u, double[] f) {
        return 0;
    }

    /** Relaxes every other point of a seven-point star, scaling each change by a weight. */
    default int relax7(int from, int count, int[] steps, double[] w, double weight, double[] u, double[] f) {
        return 0;
    }

    /** Relaxes every other point of any stencil that varies, the first having weights number {@code skip}. */
    default int relax(int from, int count, int[] steps, Varying w, int skip, double weight, double[] u, double[] f) {
        return 0;
    }

    /** Does the same for a star that varies. */
    default int relaxStar(int from, int count, int[] steps, Star w, int skip, double weight, double[] u, double[] f) {
        return 0;
    }

    /** Writes f + sign × A u to {@code out[at…]}, for a five-point star. */
    default int combine5(
            int from, int count, int[] steps, double[] w, double sign, double[] u, double[] f, double[] out, int at) {
        return 0;
    }

    /** Does the same for a seven-point star. */
    default int combine7(
            int from, int count, int[] steps, double[] w, double sign, double[] u, double[] f, double[] out, int at) {
        return 0;
    }

    /** Does the same for any stencil that varies. */
    default int combine(
            int from,
            int count,
            int[] steps,
            Varying w,
            int skip,
            double sign,
            double[] u,
            double[] f,
            double[] out,
            int at) {
        return 0;
    }

    /** Does the same for a star that varies. */
    default int combineStar(
            int from,
            int count,
            int[] steps,
            Star w,
            int skip,
            double sign,
            double[] u,
            double[] f,
            double[] out,
            int at) {
        return 0;
    }

    /** Writes the weighted sum of some rows of {@code values} to a line. */
    default int blend(double[] values, int[] starts, double[] weights, int rows, int count, double[] line) {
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

    /**
     * The stencils of a run's points.
     *
     * @param values weight number {@code place} of point n is at place × pitch + n
     * @param slots the slot of each place
     * @param diagonal the place of the centre
     */
    record Varying(double[] values, int pitch, int[] slots, int diagonal) {}

    /**
     * The same for a star, with an array for each place.
     *
     * @param eastShift 1 if the array of the east is that of the west, one point on, and otherwise 0
     */
    record Star(double[][] rows, int eastShift) {}
}

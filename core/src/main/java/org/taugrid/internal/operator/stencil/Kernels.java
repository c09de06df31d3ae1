package org.taugrid.internal.operator.stencil;

import static org.taugrid.internal.index.Slots.ABOVE;
import static org.taugrid.internal.index.Slots.BELOW;
import static org.taugrid.internal.index.Slots.EAST;
import static org.taugrid.internal.index.Slots.NORTH;
import static org.taugrid.internal.index.Slots.SOUTH;
import static org.taugrid.internal.index.Slots.WEST;

import org.taugrid.internal.mesh.Run;
import org.taugrid.internal.simd.VectorKernels;
import org.taugrid.internal.simd.VectorLoop;

/**
 * The inner loops, on one run. Constant stars have loops of their own, with the weights held in registers. Each goes on
 * from where its counterpart in {@link VectorKernels} stops, and must keep to the same operations in the same order.
 */
public final class Kernels {
    private Kernels() {}

    /** Returns (A u) at the run's point n. */
    public static double product(Run run, RunStencils weights, int n, double[] u) {
        if (weights.star != null) {
            return StarKernels.product(run, weights.star, n, u);
        }
        int p = run.start + n;
        int[] steps = run.steps;
        double[] w = weights.values;
        int at = n * weights.stride;
        int pitch = weights.pitch;
        double sum = 0;
        if (weights.isStar()) {
            sum = sum
                    + w[at] * u[p]
                    + w[at + pitch] * u[p + steps[WEST]]
                    + w[at + 2 * pitch] * u[p + steps[EAST]]
                    + w[at + 3 * pitch] * u[p + steps[SOUTH]]
                    + w[at + 4 * pitch] * u[p + steps[NORTH]];
            return weights.width == 5
                    ? sum
                    : sum + w[at + 5 * pitch] * u[p + steps[BELOW]] + w[at + 6 * pitch] * u[p + steps[ABOVE]];
        }
        for (int slot = 0; slot < weights.width; slot += 3, at += 3 * pitch) {
            sum = sum
                    + w[at] * u[p + steps[slot]]
                    + w[at + pitch] * u[p + steps[slot + 1]]
                    + w[at + 2 * pitch] * u[p + steps[slot + 2]];
        }
        return sum;
    }

    /** Relaxes the run's points {@code first}, {@code first + step} and so on. */
    public static void relax(Run run, RunStencils weights, int first, int step, double weight, double[] u, double[] f) {
        int from = run.start + first;
        int count = run.length - first;
        int[] steps = run.steps;
        boolean constantStar = step == 2 && weights.isConstant() && run.length > 1;
        if (constantStar && weights.width == 5 && weight == 1) {
            int done = VectorLoop.RELAX_5.lanes(count).relax5(from, count, steps, weights.values, u, f);
            relaxConstant5(from + done, from + count, steps, weights.values, u, f);
        } else if (constantStar && weights.width == 7) {
            int done = VectorLoop.RELAX_7.lanes(count).relax7(from, count, steps, weights.values, weight, u, f);
            relaxConstant7(from + done, from + count, steps, weights.values, weight, u, f);
        } else if (weights.star != null && step == 2) {
            int done =
                    VectorLoop.RELAX_STAR.lanes(count).relaxStar(from, count, steps, weights.star, first, weight, u, f);
            StarKernels.relax(run, weights.star, first + done, weight, u, f);
        } else {
            int done = step != 2 || weights.isConstant()
                    ? 0
                    : VectorLoop.RELAX.lanes(count).relax(from, count, steps, weights.varying, first, weight, u, f);
            relaxAny(run, weights, first + done, step, weight, u, f);
        }
    }

    /** Writes f + sign × A u for {@code count} points after the run's first {@code skip} to {@code out[at…]}. */
    public static void combine(
            Run run,
            RunStencils weights,
            int skip,
            int count,
            double sign,
            double[] u,
            double[] f,
            double[] out,
            int at) {
        int from = run.start + skip;
        int[] steps = run.steps;
        boolean constantStar = weights.isConstant() && run.length > 1;
        if (constantStar && weights.width == 5) {
            int done =
                    VectorLoop.COMBINE_5.lanes(count).combine5(from, count, steps, weights.values, sign, u, f, out, at);
            combineConstant5(from + done, from + count, steps, weights.values, sign, u, f, out, at - from);
        } else if (constantStar && weights.width == 7) {
            int done =
                    VectorLoop.COMBINE_7.lanes(count).combine7(from, count, steps, weights.values, sign, u, f, out, at);
            combineConstant7(from + done, from + count, steps, weights.values, sign, u, f, out, at - from);
        } else if (weights.star != null) {
            int done = VectorLoop.COMBINE_STAR
                    .lanes(count)
                    .combineStar(from, count, steps, weights.star, skip, sign, u, f, out, at);
            StarKernels.combine(run, weights.star, skip + done, skip + count, sign, u, f, out, at - skip);
        } else {
            int done = weights.isConstant()
                    ? 0
                    : VectorLoop.COMBINE
                            .lanes(count)
                            .combine(from, count, steps, weights.varying, skip, sign, u, f, out, at);
            combineAny(run, weights, skip + done, skip + count, sign, u, f, out, at - skip);
        }
    }

    private static void relaxAny(
            Run run, RunStencils weights, int first, int step, double weight, double[] u, double[] f) {
        for (int n = first; n >= 0 && n < run.length; n += step) {
            int p = run.start + n;
            u[p] += (f[p] - product(run, weights, n, u)) * (weight / weights.diagonal(n));
        }
    }

    private static void combineAny(
            Run run,
            RunStencils weights,
            int from,
            int to,
            double sign,
            double[] u,
            double[] f,
            double[] out,
            int shift) {
        for (int n = from; n < to; n++) {
            out[n + shift] = f[run.start + n] + sign * product(run, weights, n, u);
        }
    }

    private static void relaxConstant5(int from, int to, int[] steps, double[] w, double[] u, double[] f) {
        double inverse = 1 / w[0];
        double west = w[1] * inverse;
        double east = w[2] * inverse;
        double south = w[3] * inverse;
        double north = w[4] * inverse;
        int s = steps[SOUTH];
        int n = steps[NORTH];
        for (int p = from; p < to; p += 2) {
            u[p] = inverse * f[p] - (west * u[p - 1] + east * u[p + 1]) - (south * u[p + s] + north * u[p + n]);
        }
    }

    private static void relaxConstant7(
            int from, int to, int[] steps, double[] w, double weight, double[] u, double[] f) {
        double kept = 1 - weight;
        double inverse = weight / w[0];
        double west = w[1] * inverse;
        double east = w[2] * inverse;
        double south = w[3] * inverse;
        double north = w[4] * inverse;
        double below = w[5] * inverse;
        double above = w[6] * inverse;
        int s = steps[SOUTH];
        int n = steps[NORTH];
        int b = steps[BELOW];
        int a = steps[ABOVE];
        for (int p = from; p < to; p += 2) {
            u[p] = (kept * u[p] + inverse * f[p] - (west * u[p - 1] + east * u[p + 1]))
                    - ((south * u[p + s] + north * u[p + n]) + (below * u[p + b] + above * u[p + a]));
        }
    }

    private static void combineConstant5(
            int from, int to, int[] steps, double[] w, double sign, double[] u, double[] f, double[] out, int shift) {
        double centre = sign * w[0];
        double west = sign * w[1];
        double east = sign * w[2];
        double south = sign * w[3];
        double north = sign * w[4];
        int s = steps[SOUTH];
        int n = steps[NORTH];
        for (int p = from; p < to; p++) {
            out[p + shift] = f[p]
                    + (centre * u[p] + (west * u[p - 1] + east * u[p + 1]) + (south * u[p + s] + north * u[p + n]));
        }
    }

    private static void combineConstant7(
            int from, int to, int[] steps, double[] w, double sign, double[] u, double[] f, double[] out, int shift) {
        double centre = sign * w[0];
        double west = sign * w[1];
        double east = sign * w[2];
        double south = sign * w[3];
        double north = sign * w[4];
        double below = sign * w[5];
        double above = sign * w[6];
        int s = steps[SOUTH];
        int n = steps[NORTH];
        int b = steps[BELOW];
        int a = steps[ABOVE];
        for (int p = from; p < to; p++) {
            double across = (south * u[p + s] + north * u[p + n]) + (below * u[p + b] + above * u[p + a]);
            out[p + shift] = f[p] + (centre * u[p] + (west * u[p - 1] + east * u[p + 1]) + across);
        }
    }

    /** Returns the sum of the squares of {@code scale} × some values. */
    public static double sumOfSquares(double[] values, int count, double scale) {
        double[] parts = new double[VectorKernels.PARTS];
        for (int n = VectorLoop.SQUARES.lanes(count).squares(values, count, scale, parts); n < count; n++) {
            double value = scale * values[n];
            parts[n & VectorKernels.PARTS - 1] += value * value;
        }
        return ((parts[0] + parts[1]) + (parts[2] + parts[3])) + ((parts[4] + parts[5]) + (parts[6] + parts[7]));
    }
}

package org.taugrid.internal.operator.stencil;

import static org.taugrid.internal.index.Slots.ABOVE;
import static org.taugrid.internal.index.Slots.BELOW;
import static org.taugrid.internal.index.Slots.EAST;
import static org.taugrid.internal.index.Slots.NORTH;
import static org.taugrid.internal.index.Slots.SOUTH;
import static org.taugrid.internal.index.Slots.WEST;

import org.taugrid.internal.index.Slots;
import org.taugrid.internal.mesh.Run;
import org.taugrid.internal.simd.VectorKernels;
import org.taugrid.internal.simd.VectorLoop;

/**
 * The inner loops, on consecutive points. Each goes on from where its counterpart in {@link VectorKernels} stops, and must
 * keep to the same operations in the same order.
 */
public final class Kernels {
    private Kernels() {}

    /** Returns (A u) at the run's point n. */
    public static double product(Run run, RunStencils weights, int n, double[] u) {
        return product(run.start + n, run.steps, weights.values, weights.starts(n), weights.offset(n), u);
    }

    static double product(int p, int[] steps, double[] w, int[] starts, int m, double[] u) {
        if (starts.length <= 7) {
            double across = w[starts[3] + m] * u[p + steps[SOUTH]] + w[starts[4] + m] * u[p + steps[NORTH]];
            if (starts.length == 7) {
                across += w[starts[5] + m] * u[p + steps[BELOW]] + w[starts[6] + m] * u[p + steps[ABOVE]];
            }
            return w[starts[0] + m] * u[p]
                    + (w[starts[1] + m] * u[p + steps[WEST]] + w[starts[2] + m] * u[p + steps[EAST]])
                    + across;
        }
        double sum = 0;
        for (int slot = 0; slot < starts.length; slot += 3) {
            sum = sum
                    + w[starts[slot] + m] * u[p + steps[slot]]
                    + w[starts[slot + 1] + m] * u[p + steps[slot + 1]]
                    + w[starts[slot + 2] + m] * u[p + steps[slot + 2]];
        }
        return sum;
    }

    /** Relaxes the run's points {@code first}, {@code first + step} and so on, one after another. */
    static void relax(Run run, RunStencils weights, int first, int step, double weight, double[] u, double[] f) {
        if (step == 2 && run.length > 1 && weights.isConstant() && weights.isStar()) {
            relaxAlternate(run.start + first, run.start + run.length, run.steps, weights.relaxing(weight), u, f);
            return;
        }
        for (int n = first; n >= 0 && n < run.length; n += step) {
            int p = run.start + n;
            u[p] += (f[p] - product(run, weights, n, u)) * (weight / weights.diagonal(n));
        }
    }

    private static void relaxAlternate(int from, int to, int[] steps, double[] w, double[] u, double[] f) {
        boolean solid = w.length > 7;
        double centre = w[0];
        double west = w[1];
        double east = w[2];
        double south = w[3];
        double north = w[4];
        double below = w[w.length - 3];
        double above = w[w.length - 2];
        double own = w[w.length - 1];
        int s = steps[SOUTH];
        int n = steps[NORTH];
        int b = solid ? steps[BELOW] : 0;
        int a = solid ? steps[ABOVE] : 0;
        for (int p = from; p < to; p += 2) {
            double across = south * u[p + s] + north * u[p + n];
            if (solid) {
                across += below * u[p + b] + above * u[p + a];
            }
            u[p] = own * f[p] + (centre * u[p] + (west * u[p - 1] + east * u[p + 1]) + across);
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
        if (weights.isSplit() || run.length == 1) {
            for (int n = skip; n < skip + count; n++) {
                out[at + n - skip] = f[run.start + n] + sign * product(run, weights, n, u);
            }
        } else {
            combine(run.start + skip, count, run.steps, weights, weights.starts(0), skip, sign, u, f, out, at);
        }
    }

    /** Does the same for points whose weights begin {@code skip} after some starts. */
    static void combine(
            int from,
            int count,
            int[] steps,
            RunStencils weights,
            int[] starts,
            int skip,
            double sign,
            double[] u,
            double[] f,
            double[] out,
            int at) {
        double[] w = weights.values;
        if (weights.isStar() && weights.isConstant() && count > 1) {
            constantStar(from, count, steps, weights.combining(sign), u, f, out, at);
        } else if (weights.isStar() && count > 1) {
            star(from, count, steps, w, starts, skip, sign, false, u, f, out, at);
        } else {
            int n = weights.isConstant()
                    ? 0
                    : VectorLoop.BOX.lanes(count).box(from, count, steps, w, starts, skip, sign, u, f, out, at);
            for (; n < count; n++) {
                out[at + n] = f[from + n] + sign * product(from + n, steps, w, starts, (skip + n) * weights.stride, u);
            }
        }
    }

    /** Relaxes consecutive points of which none is another's neighbour, given room for their residuals. */
    static void relaxAtOnce(
            int from,
            int count,
            int[] steps,
            RunStencils weights,
            int[] starts,
            double weight,
            double[] u,
            double[] f,
            double[] room) {
        if (weights.isStar() && weights.isConstant() && count > 1) {
            constantStar(from, count, steps, weights.relaxing(weight), u, f, u, from);
        } else if (weights.isStar() && count > 1) {
            star(from, count, steps, weights.values, starts, 0, weight, true, u, f, u, from);
        } else {
            combine(from, count, steps, weights, starts, 0, -1, u, f, room, 0);
            int diagonal = starts[weights.isStar() ? 0 : Slots.CENTRE];
            for (int n = 0; n < count; n++) {
                u[from + n] += room[n] * (weight / weights.values[diagonal + n * weights.stride]);
            }
        }
    }

    private static void constantStar(
            int from, int count, int[] steps, double[] w, double[] u, double[] f, double[] out, int at) {
        if (w.length < 7) {
            int done = VectorLoop.STAR_5.lanes(count).star5(from, count, steps, w, u, f, out, at);
            star5(from + done, from + count, steps, w, u, f, out, at - from);
        } else {
            int done = VectorLoop.STAR_7.lanes(count).star7(from, count, steps, w, u, f, out, at);
            star7(from + done, from + count, steps, w, u, f, out, at - from);
        }
    }

    private static void star5(
            int from, int to, int[] steps, double[] w, double[] u, double[] f, double[] out, int shift) {
        double centre = w[0];
        double west = w[1];
        double east = w[2];
        double south = w[3];
        double north = w[4];
        double own = w[5];
        int l = steps[WEST];
        int r = steps[EAST];
        int s = steps[SOUTH];
        int n = steps[NORTH];
        for (int p = from; p < to; p++) {
            double across = south * u[p + s] + north * u[p + n];
            out[p + shift] = own * f[p] + (centre * u[p] + (west * u[p + l] + east * u[p + r]) + across);
        }
    }

    private static void star7(
            int from, int to, int[] steps, double[] w, double[] u, double[] f, double[] out, int shift) {
        double centre = w[0];
        double west = w[1];
        double east = w[2];
        double south = w[3];
        double north = w[4];
        double below = w[5];
        double above = w[6];
        double own = w[7];
        int l = steps[WEST];
        int r = steps[EAST];
        int s = steps[SOUTH];
        int n = steps[NORTH];
        int b = steps[BELOW];
        int a = steps[ABOVE];
        for (int p = from; p < to; p++) {
            double across = (south * u[p + s] + north * u[p + n]) + (below * u[p + b] + above * u[p + a]);
            out[p + shift] = own * f[p] + (centre * u[p] + (west * u[p + l] + east * u[p + r]) + across);
        }
    }

    private static void star(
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
        int done =
                VectorLoop.STAR.lanes(count).star(from, count, steps, w, starts, skip, factor, relaxes, u, f, out, at);
        boolean solid = starts.length == 7;
        int shift = skip - from;
        int centre = starts[0] + shift;
        int west = starts[1] + shift;
        int east = starts[2] + shift;
        int south = starts[3] + shift;
        int north = starts[4] + shift;
        int below = starts[starts.length - 2] + shift;
        int above = starts[starts.length - 1] + shift;
        int l = steps[WEST];
        int r = steps[EAST];
        int s = steps[SOUTH];
        int n = steps[NORTH];
        int b = solid ? steps[BELOW] : 0;
        int a = solid ? steps[ABOVE] : 0;
        for (int p = from + done; p < from + count; p++) {
            double across = w[p + south] * u[p + s] + w[p + north] * u[p + n];
            if (solid) {
                across += w[p + below] * u[p + b] + w[p + above] * u[p + a];
            }
            double product = w[p + centre] * u[p] + (w[p + west] * u[p + l] + w[p + east] * u[p + r]) + across;
            out[p + (at - from)] =
                    relaxes ? u[p] + (f[p] - product) * (factor / w[p + centre]) : f[p] + factor * product;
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

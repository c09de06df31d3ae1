package org.taugrid.internal.equation;

import static org.taugrid.internal.grid.Slots.ABOVE;
import static org.taugrid.internal.grid.Slots.BELOW;
import static org.taugrid.internal.grid.Slots.EAST;
import static org.taugrid.internal.grid.Slots.NORTH;
import static org.taugrid.internal.grid.Slots.SOUTH;
import static org.taugrid.internal.grid.Slots.WEST;

import org.taugrid.internal.grid.Run;

/** The inner loops, on one run. Stars have loops of their own, with constant weights held in registers. */
public final class Kernels {
    private Kernels() {}

    /** Returns (A u) at the run's point n. */
    public static double product(Run run, Weights weights, int n, double[] u) {
        int p = run.start + n;
        int[] steps = run.steps;
        double[] w = weights.values;
        int at = n * weights.stride;
        if (weights.isStar()) {
            double sum = w[at] * u[p]
                    + (w[at + 1] * u[p + steps[WEST]] + w[at + 2] * u[p + steps[EAST]])
                    + (w[at + 3] * u[p + steps[SOUTH]] + w[at + 4] * u[p + steps[NORTH]]);
            return weights.width == 5 ? sum : sum + w[at + 5] * u[p + steps[BELOW]] + w[at + 6] * u[p + steps[ABOVE]];
        }
        double sum = 0;
        for (int slot = 0; slot < weights.width; slot += 3) {
            sum += w[at + slot] * u[p + steps[slot]]
                    + w[at + slot + 1] * u[p + steps[slot + 1]]
                    + w[at + slot + 2] * u[p + steps[slot + 2]];
        }
        return sum;
    }

    /** Relaxes the run's points {@code first}, {@code first + step} and so on. */
    public static void relax(Run run, Weights weights, int first, int step, double weight, double[] u, double[] f) {
        if (step == 2 && (weight == 1 || weights.width == 7) && weights.isStar() && run.length > 1) {
            int from = run.start + first;
            int to = run.start + run.length;
            if (weights.stride == 0 && weights.width == 5) {
                relaxConstant5(from, to, run.steps, weights.values, u, f);
            } else if (weights.stride == 0) {
                relaxConstant7(from, to, run.steps, weights.values, weight, u, f);
            } else if (weights.width == 5) {
                relaxVariable5(from, to, run.steps, weights.values, 5 * first, u, f);
            } else {
                relaxVariable7(from, to, run.steps, weights.values, 7 * first, weight, u, f);
            }
            return;
        }
        for (int n = first; n >= 0 && n < run.length; n += step) {
            int p = run.start + n;
            u[p] += (f[p] - product(run, weights, n, u)) * (weight / weights.diagonal(n));
        }
    }

    /** Writes f + sign × A u for {@code count} points after the run's first {@code skip} to {@code out[at…]}. */
    public static void combine(
            Run run, Weights weights, int skip, int count, double sign, double[] u, double[] f, double[] out, int at) {
        int from = run.start + skip;
        if (!weights.isStar() || run.length == 1) {
            for (int n = 0; n < count; n++) {
                out[at + n] = f[from + n] + sign * product(run, weights, skip + n, u);
            }
        } else if (weights.stride == 0 && weights.width == 5) {
            combineConstant5(from, from + count, run.steps, weights.values, sign, u, f, out, at - from);
        } else if (weights.stride == 0) {
            combineConstant7(from, from + count, run.steps, weights.values, sign, u, f, out, at - from);
        } else if (weights.width == 5) {
            combineVariable5(from, from + count, run.steps, weights.values, 5 * skip, sign, u, f, out, at - from);
        } else {
            combineVariable7(from, from + count, run.steps, weights.values, 7 * skip, sign, u, f, out, at - from);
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

    private static void relaxVariable5(int from, int to, int[] steps, double[] w, int first, double[] u, double[] f) {
        int s = steps[SOUTH];
        int n = steps[NORTH];
        for (int p = from, at = first; p < to; p += 2, at += 10) {
            u[p] = (f[p]
                            - (w[at + 1] * u[p - 1] + w[at + 2] * u[p + 1])
                            - (w[at + 3] * u[p + s] + w[at + 4] * u[p + n]))
                    / w[at];
        }
    }

    private static void relaxVariable7(
            int from, int to, int[] steps, double[] w, int first, double weight, double[] u, double[] f) {
        int s = steps[SOUTH];
        int n = steps[NORTH];
        int b = steps[BELOW];
        int a = steps[ABOVE];
        for (int p = from, at = first; p < to; p += 2, at += 14) {
            double across =
                    (w[at + 3] * u[p + s] + w[at + 4] * u[p + n]) + (w[at + 5] * u[p + b] + w[at + 6] * u[p + a]);
            u[p] += weight * ((f[p] - (w[at + 1] * u[p - 1] + w[at + 2] * u[p + 1]) - across) / w[at] - u[p]);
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

    private static void combineVariable5(
            int from,
            int to,
            int[] steps,
            double[] w,
            int first,
            double sign,
            double[] u,
            double[] f,
            double[] out,
            int shift) {
        int s = steps[SOUTH];
        int n = steps[NORTH];
        for (int p = from, at = first; p < to; p++, at += 5) {
            double across = w[at + 3] * u[p + s] + w[at + 4] * u[p + n];
            out[p + shift] = f[p] + sign * (w[at] * u[p] + (w[at + 1] * u[p - 1] + w[at + 2] * u[p + 1]) + across);
        }
    }

    private static void combineVariable7(
            int from,
            int to,
            int[] steps,
            double[] w,
            int first,
            double sign,
            double[] u,
            double[] f,
            double[] out,
            int shift) {
        int s = steps[SOUTH];
        int n = steps[NORTH];
        int b = steps[BELOW];
        int a = steps[ABOVE];
        for (int p = from, at = first; p < to; p++, at += 7) {
            double across =
                    (w[at + 3] * u[p + s] + w[at + 4] * u[p + n]) + (w[at + 5] * u[p + b] + w[at + 6] * u[p + a]);
            out[p + shift] = f[p] + sign * (w[at] * u[p] + (w[at + 1] * u[p - 1] + w[at + 2] * u[p + 1]) + across);
        }
    }

    /** Returns the sum of the squares of {@code scale} × some values. */
    public static double sumOfSquares(double[] values, int count, double scale) {
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        int n = 0;
        for (; n < count - 3; n += 4) {
            a += square(scale * values[n]);
            b += square(scale * values[n + 1]);
            c += square(scale * values[n + 2]);
            d += square(scale * values[n + 3]);
        }
        for (; n < count; n++) {
            a += square(scale * values[n]);
        }
        return (a + b) + (c + d);
    }

    private static double square(double value) {
        return value * value;
    }
}

package org.taugrid.plugins.standard.internal.smoother;

import java.util.Arrays;

/**
 * The equations of one line of points, factored in place. A line may close into a ring: then the first point's lower
 * weight couples it to the last, the last point's upper weight couples it to the first, and the last point is
 * eliminated after all the others. A point with a zero diagonal is no unknown, and comes out as 0.
 */
final class Tridiagonal {
    /** The weights on the point before; once factored, the multipliers of the forward elimination. */
    final double[] lower;

    /** Once factored, the inverses of the pivots. */
    final double[] diagonal;

    /** The weights on the point after; once factored, divided by the pivots. */
    final double[] upper;

    private final boolean ring;
    private final int open;

    // On a ring: how the other points answer a unit value at the last, and the last point's own weights.
    private final double[] spike;
    private double lastLower;
    private double lastUpper;

    Tridiagonal(int length, boolean ring) {
        this.ring = ring;
        open = ring ? length - 1 : length;
        lower = new double[length];
        diagonal = new double[length];
        upper = new double[length];
        spike = new double[ring ? open : 0];
    }

    void factor() {
        if (ring) {
            Arrays.fill(spike, 0);
            spike[0] = lower[0];
            spike[open - 1] += upper[open - 1];
            lastLower = lower[open];
            lastUpper = upper[open];
            lower[open] = 0;
            upper[open] = 0;
        }
        upper[open - 1] = 0;
        double inverse = 0;
        double above = 0;
        for (int n = 0; n < open; n++) {
            double pivot = diagonal[n] - lower[n] * above;
            lower[n] *= inverse;
            inverse = Pivot.inverse(pivot, diagonal[n]);
            diagonal[n] = inverse;
            above = upper[n] * inverse;
            upper[n] = above;
        }
        if (ring) {
            solveOpen(spike, 0);
            double pivot = diagonal[open] - lastLower * spike[open - 1] - lastUpper * spike[0];
            diagonal[open] = Pivot.inverse(pivot, diagonal[open]);
        }
    }

    /** Replaces a right-hand side in {@code values[at…]} by the solution. */
    void solve(double[] values, int at) {
        solveOpen(values, at);
        if (ring) {
            double last =
                    (values[at + open] - lastLower * values[at + open - 1] - lastUpper * values[at]) * diagonal[open];
            values[at + open] = last;
            for (int n = 0; n < open; n++) {
                values[at + n] -= last * spike[n];
            }
        }
    }

    /** Each recurrence takes two points a step, which halves the chain of operations that wait for each other. */
    private void solveOpen(double[] values, int at) {
        double carried = 0;
        int n = 0;
        for (; n + 1 < open; n += 2) {
            double first = values[at + n];
            values[at + n] = first - lower[n] * carried;
            carried = (values[at + n + 1] - lower[n + 1] * first) + (lower[n + 1] * lower[n]) * carried;
            values[at + n + 1] = carried;
        }
        carried = n < open ? (values[at + n] - lower[n] * carried) * diagonal[n] : 0;
        if (n < open) {
            values[at + n] = carried;
        }
        for (n--; n > 0; n -= 2) {
            double first = values[at + n] * diagonal[n];
            values[at + n] = first - upper[n] * carried;
            carried =
                    (values[at + n - 1] * diagonal[n - 1] - upper[n - 1] * first) + (upper[n - 1] * upper[n]) * carried;
            values[at + n - 1] = carried;
        }
    }

    /** Returns, before factoring, an open line that goes round this ring some times. */
    Tridiagonal unrolled(int laps) {
        Tridiagonal line = new Tridiagonal(laps * diagonal.length, false);
        for (int at = 0; at < line.open; at += diagonal.length) {
            System.arraycopy(lower, 0, line.lower, at, diagonal.length);
            System.arraycopy(diagonal, 0, line.diagonal, at, diagonal.length);
            System.arraycopy(upper, 0, line.upper, at, diagonal.length);
        }
        return line;
    }
}

package org.taugrid.internal.operator.stencil;

import static org.taugrid.internal.index.Slots.ABOVE;
import static org.taugrid.internal.index.Slots.BELOW;
import static org.taugrid.internal.index.Slots.NORTH;
import static org.taugrid.internal.index.Slots.SOUTH;

import org.taugrid.internal.mesh.Run;
import org.taugrid.internal.simd.VectorKernels;

/** The {@link Kernels} of a star that varies along a long run. */
final class StarKernels {
    private StarKernels() {}

    static double product(Run run, VectorKernels.Star w, int m, double[] u) {
        double[][] rows = w.rows();
        int[] steps = run.steps;
        int p = run.start + m;
        double across = rows[3][m] * u[p + steps[SOUTH]] + rows[4][m] * u[p + steps[NORTH]];
        if (rows.length == 7) {
            across += rows[5][m] * u[p + steps[BELOW]] + rows[6][m] * u[p + steps[ABOVE]];
        }
        return rows[0][m] * u[p] + (rows[1][m] * u[p - 1] + rows[2][m + w.eastShift()] * u[p + 1]) + across;
    }

    /** Relaxes every other point from one on. */
    static void relax(Run run, VectorKernels.Star w, int first, double weight, double[] u, double[] f) {
        double[][] rows = w.rows();
        double[] centre = rows[0];
        double[] west = rows[1];
        double[] east = rows[2];
        double[] south = rows[3];
        double[] north = rows[4];
        double[] below = rows[rows.length - 2];
        double[] above = rows[rows.length - 1];
        boolean solid = rows.length == 7;
        int e = w.eastShift();
        int s = run.steps[SOUTH];
        int n = run.steps[NORTH];
        int b = solid ? run.steps[BELOW] : 0;
        int a = solid ? run.steps[ABOVE] : 0;
        for (int m = first; m < run.length; m += 2) {
            int p = run.start + m;
            double across = south[m] * u[p + s] + north[m] * u[p + n];
            if (solid) {
                across += below[m] * u[p + b] + above[m] * u[p + a];
            }
            double product = centre[m] * u[p] + (west[m] * u[p - 1] + east[m + e] * u[p + 1]) + across;
            u[p] += (f[p] - product) * (weight / centre[m]);
        }
    }

    static void combine(
            Run run,
            VectorKernels.Star w,
            int from,
            int to,
            double sign,
            double[] u,
            double[] f,
            double[] out,
            int shift) {
        double[][] rows = w.rows();
        double[] centre = rows[0];
        double[] west = rows[1];
        double[] east = rows[2];
        double[] south = rows[3];
        double[] north = rows[4];
        double[] below = rows[rows.length - 2];
        double[] above = rows[rows.length - 1];
        boolean solid = rows.length == 7;
        int e = w.eastShift();
        int s = run.steps[SOUTH];
        int n = run.steps[NORTH];
        int b = solid ? run.steps[BELOW] : 0;
        int a = solid ? run.steps[ABOVE] : 0;
        for (int m = from; m < to; m++) {
            int p = run.start + m;
            double across = south[m] * u[p + s] + north[m] * u[p + n];
            if (solid) {
                across += below[m] * u[p + b] + above[m] * u[p + a];
            }
            double product = centre[m] * u[p] + (west[m] * u[p - 1] + east[m + e] * u[p + 1]) + across;
            out[m + shift] = f[p] + sign * product;
        }
    }
}

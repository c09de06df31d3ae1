package org.taugrid.internal.geometry;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Minimizes Σ w (a·x − b)² over an x of a few components. Each b is a linear form, an array of weights on some unknowns,
 * and so is each component of the solution. What no equation determines is zero.
 */
public final class LeastSquares {
    /** A pivot that has fallen to this share of its diagonal entry is rounding. */
    private static final double LOST = 1e-13;

    private final double[][] normal;
    private final double[][] right;

    public LeastSquares(int size, int formLength) {
        normal = new double[size][size];
        right = new double[size][formLength];
    }

    public void add(double weight, double[] a, double[] b) {
        for (int row = 0; row < normal.length; row++) {
            if (a[row] != 0) {
                add(normal[row], weight * a[row], a);
                add(right[row], weight * a[row], b);
            }
        }
    }

    /** Adds a multiple of one form to another. */
    public static void add(double[] sum, double factor, double[] form) {
        for (int n = 0; n < sum.length; n++) {
            sum[n] += factor * form[n];
        }
    }

    /** Returns a·x for forms x. */
    public static double[] dot(double[] a, double[][] x) {
        double[] sum = new double[x[0].length];
        for (int n = 0; n < x.length; n++) {
            add(sum, a[n], x[n]);
        }
        return sum;
    }

    /** Returns a row c of the inverse of Σ w a aᵀ, so that a component of x is Σ w (c·a) b; call it in place of {@link #solve}. */
    public double[] influence(int component) {
        right[component][0] = 1;
        return Stream.of(solve()).mapToDouble(row -> row[0]).toArray();
    }

    /** Returns the solution; call it once. */
    public double[][] solve() {
        double[] diagonal = new double[normal.length];
        Arrays.setAll(diagonal, k -> normal[k][k]);
        for (int k = 0; k < normal.length; k++) {
            double inverse = normal[k][k] > LOST * diagonal[k] ? 1 / normal[k][k] : 0;
            for (double[] row : List.of(normal[k], right[k])) {
                Arrays.setAll(row, n -> inverse * row[n]);
            }
            for (int row = 0; row < normal.length; row++) {
                double factor = row == k ? 0 : -normal[row][k];
                add(normal[row], factor, normal[k]);
                add(right[row], factor, right[k]);
            }
        }
        return right;
    }
}

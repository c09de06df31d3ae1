package org.taugrid.internal.analysis;

import java.util.function.Function;
import java.util.function.IntToDoubleFunction;

/** A box of low frequencies θ, each part within ±π/2: every combination of some angles along each axis. */
record Frequencies(double[][] angles) {
    private static final int ZOOMS = 5;

    /** Returns the largest value of a function of the low frequencies: on a lattice, and then ever closer to its best. */
    static double maximum(int dimension, Function<Frequencies, IntToDoubleFunction> function) {
        double[] centre = new double[dimension];
        double radius = Math.PI / 2;
        int steps = dimension == 2 ? 16 : 6;
        double largest = Double.NEGATIVE_INFINITY;
        for (int zoom = 0; zoom <= ZOOMS; zoom++) {
            Frequencies box = around(centre, radius, steps);
            IntToDoubleFunction values = function.apply(box);
            for (int n = 0; n < box.count(); n++) {
                double value = values.applyAsDouble(n);
                if (value > largest) {
                    largest = value;
                    centre = box.get(n);
                }
            }
            radius /= steps;
            steps = 2;
        }
        return largest;
    }

    private static Frequencies around(double[] centre, double radius, int steps) {
        double[][] angles = new double[centre.length][2 * steps + 1];
        for (int a = 0; a < centre.length; a++) {
            for (int n = -steps; n <= steps; n++) {
                angles[a][n + steps] = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, centre[a] + radius * n / steps));
            }
        }
        return new Frequencies(angles);
    }

    int count() {
        int count = 1;
        for (double[] along : angles) {
            count *= along.length;
        }
        return count;
    }

    /** Returns which of an axis's angles the n-th frequency has. */
    int index(int n, int axis) {
        int rest = n;
        for (int a = 0; a < axis; a++) {
            rest /= angles[a].length;
        }
        return rest % angles[axis].length;
    }

    double[] get(int n) {
        double[] theta = new double[angles.length];
        for (int a = 0; a < theta.length; a++) {
            theta[a] = angles[a][index(n, a)];
        }
        return theta;
    }
}

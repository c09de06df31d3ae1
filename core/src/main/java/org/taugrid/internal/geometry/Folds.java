package org.taugrid.internal.geometry;

import java.util.Locale;
import org.taugrid.problem.Domain;
import org.taugrid.problem.InputException;

/** Refuses a map that is not one to one, as far as a sample of points can show. */
final class Folds {
    private static final int SAMPLES = 128;

    /** Only every so many samples is tested for lying under another part of the domain. */
    private static final int SPARSE = 4;

    private final Domain domain;
    private final Chart chart;

    private Folds(Domain domain) {
        this.domain = domain;
        chart = new Chart(domain);
    }

    static void refuse(Domain domain) {
        Folds folds = new Folds(domain);
        folds.requireOneOrientation();
        folds.requireNoOverlap();
        for (int axis = 0; axis < 2; axis++) {
            if (domain.isPeriodic(axis)) {
                folds.requireSeam(axis);
            }
        }
    }

    private void requireOneOrientation() {
        double[] determinants = new double[(SAMPLES + 1) * (SAMPLES + 1)];
        double total = 0;
        for (int n = 0; n < determinants.length; n++) {
            moveTo(n % (SAMPLES + 1), n / (SAMPLES + 1));
            determinants[n] = chart.determinant();
            if (!Double.isFinite(determinants[n])) {
                int culprit = Double.isFinite(chart.tangent(0, 0) + chart.tangent(1, 0)) ? 1 : 0;
                throw refusal(culprit, "has no value", n % (SAMPLES + 1), n / (SAMPLES + 1), "");
            }
            double size = chart.stretch(0) * chart.length(0) + chart.stretch(1) * chart.length(1);
            if (chart.area() * chart.length(0) * chart.length(1) <= 1e-10 * size * size) {
                determinants[n] = 0;
            }
            total += Math.signum(determinants[n]);
        }
        for (int n = 0; n < determinants.length; n++) {
            if (determinants[n] * (total < 0 ? -1 : 1) <= 0) {
                String how = determinants[n] == 0 ? "vanishes" : "has changed sign";
                throw refusal(0, "folds", n % (SAMPLES + 1), n / (SAMPLES + 1), ": its Jacobian " + how + " there");
            }
        }
    }

    /** A point that is covered twice has the boundary wound around it twice. */
    private void requireNoOverlap() {
        double[][] rim = new double[4 * SAMPLES + 1][];
        for (int n = 0; n <= SAMPLES; n++) {
            rim[n] = image(n, 0);
            rim[SAMPLES + n] = image(SAMPLES, n);
            rim[2 * SAMPLES + n] = image(SAMPLES - n, SAMPLES);
            rim[3 * SAMPLES + n] = image(0, SAMPLES - n);
        }
        for (int j = 1; j < SAMPLES; j += SPARSE) {
            for (int i = 1; i < SAMPLES; i += SPARSE) {
                if (Math.abs(windings(rim, image(i, j))) > 1) {
                    throw refusal(0, "folds", i, j, ": another part of the box is mapped to the same place");
                }
            }
        }
    }

    private static int windings(double[][] rim, double[] point) {
        int windings = 0;
        for (int n = 1; n < rim.length; n++) {
            double[] from = rim[n - 1];
            double[] to = rim[n];
            if ((from[1] <= point[1]) != (to[1] <= point[1])
                    && from[0] + (point[1] - from[1]) / (to[1] - from[1]) * (to[0] - from[0]) > point[0]) {
                windings += to[1] > from[1] ? 1 : -1;
            }
        }
        return windings;
    }

    /** Joined sides must be the same curve, or one shifted, with the grid lines running smoothly across. */
    private void requireSeam(int axis) {
        for (int n = 0; n <= SAMPLES; n++) {
            moveTo(axis == 0 ? 0 : n, axis == 0 ? n : 0);
            double[] low = {chart.tangent(0, 0), chart.tangent(0, 1), chart.tangent(1, 0), chart.tangent(1, 1)};
            int i = axis == 0 ? SAMPLES : n;
            int j = axis == 0 ? n : SAMPLES;
            moveTo(i, j);
            for (int k = 0; k < low.length; k++) {
                if (Math.abs(low[k] - chart.tangent(k / 2, k % 2)) > 1e-6 * chart.stretch(k / 2)) {
                    throw refusal(0, "is not periodic", i, j, ": its derivatives differ from those across the seam");
                }
            }
        }
    }

    private void moveTo(int i, int j) {
        chart.moveTo(at(0, i), at(1, j));
    }

    private double[] image(int i, int j) {
        return new double[] {chart.coordinate(0, at(0, i), at(1, j)), chart.coordinate(1, at(0, i), at(1, j))};
    }

    private double at(int axis, int sample) {
        return chart.along(axis, (double) sample / SAMPLES);
    }

    private InputException refusal(int component, String fault, int i, int j, String cause) {
        double[] image = image(i, j);
        String place = String.format(Locale.ROOT, "s = %.4g, t = %.4g", at(0, i), at(1, j));
        if (Double.isFinite(image[0] + image[1])) {
            place += String.format(Locale.ROOT, " (x = %.4g, y = %.4g)", image[0], image[1]);
        }
        return new InputException(domain.map().get(component).origin(), "the map " + fault + " at " + place + cause);
    }
}

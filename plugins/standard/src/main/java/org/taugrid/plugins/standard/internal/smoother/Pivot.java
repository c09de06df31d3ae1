package org.taugrid.plugins.standard.internal.smoother;

/** Keeps an elimination going where the equations are singular or indefinite. */
final class Pivot {
    private static final double LOST = 1e-13;

    private Pivot() {}

    /** Returns 1/pivot, or 1/diagonal if elimination has cancelled the diagonal or turned its sign. */
    static double inverse(double pivot, double diagonal) {
        boolean sound = diagonal > 0 ? pivot > LOST * diagonal : pivot < LOST * diagonal;
        return diagonal == 0 ? 0 : 1 / (sound ? pivot : diagonal);
    }
}

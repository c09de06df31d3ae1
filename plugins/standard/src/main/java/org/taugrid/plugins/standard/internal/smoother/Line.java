package org.taugrid.plugins.standard.internal.smoother;

import org.taugrid.spi.Level;

/** The unknowns along one axis, from edge to edge or round a ring. */
final class Line {
    final int[] points;
    final boolean ring;
    private final int axis;

    Line(int axis, int[] points, boolean ring) {
        this.axis = axis;
        this.points = points;
        this.ring = ring;
    }

    /** Reads the line's equations from the grid, and factors them. */
    void factor(Level level, Tridiagonal equations) {
        for (int n = 0; n < points.length; n++) {
            equations.lower[n] = weight(level, points[n], -1);
            equations.diagonal[n] = weight(level, points[n], 0);
            equations.upper[n] = weight(level, points[n], 1);
        }
        equations.factor();
    }

    private double weight(Level level, int point, int way) {
        return level.weight(point, axis == 0 ? way : 0, axis == 1 ? way : 0, axis == 2 ? way : 0);
    }

    /** Returns this line as a block of its own. */
    Lines.Block alone(Level level) {
        return new Alone(level);
    }

    private final class Alone implements Lines.Block {
        private final Level level;
        private final double[] change = new double[points.length];
        private final Tridiagonal equations = new Tridiagonal(points.length, ring);

        Alone(Level level) {
            this.level = level;
        }

        @Override
        public void factor() {
            Line.this.factor(level, equations);
        }

        @Override
        public void solve(Level.Points grid) {
            for (int n = 0; n < points.length; n += stretch(n)) {
                grid.residuals(points[n], stretch(n), change, n);
            }
            equations.solve(change, 0);
        }

        @Override
        public void correct(Level.Points grid) {
            for (int n = 0; n < points.length; n += stretch(n)) {
                grid.correct(points[n], stretch(n), change, n);
            }
        }

        /** Returns how many of the line's points, from the n-th on, lie in one run. */
        private int stretch(int n) {
            return axis == 0 ? Math.min(level.runLength(points[n]), points.length - n) : 1;
        }
    }
}

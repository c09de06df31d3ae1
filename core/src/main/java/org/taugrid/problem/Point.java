package org.taugrid.problem;

/** A position; z is 0 in 2D. */
public record Point(double x, double y, double z) {
    /** A position in the plane. */
    public Point(double x, double y) {
        this(x, y, 0);
    }

    /** Returns the coordinate along axis 0, 1 or 2. */
    public double along(int axis) {
        return axis == 0 ? x : axis == 1 ? y : z;
    }
}

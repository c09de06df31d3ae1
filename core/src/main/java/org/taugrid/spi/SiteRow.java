package org.taugrid.spi;

/**
 * The problem as seen from consecutive interior points along x: a {@link Site} for each, as arrays. Entry n belongs to point
 * n. The arrays may be longer than they need be, must not be written to, and are valid only during the call.
 */
public interface SiteRow {
    /** Returns the number of points. */
    int count();

    /** Returns 2 or 3. */
    int dimension();

    /** Returns the mesh size along an axis. */
    double spacing(int axis);

    /** Returns false if an entry of A is zero throughout the problem. */
    boolean hasDiffusion(int row, int column);

    /** Returns an entry of A in the cells along the row. That of point n's {@code cell} is at {@code n + (cell & 1)}. */
    double[] diffusions(int row, int column, int cell);

    /** Returns false if a component of b is zero throughout the problem. */
    boolean hasVelocity(int axis);

    /** Returns a component of b. */
    double[] velocities(int axis);

    /** Returns false if c is zero throughout the problem. */
    boolean hasReaction();

    /** Returns c. */
    double[] reactions();
}

package org.taugrid.spi;

/**
 * The problem as seen from one grid point, in the axes of its grid. Valid only during the call it is passed to.
 *
 * <p>The 4 or 8 cells around the point are numbered by bits: bit {@code axis} is set for those on its high side.
 */
public interface Site {
    /** Returns 2 or 3. */
    int dimension();

    /** Returns the mesh size along an axis. */
    double spacing(int axis);

    /** Returns a coordinate of the point. */
    double position(int axis);

    /** Returns an entry of A at the point: the mean over the cells around it. */
    double diffusion(int row, int column);

    /** Returns an entry of A in one of the cells around the point. */
    double diffusion(int row, int column, int cell);

    /** Returns a component of b. */
    double velocity(int axis);

    /** Returns c. */
    double reaction();

    /** Returns f. */
    double source();
}

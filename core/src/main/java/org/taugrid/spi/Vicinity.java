package org.taugrid.spi;

/**
 * What a system's equations see from one grid point. Valid only during the call it is passed to.
 *
 * <p>Offsets (di, dj) count grid steps along axes 0 and 1, which on a body-fitted grid are curved. Components 0 and 1
 * are always x and y, so ∂q/∂x is the sum over both axes of {@code metric(axis, 0, 0, 0)} times q's change per step.
 */
public interface Vicinity {
    /** Returns a field's current value at an offset. */
    double value(int field, int di, int dj);

    /**
     * Returns whether there is a point at an offset within the reach. Away from the boundary the eight nearest are
     * always there, but those further off may be missing anywhere.
     */
    boolean has(int di, int dj);

    /** Returns the grid steps along an axis per unit of x or y, at an offset. */
    double metric(int axis, int component, int di, int dj);

    /** Returns the area of a grid cell at an offset. */
    double area(int di, int dj);

    /** Returns one of the {@linkplain EquationSystem#coefficients coefficients}, by its place in the list, at an offset. */
    double coefficient(int index, int di, int dj);

    /** Returns −1 if the point lies on the boundary at the low end of an axis, 1 if at the high end, and otherwise 0. */
    int side(int axis);

    /** Returns the place among the {@linkplain EquationSystem#boundaryTypes types} of that on an axis's side, or −1. */
    int boundaryType(int axis);

    /** Returns the value that the boundary on an axis's side gives to a field. */
    double boundaryValue(int axis, int field);
}

package org.taugrid.spi;

/** The current approximation around a point. */
@FunctionalInterface
public interface Neighbourhood {
    /** Returns the value at an offset of −1, 0 or 1 along each axis. */
    double at(int dx, int dy, int dz);

    /** Returns the value at an offset along one axis. */
    default double along(int axis, int offset) {
        return at(axis == 0 ? offset : 0, axis == 1 ? offset : 0, axis == 2 ? offset : 0);
    }
}

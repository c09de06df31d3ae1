package org.taugrid.spi;

/** Collects the equation at a point. Offsets are −1, 0 or 1, and weights given for the same offset add up. */
public interface Stencil {
    /** Adds a weight on u at an offset. */
    void add(int dx, int dy, int dz, double weight);

    /** Adds a weight on u at an offset along one axis. */
    default void addAlong(int axis, int offset, double weight) {
        add(axis == 0 ? offset : 0, axis == 1 ? offset : 0, axis == 2 ? offset : 0, weight);
    }

    /**
     * Adds a weight on f at an offset, for schemes that average the source; these weights must be the same at every
     * point of a grid. If none is added, the right-hand side is f at the point.
     */
    void addSource(int dx, int dy, int dz, double weight);
}

package org.taugrid.spi;

/** Collects the equations at the points of a {@link SiteRow}. */
public interface StencilRow {
    /** Returns the points' weights on u at an offset, to be added to. They start as zeros, and those never asked for stay so. */
    double[] weights(int dx, int dy, int dz);

    /** Returns the weights at an offset along one axis. */
    default double[] along(int axis, int offset) {
        return weights(axis == 0 ? offset : 0, axis == 1 ? offset : 0, axis == 2 ? offset : 0);
    }
}

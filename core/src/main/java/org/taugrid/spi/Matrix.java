package org.taugrid.spi;

import java.util.function.IntConsumer;

/**
 * The linear, or linearized, equations of one grid. Points are numbered from 0 with x running fastest, then y, then
 * z. Some are not unknowns: boundary values and patch edges are given.
 */
public interface Matrix {
    /** Returns 2 or 3. */
    int dimension();

    /** Returns the number of points. */
    int size();

    /** Returns whether a point is an unknown, with an equation of its own. */
    boolean isUnknown(int point);

    /** Returns an unknown's index on the lattice along an axis. */
    long index(int point, int axis);

    /** Returns the point at an offset of −1, 0 or 1 from an unknown, across periodic seams too; −1 if there is none. */
    int neighbour(int point, int dx, int dy, int dz);

    /** Returns the weight in an unknown's equation of the point at an offset. */
    double weight(int point, int dx, int dy, int dz);

    /**
     * Returns how many unknowns, from one on along x, are numbered in sequence and find their neighbours at the same
     * distances in number as it does. It is at least 1, and need not be the most.
     */
    default int runLength(int point) {
        return 1;
    }

    /** Writes the weights at one offset of the {@link #runLength} unknowns from a point on to {@code into[at…]}. */
    default void weights(int point, int dx, int dy, int dz, double[] into, int at) {
        for (int n = runLength(point) - 1; n >= 0; n--) {
            into[at + n] = weight(point + n, dx, dy, dz);
        }
    }

    /** Runs independent tasks, numbered from 0, on the run's threads. */
    void inParallel(int count, IntConsumer task);
}

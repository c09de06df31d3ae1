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

    /** Runs independent tasks, numbered from 0, on the run's threads. */
    void inParallel(int count, IntConsumer task);
}

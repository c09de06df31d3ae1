package org.taugrid.internal.multigrid;

import org.taugrid.internal.index.Lattice;
import org.taugrid.spi.Accelerator;

/** A tree of grids as those see it who decide when to stop cycling. */
public interface Cycled extends Accelerator.Iteration {
    /** Returns the lattice of the finest grids. */
    Lattice lattice();

    int levels();

    /** Returns the points held on all grids. */
    long points();

    boolean hasPatches();

    @Override
    boolean isNonlinear();

    boolean isDoublyDiscretized();

    /** Returns whether the right-hand side follows the approximation, to make up for a stable scheme's low order. */
    default boolean correctsDefect() {
        return false;
    }

    double residualNorm();

    /** Has the residual's norm taken along with the next cycle, to be fetched by {@link #queuedNorm} after it. */
    void queueNorm();

    double queuedNorm();

    /** Returns the residual's norm for the state that is zero inside and meets the Dirichlet data. */
    double referenceNorm();

    /** Returns the norm below which rounding keeps the residual from falling. */
    double roundOffFloor();

    /** Has every level look for places that need extra sweeps. */
    default void lookForHotSpots() {}
}

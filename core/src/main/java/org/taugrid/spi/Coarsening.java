package org.taugrid.spi;

import java.util.Optional;

/** A fine grid, and how the next coarser one comes from it: by keeping the even indices along the halved axes. */
public interface Coarsening {
    /** Returns the fine grid's equations. */
    Matrix fine();

    /** Returns whether the coarse grid has half the cells along an axis, rather than the same. */
    boolean halves(int axis);

    /** Returns the prolongation between these grids, once it is made, for a restriction that is its adjoint. */
    default Optional<Transfer> prolongation() {
        return Optional.empty();
    }

    /** Returns whether the fine grid's equations are known to be symmetric. */
    default boolean isSymmetric() {
        return false;
    }
}

package org.taugrid.spi;

/** Carries corrections to the finer grid. */
public interface Prolongation extends Plugin {
    /** Returns the weights for one pair of grids. */
    Transfer prolongation(Coarsening coarsening);
}

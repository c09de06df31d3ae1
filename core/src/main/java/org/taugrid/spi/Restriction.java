package org.taugrid.spi;

/** Carries residuals to the coarser grid. */
public interface Restriction extends Plugin {
    /** Returns the weights for one pair of grids. */
    Transfer restriction(Coarsening coarsening);
}

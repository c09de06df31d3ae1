package org.taugrid.adaptivity.internal;

/** Exchange rates as the {@link Schedule} sees them, whatever equations they were measured on. */
interface Rates {
    /** Charts the levels beyond the finest grids wherever their rates may beat λ. */
    void explore(double lambda);

    /** Returns the grids on which every block beats λ, or is needed to nest one that does. */
    Refinement refinement(double lambda);

    /** Returns whether the grids are somewhere as fine as they can be made. */
    boolean isAtDeepest();
}

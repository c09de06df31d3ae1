package org.taugrid.adaptivity.internal.schedule;

import org.taugrid.adaptivity.internal.mesh.Grids;

/** Exchange rates as the {@link Schedule} sees them, whatever equations they were measured on. */
public interface Rates<G extends Grids> {
    /** Hears how many points the next step and the last are to hold, and returns how many the next had better. */
    default double expect(double next, double last) {
        return next;
    }

    /** Returns the grids on which every block beats λ, or is needed to nest one that does. */
    G grids(double lambda);

    /** Returns whether grids may be spent in the wrong places as a whole, as thin ones can. */
    default boolean mayMisfit() {
        return false;
    }

    /** Returns whether the grids are somewhere as fine as they can be made. */
    boolean isAtDeepest();
}

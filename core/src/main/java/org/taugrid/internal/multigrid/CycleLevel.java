package org.taugrid.internal.multigrid;

import org.jspecify.annotations.Nullable;

/** A level as the {@link Cycle} sees it, whether it is a whole grid or patches. */
public interface CycleLevel {
    /** Returns the next coarser level; null if this one is solved directly. */
    @Nullable
    CycleLevel coarser();

    /** Solves the coarsest level. */
    default void solveDirectly() {}

    void relax(int sweeps);

    /** Poses the coarser level's problem. */
    void descend();

    /** Returns how often the coarser level is cycled on this time, for a mean of {@code index}. Patches need not
     * shrink from level to level, so by default it is once (Guide §9.6). */
    default int visits(double index) {
        return 1;
    }

    /** Prepares for a further cycle on the same problem. */
    default void revisit() {}

    /** Takes the coarser level's correction. */
    void ascend();
}

package org.taugrid.internal.multigrid;

import org.jspecify.annotations.Nullable;

/** A level as the {@link Cycle} sees it, whether it holds a scalar equation or a system. */
public interface CycleLevel {
    /** Returns the next coarser level; null if this one is solved directly. */
    @Nullable
    CycleLevel coarser();

    void solveDirectly();

    void relax(int sweeps);

    /** Poses the coarser level's problem. */
    void descend();

    /** Returns how often the coarser level is cycled on this time, for a mean of {@code index}. */
    int visits(double index);

    /** Prepares for a further cycle on the same problem. */
    default void revisit() {}

    /** Takes the coarser level's correction. */
    void ascend();
}

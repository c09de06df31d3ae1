package org.taugrid.internal.multigrid;

/** Moves values between a grid and the points of its parent that it covers. What it queues goes on the fine level. */
interface LevelTransfer {
    /** Queues the copying of the fine approximation to the covered points. */
    void queueInjection();

    /** Queues the writing of the restricted residuals to the coarse f. */
    void queueRestriction();

    /** Queues the adding of a coarse correction, which must not change until that has run. */
    void queueProlongation(double[][] correction);
}

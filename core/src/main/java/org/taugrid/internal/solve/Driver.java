package org.taugrid.internal.solve;

import org.taugrid.solution.Approximation;

/** Takes a problem from nothing to its final grids and solution. */
@FunctionalInterface
public interface Driver {
    /** A solution, and why the solve stopped at it. */
    record Result(Approximation solution, StopReason stop) {}

    /** Solves, and tells the journal of at least one step. */
    Result solve(SolveLog log);

    /** Makes adaptive drivers. The module that has them is found at run time, so that this one need not know it. */
    interface Adaptive {
        /** Checks the settings, and returns a driver that has allocated nothing yet. */
        Driver create(Job job);
    }
}

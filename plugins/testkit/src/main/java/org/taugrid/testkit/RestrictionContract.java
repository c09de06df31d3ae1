package org.taugrid.testkit;

import org.taugrid.internal.analysis.FrozenProblem;

/** Measures a restriction's order, and requires that cycles with it converge. */
public abstract class RestrictionContract extends TransferContract {
    /**
     * Tests the restriction of this name.
     *
     * @param order that of its transpose as an interpolation: 2 for full weighting, 0 for injection
     */
    protected RestrictionContract(String name, int order) {
        super("restriction", name, order, FrozenProblem::restriction);
    }
}

package org.taugrid.testkit;

import org.taugrid.internal.analysis.FrozenProblem;

/** Measures a prolongation's order, and requires that cycles with it converge. */
public abstract class ProlongationContract extends TransferContract {
    /**
     * Tests the prolongation of this name.
     *
     * @param order one more than the degree of the polynomials that it reproduces: 2 for linear interpolation
     */
    protected ProlongationContract(String name, int order) {
        super("prolongation", name, order, FrozenProblem::prolongation);
    }
}

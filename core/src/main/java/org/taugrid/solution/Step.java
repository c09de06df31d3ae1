package org.taugrid.solution;

import java.util.OptionalDouble;

/** The figures at the end of one λ, or of one level of full multigrid. Implemented by the engine alone. */
public interface Step {
    /** Returns the exchange rate λ, in an adaptive run. */
    OptionalDouble lambda();

    /** Returns the points held on all grids, coarse and covered ones included. */
    long points();

    /** Returns the points that no finer grid covers, times the fields. */
    long unknowns();

    /** Returns the depth of the grid tree. */
    int levels();

    /** Returns the evaluations of a discrete equation at a point since the solve began. */
    long work();

    /** Returns the estimated discretization error, where there is one. */
    OptionalDouble estimate();
}

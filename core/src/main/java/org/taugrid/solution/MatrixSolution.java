package org.taugrid.solution;

/** The answer to a linear system, and how the solve went. Check {@link #status} before trusting the values. */
public interface MatrixSolution extends Outcome {
    /** Returns the unknowns, x running fastest. */
    double[] values();
}

package org.taugrid.solution;

/** The answer to a problem, and how the solve went. Check {@link #status} before trusting the values. */
public interface Solution extends Approximation, Outcome {}

package org.taugrid.testkit;

import org.taugrid.problem.Expression;
import org.taugrid.problem.Problem;

/**
 * A problem whose solution is known and smooth.
 *
 * @param name what tests and messages call it
 * @param exact the solution; not a polynomial of low degree, which a scheme may get without any error
 */
public record Manufactured(String name, Problem problem, Expression exact) {}

package org.taugrid.testkit;

import java.util.Map;
import org.taugrid.cases.Case;
import org.taugrid.problem.Expression;
import org.taugrid.problem.Problem;

/**
 * A problem whose solution is known and smooth.
 *
 * @param name what tests and messages call it
 * @param exact the solution of some or all fields; not a polynomial of low degree, which a scheme may get exactly
 */
public record Manufactured(String name, Problem problem, Map<String, Expression> exact) {
    /** Checks that something is known. */
    public Manufactured {
        if (exact.isEmpty()) {
            throw new IllegalArgumentException("'" + name + "' has no exact solution");
        }
        exact = Map.copyOf(exact);
    }

    /** A scalar problem. */
    public Manufactured(String name, Problem problem, Expression exact) {
        this(name, problem, Map.of("u", exact));
    }

    /** Returns the problem of a case file that gives {@code exact}; its solver keys are left out. */
    public static Manufactured of(Case file) {
        return new Manufactured(file.title(), file.problem(), file.exact());
    }
}

package org.taugrid.cli.internal.output;

import java.util.List;
import java.util.Map;
import org.taugrid.problem.Expression;
import org.taugrid.solution.Approximation;

/** Evaluates the formulas of {@code output.field} at the corners of a solution's cells. For one thread. */
public final class OutputFields {
    private final List<String> names;
    private final List<Expression.Evaluator> evaluators;

    /** A formula without derivatives needs only the corner's own values, which spares a search for the point. */
    public OutputFields(Approximation solution, Map<String, Expression> formulas) {
        names = List.copyOf(formulas.keySet());
        evaluators = formulas.values().stream()
                .map(formula -> formula.dependsOnGradient() ? solution.evaluator(formula) : formula.evaluator())
                .toList();
    }

    public List<String> names() {
        return names;
    }

    /** Returns a formula, by its place in {@link #names}, at a corner that has the given fields. */
    public double at(int formula, double x, double y, double z, double[] fields) {
        return evaluators.get(formula).at(x, y, z, fields);
    }
}

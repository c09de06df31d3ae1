package org.taugrid.internal.formula;

import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import org.taugrid.problem.Expression;

/** An expression made of others. */
public record Derived(Supplier<Evaluator> evaluators, boolean variesInSpace, boolean dependsOnSolution, String origin)
        implements Expression {
    /** Returns an expression with u held at a value. */
    public static Expression frozen(Expression expression, double u) {
        if (!expression.dependsOnSolution()) {
            return expression;
        }
        return new Derived(
                () -> {
                    Evaluator inner = expression.evaluator();
                    double[] held = {u};
                    return (x, y, z, fields) -> inner.at(x, y, z, held);
                },
                expression.variesInSpace(),
                false,
                expression.origin());
    }

    public static Expression of(Expression expression, DoubleUnaryOperator function) {
        return of(expression, Expression.of(0), (value, unused) -> function.applyAsDouble(value));
    }

    public static Expression of(Expression one, Expression other, DoubleBinaryOperator function) {
        return new Derived(
                () -> {
                    Evaluator first = one.evaluator();
                    Evaluator second = other.evaluator();
                    return (x, y, z, fields) ->
                            function.applyAsDouble(first.at(x, y, z, fields), second.at(x, y, z, fields));
                },
                one.variesInSpace() || other.variesInSpace(),
                one.dependsOnSolution() || other.dependsOnSolution(),
                one.origin());
    }

    @Override
    public Evaluator evaluator() {
        return evaluators.get();
    }
}

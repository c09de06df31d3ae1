package org.taugrid.problem;

/** An expression given in Java. */
record Lambda(Evaluator evaluator, boolean variesInSpace, boolean dependsOnSolution, String origin)
        implements Expression {
    static final String UNNAMED = "expression";

    /** Gives an expression that has no origin of its own the name of the key that it stands for. */
    static Expression named(Expression expression, String key) {
        return expression instanceof Lambda lambda && lambda.origin.equals(UNNAMED)
                ? new Lambda(lambda.evaluator, lambda.variesInSpace, lambda.dependsOnSolution, key)
                : expression;
    }
}

package org.taugrid.internal.formula;

import java.util.List;
import org.taugrid.problem.Expression;

/** An expression made of others. It uses what they use, and jumps only where they do. */
public interface Compound extends Expression {
    List<Expression> parts();

    /** Returns whether the parts are evaluated at its own position, rather than at an image of that. */
    boolean keepsPosition();

    @Override
    default boolean dependsOnGradient() {
        return dependsOnSolution() && parts().stream().anyMatch(Expression::dependsOnGradient);
    }

    @Override
    default boolean dependsOnNormal() {
        return parts().stream().anyMatch(Expression::dependsOnNormal);
    }
}

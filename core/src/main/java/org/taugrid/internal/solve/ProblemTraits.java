package org.taugrid.internal.solve;

import org.taugrid.problem.Expression;
import org.taugrid.problem.Problem;
import org.taugrid.spi.Demand;

/** The demand that plugins bid on. */
public record ProblemTraits(
        int dimension, boolean isPoisson, boolean isHard, boolean isSymmetric, boolean needsStability)
        implements Demand {
    static ProblemTraits of(Problem problem) {
        int dimension = problem.domain().dimension();
        boolean poisson = constant(problem.reaction()) == 0 && isStill(problem);
        for (int a = 0; a < dimension; a++) {
            for (int b = 0; b < dimension; b++) {
                poisson &= constant(problem.diffusion(a, b)) == (a == b ? constant(problem.diffusion(0, 0)) : 0);
            }
        }
        return new ProblemTraits(dimension, poisson, false, false, false);
    }

    public static boolean isStill(Problem problem) {
        boolean still = true;
        for (int a = 0; a < problem.domain().dimension(); a++) {
            still &= constant(problem.velocity(a)) == 0;
        }
        return still;
    }

    /** Returns an expression's one value; NaN if it has many. */
    static double constant(Expression expression) {
        return expression.isConstant() ? expression.evaluator().at(0, 0, 0, new double[1]) : Double.NaN;
    }

    ProblemTraits forCycle(boolean hard, boolean symmetric, boolean unstable) {
        return new ProblemTraits(dimension, isPoisson, hard, symmetric, unstable);
    }

    ProblemTraits forRelaxation() {
        return new ProblemTraits(dimension, isPoisson, true, false, true);
    }
}

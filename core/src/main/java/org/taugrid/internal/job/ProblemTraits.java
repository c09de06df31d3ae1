package org.taugrid.internal.job;

import java.util.EnumSet;
import java.util.Set;
import org.taugrid.problem.Expression;
import org.taugrid.problem.Problem;
import org.taugrid.spi.Demand;

/** The demand that plugins bid on. */
public record ProblemTraits(int dimension, Set<Trait> traits) implements Demand {
    public enum Trait {
        POISSON,
        HARD,
        SYMMETRIC,
        UNSTABLE
    }

    public static ProblemTraits of(Problem problem) {
        int dimension = problem.domain().dimension();
        boolean poisson = constant(problem.reaction()) == 0 && isStill(problem);
        for (int a = 0; a < dimension; a++) {
            for (int b = 0; b < dimension; b++) {
                poisson &= constant(problem.diffusion(a, b)) == (a == b ? constant(problem.diffusion(0, 0)) : 0);
            }
        }
        return new ProblemTraits(dimension, Set.of()).with(Trait.POISSON, poisson);
    }

    public static boolean isStill(Problem problem) {
        boolean still = true;
        for (int a = 0; a < problem.domain().dimension(); a++) {
            still &= constant(problem.velocity(a)) == 0;
        }
        return still;
    }

    /** Returns an expression's one value; NaN if it has many. */
    public static double constant(Expression expression) {
        return expression.isConstant() ? expression.evaluator().at(0, 0, 0, new double[1]) : Double.NaN;
    }

    public ProblemTraits with(Trait trait, boolean holds) {
        return holds ? new ProblemTraits(dimension, EnumSet.of(trait, traits.toArray(Trait[]::new))) : this;
    }

    @Override
    public boolean isPoisson() {
        return traits.contains(Trait.POISSON);
    }

    @Override
    public boolean isHard() {
        return traits.contains(Trait.HARD);
    }

    @Override
    public boolean isSymmetric() {
        return traits.contains(Trait.SYMMETRIC);
    }

    @Override
    public boolean needsStability() {
        return traits.contains(Trait.UNSTABLE);
    }
}

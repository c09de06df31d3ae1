package org.taugrid.testkit;

import org.taugrid.internal.analysis.FrozenProblem;
import org.taugrid.internal.analysis.FrozenStencil;
import org.taugrid.problem.Expression;
import org.taugrid.problem.Point;
import org.taugrid.problem.Problem;

/** Finds the term that a stencil gets wrong: by Taylor's theorem, its moments are the equation's coefficients. */
final class Consistency {
    private static final double TOLERANCE = 0.05;

    private final StringBuilder faults = new StringBuilder();
    private final Point point;
    private final double u;

    private Consistency(Point point, double u) {
        this.point = point;
        this.u = u;
    }

    /** Returns a sentence on each wrong term of a problem frozen on a fine grid, or on what is left if none is. */
    static String judge(Manufactured known, FrozenProblem frozen, int cells) {
        Problem problem = known.problem();
        FrozenStencil stencil = frozen.target();
        Point at = frozen.point();
        Consistency check = new Consistency(
                at, known.exact().values().iterator().next().evaluator().at(at.x(), at.y(), at.z(), new double[1]));
        for (int a = 0; a < stencil.dimension(); a++) {
            double ha = (problem.domain().max(a) - problem.domain().min(a)) / cells;
            for (int b = 0; b <= a; b++) {
                double hb = (problem.domain().max(b) - problem.domain().min(b)) / cells;
                String term = "diffusion." + "xyz".charAt(b) + "xyz".charAt(a);
                check.compare(term, -stencil.moment(a, b) * ha * hb / 2, problem.diffusion(a, b));
            }
            check.compare("velocity." + "xyz".charAt(a), stencil.moment(a) * ha, problem.velocity(a));
        }
        if (!problem.source().dependsOnSolution() && !problem.reaction().dependsOnSolution()) {
            check.compare("reaction", stencil.moment(), problem.reaction());
        }
        return check.faults.isEmpty()
                ? " With frozen coefficients its weights stand for the right equation. So either order() claims too"
                        + " much, or the source or varying coefficients are not treated to that order."
                : check.faults.toString();
    }

    private void compare(String term, double found, Expression coefficient) {
        double wanted = coefficient.evaluator().at(point.x(), point.y(), point.z(), new double[] {u});
        double tolerance = TOLERANCE * Math.max(1, Math.abs(wanted));
        if (!(Math.abs(found - wanted) <= tolerance)) {
            String stop = Math.abs(found + wanted) <= tolerance
                    ? "has the wrong sign"
                    : found == 0 ? "is missing (state an objection to such problems if that is meant)" : "is wrong";
            faults.append(PluginContract.say(
                    " The term for %s %s: the weights stand for %.3g where the problem has %.3g.",
                    term, stop, found + 0.0, wanted));
        }
    }
}

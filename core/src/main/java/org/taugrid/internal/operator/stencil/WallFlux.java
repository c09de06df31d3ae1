package org.taugrid.internal.operator.stencil;

import org.taugrid.internal.geometry.Condition;
import org.taugrid.problem.Expression;

/** n·A grad u = g − c u on a wall, linearized: constant + slope × u. */
record WallFlux(double constant, double slope) {
    /** Evaluates boundary data where the solution is u. */
    interface Data {
        double of(Expression expression, double u);
    }

    /** Linearizes about u, in steps suited to a solution of some size. */
    static WallFlux of(Condition condition, Data data, double u, double scale) {
        double g = data.of(condition.value(), u);
        double c = data.of(condition.coefficient(), u);
        if (!condition.value().dependsOnSolution() && !condition.coefficient().dependsOnSolution()) {
            return new WallFlux(g, -c);
        }
        double next = u + StencilCollector.DIFFERENCE_STEP * scale;
        double slope = (data.of(condition.value(), next) - data.of(condition.coefficient(), next) * next - (g - c * u))
                / (next - u);
        return new WallFlux(g - c * u - slope * u, slope);
    }
}

package org.taugrid.internal.operator.stencil;

import java.util.function.DoubleUnaryOperator;
import org.taugrid.internal.geometry.Condition;
import org.taugrid.problem.Expression;

/** n·A grad u = g − c u on a wall, linearized: constant + slope × u. */
record WallFlux(double constant, double slope) {
    /** About the cube root of the precision, for a difference of second order. The slope carries u to a curved wall, so its noise limits the residual. */
    private static final double STEP = 0x1p-17;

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
        double step = STEP * scale;
        DoubleUnaryOperator rise =
                at -> data.of(condition.value(), at) - data.of(condition.coefficient(), at) * at - (g - c * u);
        double slope = (4 * rise.applyAsDouble(u + step) - rise.applyAsDouble(u + 2 * step)) / (2 * step);
        return new WallFlux(g - c * u - slope * u, slope);
    }
}

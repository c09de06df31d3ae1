package org.taugrid.adaptivity.internal.indicator;

import org.jspecify.annotations.Nullable;
import org.taugrid.internal.field.CompositeField;
import org.taugrid.internal.geometry.Evaluators;
import org.taugrid.problem.Domain;
import org.taugrid.problem.Expression;
import org.taugrid.problem.InputException;
import org.taugrid.problem.Point;
import org.taugrid.problem.Problem;

/** G of the Guide's §9.5: how much a truncation error at a place matters. */
@FunctionalInterface
public interface ErrorWeight {
    /** For the maximum norm, where τ counts by what it does right there. */
    ErrorWeight LOCAL = new ErrorWeight() {
        @Override
        public double at(int field, double[] position) {
            return 1;
        }

        @Override
        public boolean integrates() {
            return false;
        }

        @Override
        public boolean isUniform() {
            return true;
        }
    };

    /** Returns the weight of a field's equation at a position. */
    double at(int field, double[] position);

    /** Returns whether the error is the integral of G τ. */
    default boolean integrates() {
        return true;
    }

    default boolean isUniform() {
        return false;
    }

    static ErrorWeight given(Expression formula, CompositeField solution) {
        Evaluators evaluators = new Evaluators();
        return (field, position) -> {
            Point point = new Point(position[0], position[1], position[2]);
            double[] u = formula.dependsOnSolution() ? solution.at(point) : new double[1];
            double weight = Double.isNaN(u[0]) ? 0 : evaluators.at(formula, position, u);
            if (!(weight >= 0 && weight < Double.POSITIVE_INFINITY) && !Double.isNaN(solution.at(point)[0])) {
                throw new InputException(
                        formula.origin(),
                        "is negative, or has no value, at "
                                + Evaluators.describe(
                                        position, solution.top().grid().dimension()));
            }
            return weight >= 0 ? weight : 0;
        };
    }

    /** G = min(1, 4 r), r being the distance from the nearest corner in units of the box: two boundaries hem an error in there. */
    static ErrorWeight fadingInCorners(Domain box) {
        return (field, position) -> {
            double distance = 0;
            for (int a = 0; a < box.dimension(); a++) {
                double share = (position[a] - box.min(a)) / (box.max(a) - box.min(a));
                distance = Math.hypot(distance, box.isPeriodic(a) ? 1 : Math.min(share, 1 - share));
            }
            return Math.min(1, 4 * distance);
        };
    }

    /**
     * Around a point source τ changes sign and, the fluxes being balanced, sums to nothing; only the variation of G
     * counts (Bai and Brandt 1987). That grows with the distance, up to the probe's or a quarter of the domain.
     */
    static ErrorWeight easedAtSources(ErrorWeight weight, Problem problem, @Nullable Point probe) {
        if (problem.pointSources().isEmpty()) {
            return weight;
        }
        double quarter = (problem.domain().max(0) - problem.domain().min(0)) / 4;
        return new ErrorWeight() {
            @Override
            public double at(int field, double[] position) {
                double share = 1;
                for (Problem.PointSource source : problem.pointSources().values()) {
                    Point at = source.point();
                    double reach =
                            probe == null ? quarter : Math.min(quarter, distance(at, probe.x(), probe.y(), probe.z()));
                    double near = distance(at, position[0], position[1], position[2]) / reach;
                    share = Math.min(share, Math.pow(near, problem.domain().dimension() - 1));
                }
                return share * weight.at(field, position);
            }

            @Override
            public boolean integrates() {
                return weight.integrates();
            }
        };
    }

    private static double distance(Point from, double x, double y, double z) {
        return Math.hypot(Math.hypot(x - from.x(), y - from.y()), z - from.z());
    }
}

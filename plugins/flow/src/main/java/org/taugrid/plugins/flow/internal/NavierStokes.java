package org.taugrid.plugins.flow.internal;

import static org.taugrid.plugins.flow.internal.FlowTerms.P;
import static org.taugrid.plugins.flow.internal.FlowTerms.U;
import static org.taugrid.plugins.flow.internal.FlowTerms.V;

import java.util.List;
import org.taugrid.problem.Expression;
import org.taugrid.problem.InputException;
import org.taugrid.settings.Parameter;
import org.taugrid.spi.EquationSystem;
import org.taugrid.spi.Vicinity;

/**
 * The steady incompressible Navier-Stokes equations (Guide ch. 19), and with no density those of Stokes (ch. 18).
 *
 * <pre>
 *   ρ u·∇u + ∇p − div(μ (∇u + ∇uᵀ)) = f,    div u = 0
 * </pre>
 *
 * <p>Convection is upwind-biased, of third order. On a grid that is not staggered a pressure that alternates from point
 * to point would go unseen (§18.6), so each mass flux has a third difference of the pressure added, as Rhie and Chow's
 * has. The driver has first-order upwind convection, and a first difference of the pressure in its place.
 */
public final class NavierStokes implements EquationSystem {
    private static final int OUTFLOW = 2;

    private static final int VISCOSITY = 0;
    private static final int DENSITY = 1;
    private static final int FORCE = 2;

    /** The share of the driver's pressure term that keeps the solve of a thin strip from overshooting. */
    private static final double STRIP_DAMPING = 0.3;

    @Override
    public String name() {
        return "navier-stokes";
    }

    @Override
    public String help() {
        return "steady viscous incompressible flow (u, v, p); second order";
    }

    @Override
    public int order() {
        return 2;
    }

    @Override
    public List<String> fields() {
        return FlowTerms.FIELDS;
    }

    @Override
    public List<BoundaryType> boundaryTypes() {
        return List.of(
                new BoundaryType("wall", FlowTerms.VELOCITY, 3),
                new BoundaryType("inflow", FlowTerms.VELOCITY, 3),
                new BoundaryType("outflow", FlowTerms.PRESSURE, 3));
    }

    @Override
    public List<Parameter<Expression>> coefficients() {
        return List.of(
                Parameter.expression("viscosity", "the dynamic viscosity")
                        .above(0)
                        .orElse(Expression.of(1)),
                Parameter.expression("density", "the density; 0 gives Stokes flow")
                        .atLeast(0)
                        .orElse(Expression.of(1)),
                Parameter.expression("force.x", "the x component of the force per volume")
                        .orElse(Expression.of(0)),
                Parameter.expression("force.y", "the y component of the force per volume")
                        .orElse(Expression.of(0)));
    }

    @Override
    public int reach() {
        return 2;
    }

    @Override
    public boolean givesWeights() {
        return true;
    }

    @Override
    public void equations(Vicinity at, Rows rows) {
        if (!(at.coefficient(VISCOSITY, 0, 0) > 0 && at.coefficient(DENSITY, 0, 0) >= 0)) {
            throw new InputException(
                    at.coefficient(VISCOSITY, 0, 0) > 0 ? "equation.density" : "equation.viscosity",
                    "the viscosity must be positive everywhere, and the density must not be negative");
        }
        continuity(at, rows);
        boolean held = holds(at, 0);
        if (held && holds(at, 1)) {
            corner(at, rows);
        } else if (held || holds(at, 1)) {
            rows.fix(U, at.boundaryValue(held ? 0 : 1, U));
            rows.fix(V, at.boundaryValue(held ? 0 : 1, V));
        } else {
            momentum(at, rows, U);
            momentum(at, rows, V);
        }
    }

    /** Returns whether the side of an axis gives the velocity. */
    private static boolean holds(Vicinity at, int axis) {
        return at.side(axis) != 0 && at.boundaryType(axis) != OUTFLOW;
    }

    /** Takes the velocity that has each side's own flow through it, so that a moving lid makes no leak. */
    private static void corner(Vicinity at, Rows rows) {
        double[] through = new double[2];
        for (int axis = 0; axis < 2; axis++) {
            through[axis] = at.metric(axis, U, 0, 0) * at.boundaryValue(axis, U)
                    + at.metric(axis, V, 0, 0) * at.boundaryValue(axis, V);
        }
        double determinant = determinant(at);
        rows.fix(U, (through[0] * at.metric(1, V, 0, 0) - through[1] * at.metric(0, V, 0, 0)) / determinant);
        rows.fix(V, (through[1] * at.metric(0, U, 0, 0) - through[0] * at.metric(1, U, 0, 0)) / determinant);
    }

    /** Returns the determinant of the metric: one over a cell's area, signed by the grid's orientation. */
    private static double determinant(Vicinity at) {
        return at.metric(0, U, 0, 0) * at.metric(1, V, 0, 0) - at.metric(0, V, 0, 0) * at.metric(1, U, 0, 0);
    }

    /** At an outflow the cell is halved, and p n − μ ∂u/∂n through its outer face is the given pressure times n. */
    private static void momentum(Vicinity at, Rows rows, int component) {
        rows.add(component, -at.coefficient(FORCE + component, 0, 0));
        FlowTerms.diffusion(at, rows, component, VISCOSITY);
        transposedStress(at, rows, component);
        for (int axis = 0; axis < 2; axis++) {
            convection(at, rows, component, axis);
            double metric = at.metric(axis, component, 0, 0);
            DifferenceFormula.compact(at, axis).add(at, rows, component, P, axis, 0, metric);
            if (at.side(axis) != 0) {
                double factor = 2 * at.side(axis) * metric;
                rows.add(component, factor * (at.boundaryValue(axis, P) - at.value(P, 0, 0)));
                rows.weight(component, P, 0, 0, -factor);
            }
        }
    }

    /**
     * Adds −div(μ ∇uᵀ), which for div u = 0 is J(μ, v) along x and −J(μ, u) along y, where
     *
     * <pre>
     *   J(μ, q) = ∂ₓ(μ q_y) − ∂_y(μ qₓ) = ∮ (μ − μ₀) dq / area    around the point's cell.
     * </pre>
     *
     * In this form it is zero for a constant μ, adds nothing through an outflow, and holds across a jump in μ.
     */
    private static void transposedStress(Vicinity at, Rows rows, int component) {
        double determinant = determinant(at);
        for (int axis = 0; axis < 2; axis++) {
            double perArea = (axis == component ? 1 : -1) * determinant * (at.side(axis) == 0 ? 1 : 2);
            for (int side = -1; side <= 1; side += 2) {
                if (side != at.side(axis)) {
                    double rise =
                            at.coefficient(VISCOSITY, side * (1 - axis), side * axis) - at.coefficient(VISCOSITY, 0, 0);
                    DifferenceFormula along = DifferenceFormula.compact(at, 1 - axis);
                    along.add(at, rows, component, 1 - component, 1 - axis, 0, side * perArea * rise / 4);
                    along.add(at, rows, component, 1 - component, 1 - axis, side, side * perArea * rise / 4);
                }
            }
        }
    }

    private static void convection(Vicinity at, Rows rows, int component, int axis) {
        double density = at.coefficient(DENSITY, 0, 0);
        double speed = density * FlowTerms.speed(at, axis, 0, 0);
        DifferenceFormula upwind = DifferenceFormula.upwind(at, axis, speed, 3);
        double change = upwind.of(at, component, axis);
        rows.add(component, speed * change);
        if (rows.purpose() != Purpose.INTERIOR) {
            upwind.weigh(rows, component, component, axis, speed);
            // In a boundary layer that the grid does not resolve, the derivatives by the speed make a strip unstable.
            for (int field = U; field <= V && rows.purpose() == Purpose.NEWTON; field++) {
                rows.weight(component, field, 0, 0, density * at.metric(axis, field, 0, 0) * change);
            }
            return;
        }
        DifferenceFormula.upwind(at, axis, speed, 1).weigh(rows, component, component, axis, speed);
        // Gauss-Seidel is stable only if the velocity along each axis is well damped along it, however slow it is.
        double viscosity = (density * Math.abs(FlowTerms.speed(at, 1 - axis, 0, 0))
                        + at.coefficient(VISCOSITY, 0, 0) * FlowTerms.product(at, axis, axis, 0, 0))
                / 2;
        for (int field = U; field <= V && at.side(axis) == 0; field++) {
            double share = at.metric(axis, component, 0, 0)
                    * at.metric(axis, field, 0, 0)
                    / FlowTerms.product(at, axis, axis, 0, 0);
            DifferenceFormula.BACKWARD.weigh(rows, component, field, axis, share * viscosity);
            DifferenceFormula.FORWARD.weigh(rows, component, field, axis, -share * viscosity);
        }
    }

    /** The mass that leaves the point's cell. */
    private static void continuity(Vicinity at, Rows rows) {
        double own = inertia(at, 0, 0);
        for (int axis = 0; axis < 2; axis++) {
            double volume = FlowTerms.volume(at, axis);
            for (int side = -1; side <= 1; side += 2) {
                boolean outer = side == at.side(axis);
                int di = outer ? 0 : side * (1 - axis);
                int dj = outer ? 0 : side * axis;
                // Half of each face's flow comes from the point itself, and the two halves cancel.
                for (int component = U; component <= V; component++) {
                    double weight = side * at.area(di, dj) * at.metric(axis, component, di, dj) / (2 * volume);
                    rows.add(P, weight * at.value(component, di, dj));
                    rows.weight(P, component, di, dj, weight);
                }
                if (!outer) {
                    damping(at, rows, axis, side, own);
                }
            }
        }
    }

    /** Returns the convective part of the diagonal of the momentum equations, at an offset. */
    private static double inertia(Vicinity at, int di, int dj) {
        return at.coefficient(DENSITY, di, dj)
                * (Math.abs(FlowTerms.speed(at, 0, di, dj)) + Math.abs(FlowTerms.speed(at, 1, di, dj)));
    }

    /**
     * Adds the flow out through a face that the difference of the pressure's curvatures on its two sides drives against
     * the diagonal of the momentum equations. Viscosity counts as on a square cell of the face's own mesh size, without
     * which relaxation is unstable on long cells. Convection counts twice, which keeps coarse grids truer to the flow.
     */
    private static void damping(Vicinity at, Rows rows, int axis, int side, double ownInertia) {
        int di = side * (1 - axis);
        int dj = side * axis;
        double own = FlowTerms.product(at, axis, axis, 0, 0);
        double other = FlowTerms.product(at, axis, axis, di, dj);
        double viscous = 4 * (at.coefficient(VISCOSITY, 0, 0) * own + at.coefficient(VISCOSITY, di, dj) * other);
        double convective = ownInertia + inertia(at, di, dj);
        double opening = (at.area(0, 0) * own + at.area(di, dj) * other) / FlowTerms.volume(at, axis);
        double conductance = opening / (viscous + 2 * convective) / 4;
        Purpose purpose = rows.purpose();
        for (int centre = 0; centre < 2; centre++) {
            if (DifferenceFormula.has(at, axis, side * (3 * centre - 1))) {
                for (int n = centre - 1; n <= centre + 1; n++) {
                    double weight = (2 * centre - 1) * (n == centre ? -2 : 1) * conductance;
                    rows.add(P, weight * at.value(P, n * di, n * dj));
                    rows.weight(P, P, n * di, n * dj, purpose == Purpose.INTERIOR ? 0 : weight);
                }
            }
        }
        double share = purpose == Purpose.INTERIOR ? 1 : purpose == Purpose.BOUNDARY ? STRIP_DAMPING : 0;
        rows.weight(P, P, 0, 0, share * opening / (viscous + convective));
        rows.weight(P, P, di, dj, -share * opening / (viscous + convective));
    }
}

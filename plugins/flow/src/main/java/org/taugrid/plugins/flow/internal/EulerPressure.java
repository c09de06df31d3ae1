package org.taugrid.plugins.flow.internal;

import static org.taugrid.plugins.flow.internal.FlowTerms.P;
import static org.taugrid.plugins.flow.internal.FlowTerms.U;
import static org.taugrid.plugins.flow.internal.FlowTerms.V;

import java.util.List;
import org.taugrid.settings.Arguments;
import org.taugrid.settings.Parameter;
import org.taugrid.spi.EquationSystem;
import org.taugrid.spi.Vicinity;

/**
 * The incompressible Euler equations with an equation for the pressure in place of continuity, after Diskin, Thomas and
 * Mineck, "Textbook multigrid efficiency for leading edge stagnation", whose sections and equations are cited here.
 *
 * <pre>
 *   u·∇u + ∇p = 0,    −Δp − (u_x² + 2 u_y v_x + v_y²) = 0
 * </pre>
 */
public final class EulerPressure implements EquationSystem {
    private static final int INFLOW = 0;
    private static final int SLIP = 1;
    private static final int OUTFLOW = 2;

    /** A wall point is nearest to stagnation if its speed is under this share of the change across it. */
    private static final double STAGNANT = 0.3;

    private static final Parameter<String> DRIVER = Parameter.choice(
                    "driver",
                    "the operator that marches the velocity: D, diagonally dominant, or S, Newton's own",
                    "D",
                    "S")
            .orElse("D");

    private boolean dominant = true;

    @Override
    public String name() {
        return "euler-pressure";
    }

    @Override
    public String help() {
        return "steady inviscid incompressible flow (u, v, p), with an equation for the pressure; second order";
    }

    @Override
    public List<Parameter<?>> parameters() {
        return List.of(DRIVER);
    }

    @Override
    public void configure(Arguments arguments) {
        dominant = arguments.get(DRIVER).equals("D");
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
                new BoundaryType("inflow", FlowTerms.VELOCITY, 3),
                new BoundaryType("slip", List.of(), 5),
                new BoundaryType("outflow", FlowTerms.PRESSURE, 0));
    }

    @Override
    public int reach() {
        return 2;
    }

    @Override
    public boolean givesWeights() {
        return true;
    }

    /** §6.3. */
    @Override
    public List<Stage> relaxation() {
        return List.of(
                new Stage(FlowTerms.PRESSURE, Order.POINTS), new Stage(FlowTerms.VELOCITY, Order.MARCHING_LINES));
    }

    @Override
    public void equations(Vicinity at, Rows rows) {
        state(at, rows, this::momentum);
    }

    /** The pressure equation has spurious solutions too, so the start must be a velocity that is roughly right. */
    @Override
    public void startingEquations(Vicinity at, Rows rows) {
        state(at, rows, EulerPressure::smoothness);
    }

    /** Adds a share of the law for one component of the velocity to an equation. */
    @FunctionalInterface
    private interface Law {
        void add(Vicinity at, Rows rows, int equation, int component, double share);
    }

    private static void state(Vicinity at, Rows rows, Law law) {
        int outflow = axisOf(at, OUTFLOW);
        if (outflow >= 0) {
            rows.fix(P, at.boundaryValue(outflow, P));
        } else {
            pressure(at, rows);
        }
        int inflow = axisOf(at, INFLOW);
        if (inflow >= 0) {
            rows.fix(U, at.boundaryValue(inflow, U));
            rows.fix(V, at.boundaryValue(inflow, V));
        } else if (at.boundaryType(0) == SLIP && at.boundaryType(1) == SLIP) {
            rows.fix(U, 0);
            rows.fix(V, 0);
        } else if (axisOf(at, SLIP) >= 0) {
            slip(at, rows, axisOf(at, SLIP), law);
        } else {
            law.add(at, rows, U, U, 1);
            law.add(at, rows, V, V, 1);
        }
    }

    private static int axisOf(Vicinity at, int type) {
        return at.boundaryType(0) == type ? 0 : at.boundaryType(1) == type ? 1 : -1;
    }

    /** Adds a share of one component of the momentum equations (9) to an equation; the drivers are (19) and (20). */
    private void momentum(Vicinity at, Rows rows, int equation, int component, double share) {
        int wall = axisOf(at, SLIP);
        if (wall >= 0 && stagnates(at, 1 - wall)) {
            displacedMomentum(at, rows, equation, component, share, wall);
            return;
        }
        double alongX = 0;
        double alongY = 0;
        for (int axis = 0; axis < 2; axis++) {
            double speed = FlowTerms.speed(at, axis, 0, 0);
            DifferenceFormula upwind = DifferenceFormula.upwind(at, axis, speed, 2);
            double change = upwind.of(at, component, axis);
            rows.add(equation, share * speed * change);
            upwind.weigh(rows, equation, component, axis, share * speed);
            alongX += at.metric(axis, U, 0, 0) * change;
            alongY += at.metric(axis, V, 0, 0) * change;
            DifferenceFormula.secondOrder(at, axis)
                    .add(at, rows, equation, P, axis, 0, share * at.metric(axis, component, 0, 0));
        }
        boolean absolute = dominant && rows.purpose() == Purpose.INTERIOR;
        rows.weight(equation, U, 0, 0, share * (absolute && component == U ? Math.abs(alongX) : alongX));
        rows.weight(equation, V, 0, 0, share * (absolute && component == V ? Math.abs(alongY) : alongY));
    }

    /** Makes a component the mean of its neighbours. An outflow heeds those along it, so that the flow can spread. */
    private static void smoothness(Vicinity at, Rows rows, int equation, int component, double share) {
        for (int axis = 0; axis < 2; axis++) {
            double weight =
                    share * FlowTerms.product(at, axis, axis, 0, 0) * (at.boundaryType(axis) == OUTFLOW ? 1e-3 : 1);
            if (at.side(axis) >= 0) {
                DifferenceFormula.BACKWARD.add(at, rows, equation, component, axis, 0, weight);
            }
            if (at.side(axis) <= 0) {
                DifferenceFormula.FORWARD.add(at, rows, equation, component, axis, 0, -weight);
            }
        }
    }

    /** The pressure equation (9), and on the boundary its compact closure (11). The drivers keep only the Laplacian. */
    private static void pressure(Vicinity at, Rows rows) {
        FlowTerms.diffusion(at, rows, P);
        DifferenceFormula[] formulas = {DifferenceFormula.compact(at, 0), DifferenceFormula.compact(at, 1)};
        double[] gradient = new double[4];
        for (int field = U; field <= V; field++) {
            for (int axis = 0; axis < 2; axis++) {
                double change = formulas[axis].of(at, field, axis);
                gradient[2 * field] += at.metric(axis, 0, 0, 0) * change;
                gradient[2 * field + 1] += at.metric(axis, 1, 0, 0) * change;
            }
        }
        rows.add(P, -(gradient[0] * gradient[0] + 2 * gradient[1] * gradient[2] + gradient[3] * gradient[3]));
        for (int axis = 0; axis < 2; axis++) {
            for (int field = U; field <= V && rows.purpose() != Purpose.INTERIOR; field++) {
                double slope =
                        gradient[field] * at.metric(axis, 0, 0, 0) + gradient[2 + field] * at.metric(axis, 1, 0, 0);
                formulas[axis].weigh(rows, P, field, axis, -2 * slope);
            }
            if (at.side(axis) != 0) {
                pressureFlux(at, rows, axis);
            }
        }
    }

    /**
     * Normal momentum and continuity give the pressure's outward derivative from the velocity on the boundary alone (8):
     * it is u v′ − v u′, where the prime is the derivative along the boundary with the domain on the left.
     */
    private static void pressureFlux(Vicinity at, Rows rows, int normal) {
        int along = 1 - normal;
        double handedness = Math.signum(at.metric(normal, 0, 0, 0) * at.metric(along, 1, 0, 0)
                - at.metric(normal, 1, 0, 0) * at.metric(along, 0, 0, 0));
        double factor = -at.side(normal) * handedness / FlowTerms.volume(at, normal);
        DifferenceFormula formula = DifferenceFormula.secondOrder(at, along);
        double du = formula.of(at, U, along);
        double dv = formula.of(at, V, along);
        rows.add(P, factor * (at.value(U, 0, 0) * dv - at.value(V, 0, 0) * du));
        if (rows.purpose() != Purpose.INTERIOR) {
            rows.weight(P, U, 0, 0, factor * dv);
            rows.weight(P, V, 0, 0, -factor * du);
            formula.weigh(rows, P, V, along, factor * at.value(U, 0, 0));
            formula.weigh(rows, P, U, along, -factor * at.value(V, 0, 0));
        }
    }

    /** Tangency and tangential momentum (§3.3.3), each as the equation of the component that it bears on most. */
    private static void slip(Vicinity at, Rows rows, int normal, Law law) {
        double[] across = {at.metric(normal, U, 0, 0), at.metric(normal, V, 0, 0)};
        int tangency = Math.abs(across[U]) > Math.abs(across[V]) ? U : V;
        double sign = Math.signum(across[tangency]);
        rows.add(tangency, sign * FlowTerms.speed(at, normal, 0, 0));
        rows.weight(tangency, U, 0, 0, sign * across[U]);
        rows.weight(tangency, V, 0, 0, sign * across[V]);
        int equation = 1 - tangency;
        double[] tangent = new double[2];
        tangent[equation] = sign * across[tangency] / Math.hypot(across[U], across[V]);
        tangent[tangency] = -sign * across[equation] / Math.hypot(across[U], across[V]);
        for (int component = U; component <= V; component++) {
            law.add(at, rows, equation, component, tangent[component]);
        }
        rows.markCondition(U);
        rows.markCondition(V);
    }

    private static boolean stagnates(Vicinity at, int along) {
        if (at.side(along) != 0) {
            return false;
        }
        double before = FlowTerms.speed(at, along, along - 1, -along);
        double after = FlowTerms.speed(at, along, 1 - along, along);
        return before < 0 && after > 0 && Math.abs(FlowTerms.speed(at, along, 0, 0)) < STAGNANT * (after - before);
    }

    /**
     * The quasi-conservative form (12) in the cell between the wall and the next grid line: the sum over its faces of
     * the flow through each times the change of velocity toward it.
     */
    private static void displacedMomentum(
            Vicinity at, Rows rows, int equation, int component, double share, int normal) {
        int along = 1 - normal;
        int inward = -at.side(normal);
        int di = inward * along;
        int dj = inward * normal;
        DifferenceFormula across = DifferenceFormula.compact(at, normal);
        double approach = (FlowTerms.speed(at, normal, 0, 0) + FlowTerms.speed(at, normal, di, dj)) / 2;
        double slope = (at.metric(normal, component, 0, 0) + at.metric(normal, component, di, dj)) / 2;
        across.add(at, rows, equation, component, normal, 0, share * approach);
        across.add(at, rows, equation, P, normal, 0, share * slope);
        weighSpeed(at, rows, equation, normal, 0, 0, share * across.of(at, component, normal) / 2);
        weighSpeed(at, rows, equation, normal, di, dj, share * across.of(at, component, normal) / 2);
        for (int line = 0; line < 2; line++) {
            int i = line * di;
            int j = line * dj;
            DifferenceFormula.CENTRAL.add(
                    at, rows, equation, P, along, line * inward, share * at.metric(along, component, i, j) / 2);
            for (int side = -1; side <= 1; side += 2) {
                DifferenceFormula toward = side < 0 ? DifferenceFormula.BACKWARD : DifferenceFormula.FORWARD;
                int nextI = i + side * normal;
                int nextJ = j + side * along;
                double flow = (FlowTerms.speed(at, along, i, j) + FlowTerms.speed(at, along, nextI, nextJ)) / 2;
                toward.add(at, rows, equation, component, along, line * inward, share * flow / 4);
                double change = share * toward.of(at, component, along, line * inward) / 8;
                weighSpeed(at, rows, equation, along, i, j, change);
                weighSpeed(at, rows, equation, along, nextI, nextJ, change);
            }
        }
    }

    private static void weighSpeed(Vicinity at, Rows rows, int equation, int axis, int di, int dj, double factor) {
        rows.weight(equation, U, di, dj, factor * at.metric(axis, U, di, dj));
        rows.weight(equation, V, di, dj, factor * at.metric(axis, V, di, dj));
    }
}

package org.taugrid.internal.operator.stencil;

import java.util.Arrays;
import org.taugrid.internal.geometry.Condition;
import org.taugrid.internal.geometry.Evaluators;
import org.taugrid.internal.geometry.Geometry;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Slots;
import org.taugrid.internal.mesh.Closure;
import org.taugrid.internal.mesh.Closure.Crossing;
import org.taugrid.internal.mesh.Closure.Face;
import org.taugrid.internal.mesh.Run;
import org.taugrid.problem.Expression;

/**
 * Makes the equation of a point at the boundary out of a discretization that knows only interior points.
 *
 * <p>At a Neumann or Robin wall the site is mirrored, the weights are folded back, and the flux through the wall is
 * added: for a scheme in flux form that is the balance over the part of the cell in the domain. Beyond a Dirichlet cut
 * a neighbour's value is extrapolated by a parabola through the boundary value, which for the Laplacian is the
 * Shortley–Weller stencil. For one thread.
 */
final class BoundaryClosure {
    private final RunSite site;
    private final Geometry geometry;
    private final StencilCollector collector;
    private final Evaluators evaluators = new Evaluators();
    private final int dimension;
    private final int slots;
    private final double[] raw;
    private final double[] still;
    private final double[] actual;
    private final double[] parabola = new double[2];
    private double rightSide;
    private double fluxSlope;

    BoundaryClosure(RunSite site, StencilCollector collector, Geometry geometry) {
        this.geometry = geometry;
        this.site = site;
        this.collector = collector;
        dimension = site.dimension();
        slots = Slots.count(dimension);
        raw = new double[slots];
        still = new double[slots];
        actual = new double[slots];
    }

    /** Writes the weights of a run's one point to the start of {@code box}, and tells the operator the rest. */
    void close(StencilMatrix operator, Run run, Closure closure, double[] u, double scale, double[] box) {
        Lattice lattice = operator.grid().lattice();
        Arrays.fill(box, 0, slots, 0);
        rightSide = 0;
        int axes = 0;
        for (Face face : closure.faces()) {
            axes |= 1 << face.axis();
        }
        for (int orthant = 0; orthant < 1 << dimension; orthant++) {
            if ((orthant & ~axes) == 0 && closure.holds(orthant)) {
                site.mirror(axes, orthant);
                if (collector.isResidual()) {
                    surround(lattice, run, closure, axes, orthant, u, scale);
                }
                double share = 1.0 / (1 << Integer.bitCount(axes));
                rightSide += share * collector.ask(site, scale, raw, 0);
                for (int slot = 0; slot < slots; slot++) {
                    box[folded(slot, axes, orthant)] += share * raw[slot];
                }
                for (Face face : closure.faces()) {
                    if ((face.cell() & axes) == orthant) {
                        addFlux(operator, face, axes, u[run.start], scale, box);
                    }
                }
            }
        }
        site.mirror(0, 0);
        double before = Math.abs(box[Slots.CENTRE]);
        for (Crossing crossing : closure.crossings()) {
            double weight = box[crossing.slot()];
            box[crossing.slot()] = 0;
            rightSide -= weight * extrapolate(closure, crossing);
            box[Slots.CENTRE] += weight * parabola[1];
            box[Slots.opposite(crossing.slot())] += weight * parabola[0];
        }
        double after = Math.abs(box[Slots.CENTRE]);
        operator.close(run, rightSide, before > 0 && after > before ? before / after : 1);
    }

    /** Returns the slot that stands for another once the axes are folded onto an orthant. */
    private static int folded(int slot, int axes, int orthant) {
        return Slots.of(fold(slot, 0, axes, orthant), fold(slot, 1, axes, orthant), fold(slot, 2, axes, orthant));
    }

    private static int fold(int slot, int axis, int axes, int orthant) {
        int offset = Slots.offset(slot, axis);
        return (axes >> axis & 1) == 0 ? offset : Math.abs(offset) * Slots.side(orthant, axis);
    }

    /** Adds the flux through a face; convection across the wall takes its normal derivative from the same flux. */
    private void addFlux(StencilMatrix operator, Face face, int axes, double u, double scale, double[] box) {
        int normal = face.axis();
        double h = site.spacing(normal);
        double conductivity = site.diffusion(normal, normal);
        if (conductivity == 0) {
            return; // with no diffusion the condition says nothing
        }
        double beyond = weightBeyond(raw, face);
        double convected = 0;
        if (collector.isResidual()) {
            convected = beyond + conductivity / (h * h);
        } else if (site.isFlowing()) { // even along the wall, a scheme may add viscosity across it
            site.setStill(true);
            collector.ask(site, scale, still, 0);
            site.setStill(false);
            convected = beyond - weightBeyond(still, face);
        }
        double area = 1 / (h * (1 << (dimension - 1)));
        double factor = area * (1 - convected * h * h / conductivity);
        Lattice lattice = operator.grid().lattice();
        Condition condition = condition(lattice, face);
        rightSide += factor * (flux(lattice, face, condition, u, scale) - fluxSlope * u * nonlinearity(condition));
        box[Slots.CENTRE] -= factor * fluxSlope;
        if (fluxSlope != 0 || condition.value().dependsOnSolution()) {
            operator.anchor();
        }
        for (int along = 0; along < dimension && !collector.isResidual(); along++) {
            if ((axes >> along & 1) == 0 && convected != 0) {
                // The flux n·A grad u holds a tangential derivative too, which is no part of the normal one.
                double skew =
                        Slots.side(face.cell(), normal) * site.diffusion(normal, along, face.cell()) / conductivity;
                double weight = area * convected * h * h * skew / (2 * site.spacing(along));
                box[Slots.along(along, 1)] += weight;
                box[Slots.along(along, -1)] -= weight;
            }
        }
    }

    private Condition condition(Lattice lattice, Face face) {
        double[] position = lattice.nudged(site.position(), Face.along(face.axis(), face.cell(), dimension));
        return geometry.onWall(face.axis(), geometry.conditionAt(face.part(), position));
    }

    private static int nonlinearity(Condition condition) {
        return condition.value().dependsOnSolution() || condition.coefficient().dependsOnSolution() ? 1 : 0;
    }

    private double weightBeyond(double[] weights, Face face) {
        double sum = 0;
        for (int slot = 0; slot < slots; slot++) {
            sum += Slots.offset(slot, face.axis()) == -Slots.side(face.cell(), face.axis()) ? weights[slot] : 0;
        }
        return sum;
    }

    /** Returns g − c u at a face, at u = 0 if it is linear in u, and leaves its derivative in {@link #fluxSlope}. */
    private double flux(Lattice lattice, Face face, Condition condition, double u, double scale) {
        double g = data(lattice, face, condition.value(), u);
        double c = data(lattice, face, condition.coefficient(), u);
        if (nonlinearity(condition) == 0) {
            fluxSlope = -c;
            return g;
        }
        double next = u + StencilCollector.DIFFERENCE_STEP * scale;
        double ahead = data(lattice, face, condition.value(), next)
                - data(lattice, face, condition.coefficient(), next) * next;
        fluxSlope = (ahead - (g - c * u)) / (next - u);
        return g - c * u;
    }

    /** Evaluates boundary data at the point, from the face's side; if it is singular there, in the face's middle. */
    private double data(Lattice lattice, Face face, Expression expression, double u) {
        double[] position = site.position();
        int along = Face.along(face.axis(), face.cell(), dimension);
        if (Double.isFinite(evaluators.at(expression, position, u))) {
            position = lattice.nudged(position, along);
        } else {
            for (int a = 0; a < dimension; a++) {
                position[a] += Slots.offset(along, a) * site.spacing(a) / 4;
            }
        }
        double value = evaluators.at(expression, position, u);
        if (!Double.isFinite(value)) {
            throw Coefficient.noValue(expression, position, dimension, u);
        }
        return value;
    }

    /**
     * Expresses the value beyond a crossing: returns the part that boundary values give, and leaves the weights of the
     * opposite neighbour and of the point itself in {@link #parabola}.
     */
    private double extrapolate(Closure closure, Crossing crossing) {
        double ahead = crossing.fraction();
        int opposite = Slots.opposite(crossing.slot());
        if (!closure.reaches(opposite, dimension)) {
            parabola[0] = 0;
            parabola[1] = 1 - 1 / ahead;
            return crossing.hit().value(geometry) / ahead;
        }
        Crossing other = null;
        for (Crossing candidate : closure.crossings()) {
            other = candidate.slot() == opposite ? candidate : other;
        }
        double behind = other == null ? 1 : other.fraction();
        double weightBehind = (1 - ahead) / (behind * (ahead + behind));
        parabola[0] = other == null ? weightBehind : 0;
        parabola[1] = -(1 - ahead) * (1 + behind) / (ahead * behind);
        return crossing.hit().value(geometry) * (1 + behind) / (ahead * (ahead + behind))
                + (other == null ? 0 : weightBehind * other.hit().value(geometry));
    }

    /** Gives a residual the values that the closed equation implies beyond the boundary, to be linearized about. */
    private void surround(Lattice lattice, Run run, Closure closure, int axes, int orthant, double[] u, double scale) {
        for (int slot = 0; slot < slots; slot++) {
            actual[slot] = u[run.start + run.steps[slot]];
        }
        for (Crossing crossing : closure.crossings()) {
            double given = extrapolate(closure, crossing);
            actual[crossing.slot()] = given
                    + parabola[1] * u[run.start]
                    + parabola[0] * u[run.start + run.steps[Slots.opposite(crossing.slot())]];
        }
        for (int slot = 0; slot < slots; slot++) {
            collector.around[slot] = actual[folded(slot, axes, orthant)];
        }
        for (Face face : closure.faces()) {
            int normal = face.axis();
            double conductivity = site.diffusion(normal, normal);
            if ((face.cell() & axes) == orthant && conductivity != 0) {
                Condition condition = condition(lattice, face);
                double flux = flux(lattice, face, condition, u[run.start], scale)
                        + (1 - nonlinearity(condition)) * fluxSlope * u[run.start];
                double rise =
                        2 * site.spacing(normal) * flux / conductivity / (1 << (dimension - Integer.bitCount(axes)));
                for (int slot = 0; slot < slots; slot++) {
                    collector.around[slot] += Slots.offset(slot, normal) == -Slots.side(orthant, normal) ? rise : 0;
                }
            }
        }
    }
}

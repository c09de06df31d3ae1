package org.taugrid.internal.operator.stencil;

import static org.taugrid.internal.geometry.LeastSquares.add;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.geometry.Jumps;
import org.taugrid.internal.geometry.Vectors;
import org.taugrid.internal.index.Slots;
import org.taugrid.internal.mesh.Closure;
import org.taugrid.internal.mesh.FittedCell;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.Link;
import org.taugrid.internal.mesh.Run;

/**
 * Takes out of a fitted point's fluxes the errors that second derivatives of u cause, as far as the cells around each link show
 * them. That changes no order, but makes the error several times smaller and less erratic. Both ends of a link see the same cells,
 * so what leaves one still reaches the other.
 *
 * <p>On an open link the facets lie to one side of it (Johansen and Colella 1998). On one that crosses a jump, see {@link CellFluxes}.
 */
final class LinkCorrections {
    private final Grid grid;
    private final Run run;
    private final Closure closure;
    private final RunSite site;
    private final int dimension;
    private final int slots;
    private final Sums[] links;

    /** What the fitted cells around a link add up to. */
    private final class Sums {
        final double[] handedOver = new double[slots + 1];
        double bySource;
        double conductance;
        double plainConductance;
        int cellsWithJump;

        @Nullable
        ContactCorrection contact;

        /** By the other axis b, the flux that is missed for a unit of u_ab, and for one of u_bb that u_aa balances. */
        final double[][] missed = new double[2][dimension];
    }

    LinkCorrections(Grid grid, Run run, Closure closure, RunSite site) {
        this.grid = grid;
        this.run = run;
        this.closure = closure;
        this.site = site;
        dimension = grid.dimension();
        slots = Slots.count(dimension);
        links = new Sums[2 * dimension];
        Arrays.setAll(links, n -> new Sums());
    }

    /** Notes the flux that a cell gives for the link from the point, which is one of its corners, along an axis. */
    void note(FittedCell cell, CellFluxes fluxes, int own, int axis, double[] flux) {
        Sums sums = links[2 * axis + 1 - (own >> axis & 1)];
        Link.Kind kind = cell.link(own, axis).kind();
        if (kind == Link.Kind.JUMP && fluxes.hasJump()) {
            double[] gain = fluxes.handedOver(own, axis, isSquareOn(axis, 1 - (own >> axis & 1)));
            for (int corner = 0; corner < 1 << dimension; corner++) {
                sums.handedOver[FittedEquation.slot(own, corner)] += gain[corner];
            }
            sums.handedOver[slots] += gain[1 << dimension];
            sums.conductance += (flux[own ^ 1 << axis] - flux[own]) / 2;
            sums.plainConductance += fluxes.plainConductance(own, axis);
            sums.cellsWithJump++;
            if (cell.link(own, axis).isDivided()) {
                sums.contact = Objects.requireNonNullElseGet(sums.contact, () -> new ContactCorrection(dimension));
                sums.contact.note(cell, fluxes, own, axis, flux);
            }
        } else if (kind == Link.Kind.OPEN) {
            double[][] diffusion = fluxes.diffusion(own & ~(1 << axis), axis);
            double[] pull = Vectors.times(diffusion, cell.facet(own, axis));
            double[] middle = Jumps.between(cell.corner(own), cell.corner(own ^ 1 << axis), 0.5);
            double[] to = Vectors.minus(cell.facetCentre(own, axis), middle);
            double compliance = 1 / Math.max(1e-100, diffusion[axis][axis]);
            double source = fluxes.source(cell.link(own, axis).pieces().get(0).position());
            for (int b = 0; b < dimension; b++) {
                double ratio = Double.isNaN(source) ? 0 : diffusion[b][b] * compliance;
                sums.missed[0][b] += pull[axis] * to[b] + pull[b] * to[axis];
                double along = pull[axis] * to[axis];
                sums.missed[1][b] += pull[b] * to[b];
                for (int corner = 0; corner < 1 << dimension; corner++) {
                    double[] at = Vectors.minus(cell.corner(corner), middle);
                    double weight = (cell.group(own) >> corner & 1) * flux[corner];
                    sums.missed[0][b] -= weight * at[axis] * at[b];
                    sums.missed[1][b] -= weight * at[b] * at[b] / 2;
                }
                // All corners are as far along the link from its middle, so none shows u_aa. By the equation, that is
                // −(f + Σ A_bb u_bb) / A_aa.
                sums.missed[1][b] -= ratio * along;
                sums.bySource -= b == axis && !Double.isNaN(source) ? along * compliance * source : 0;
            }
        }
    }

    /** Returns whether the jump cuts all the edges parallel to a link in the cells around it. Only then do those show how σ bends in a good conductor. */
    private boolean isSquareOn(int axis, int side) {
        for (int n = 0; n < 1 << 2 * dimension; n++) {
            FittedCell cell = closure.fitted().get(n >> dimension);
            if ((n >> dimension >> axis & 1) == side
                    && (cell == null || cell.link(n % (1 << dimension), axis).kind() != Link.Kind.JUMP)) {
                return false;
            }
        }
        return true;
    }

    /** Returns what is to be added to the sum of the point's fluxes, as weights by slot and a constant. */
    double[] sum() {
        double[] sum = new double[slots + 1];
        for (int n = 0; n < links.length; n++) {
            Sums sums = links[n];
            if (sums.cellsWithJump == 1 << (dimension - 1)) {
                // Where the jump only clips a corner, the link conducts less than a whole one, and errs less too.
                add(sum, Math.max(0, Math.min(1, sums.conductance / sums.plainConductance)), sums.handedOver);
            }
            if (sums.contact != null) {
                sums.contact.removeFrom(sum);
            }
            int axis = n / 2;
            int ahead = Slots.along(axis, Slots.side(n, 0));
            for (int b = 0;
                    b < dimension
                            && closure.link(axis, Slots.side(n, 0)) != null
                            && joins(Slots.CENTRE, axis, Slots.side(n, 0));
                    b++) {
                if (b == axis) {
                    sum[slots] += sums.bySource;
                } else {
                    addMixed(sum, sums.missed[0][b] + missedInWholeCells(n, b), axis, Slots.side(n, 0), b);
                    addSecond(sum, sums.missed[1][b], ahead, b);
                }
            }
        }
        return sum;
    }

    private double missedInWholeCells(int link, int b) {
        int axis = link / 2;
        double sum = 0;
        for (int cell = 0; cell < 1 << dimension; cell++) {
            if ((cell >> axis & 1) == link % 2
                    && closure.holds(cell)
                    && closure.fitted().get(cell) == null) {
                double facet = Slots.side(link, 0)
                        * Math.scalb(grid.lattice().cellVolume() / site.spacing(axis), 1 - dimension);
                sum += site.diffusion(axis, axis, cell) * facet * Slots.side(cell, b) * site.spacing(b) / 4;
            }
        }
        return sum;
    }

    private static int moved(int slot, int axis, int by) {
        return Slots.of(
                Slots.offset(slot, 0) + (axis == 0 ? by : 0),
                Slots.offset(slot, 1) + (axis == 1 ? by : 0),
                Slots.offset(slot, 2) + (axis == 2 ? by : 0));
    }

    /** Returns whether the solution is smooth from the point in a slot to its neighbour on one side along an axis. */
    private boolean joins(int slot, int axis, int side) {
        int next = moved(slot, axis, side);
        int from = run.start + run.steps[slot];
        int to = run.start + run.steps[next];
        return (slot == Slots.CENTRE || from != run.start)
                && (next == Slots.CENTRE || to != run.start)
                && grid.kind(from).hasValue()
                && grid.kind(to).hasValue()
                && !grid.fit().isBroken(side > 0 ? from : to, axis);
    }

    /** Adds a multiple of u_ab, from the faces beside a link on which u is smooth. */
    private void addMixed(double[] sum, double factor, int axis, int side, int b) {
        int ahead = Slots.along(axis, side);
        int[] faces = IntStream.of(-1, 1)
                .filter(way ->
                        joins(Slots.CENTRE, b, way) && joins(ahead, b, way) && joins(Slots.along(b, way), axis, side))
                .toArray();
        for (int way : faces) {
            double weight = factor * side * way / (faces.length * site.spacing(axis) * site.spacing(b));
            sum[Slots.CENTRE] += weight;
            sum[ahead] -= weight;
            sum[Slots.along(b, way)] -= weight;
            sum[moved(ahead, b, way)] += weight;
        }
    }

    /** Adds a multiple of u_bb, from those ends of a link at which u is smooth both ways. */
    private void addSecond(double[] sum, double factor, int ahead, int b) {
        int[] ends = IntStream.of(Slots.CENTRE, ahead)
                .filter(end -> joins(end, b, -1) && joins(end, b, 1))
                .toArray();
        for (int end : ends) {
            double weight = factor / (ends.length * site.spacing(b) * site.spacing(b));
            sum[end] -= 2 * weight;
            sum[moved(end, b, -1)] += weight;
            sum[moved(end, b, 1)] += weight;
        }
    }
}

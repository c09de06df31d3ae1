package org.taugrid.internal.geometry;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Slots;

/** Finds, by bisection, where the link from a point of the domain to a neighbour in a cut meets the cut's edge. */
public final class CutFinder {
    /** A crossing this near to an end of its link is taken to lie on it. */
    private static final double SNAP = 1e-9;

    private final Lattice lattice;
    private final Geometry geometry;

    /**
     * Where a link from a point of the domain meets a cut.
     *
     * @param on the position on the cut's edge
     * @param beside a position as near to that as can be, on the domain's side
     */
    public record Hit(int cut, double fraction, boolean isDirichlet, double[] on, double[] beside, double[] inside) {
        /** Returns the Dirichlet value as seen from the domain's side, since formulas such as angle(x, y) jump there. */
        public double value(Geometry geometry) {
            Condition condition = geometry.conditionAt(Geometry.FIRST_CUT + cut, on);
            double exactly = geometry.valueAt(condition, on);
            double limit = geometry.valueAt(condition, beside);
            // The value on the edge itself is the sharper one, unless the formula jumps between the two.
            boolean continuous = !Double.isFinite(limit)
                    || Math.abs(exactly - limit) <= 1e-3 * Math.abs(geometry.valueAt(condition, inside) - limit);
            double value = continuous ? exactly : limit;
            if (!Double.isFinite(value)) {
                throw Evaluators.noValue(
                        condition.value(), on, geometry.domain().dimension());
            }
            return value;
        }

        /** Returns the size of the boundary data nearby. */
        double scale(Geometry geometry) {
            double inward = geometry.valueAt(geometry.conditionAt(Geometry.FIRST_CUT + cut, on), inside);
            return Math.max(Math.abs(value(geometry)), Double.isFinite(inward) ? Math.abs(inward) : 0);
        }
    }

    /** Returns whether Dirichlet hits on one point bring it different values, as from the two sides of a slit. */
    public static boolean disagree(List<Hit> hits, Geometry geometry) {
        DoubleSummaryStatistics values =
                hits.stream().mapToDouble(hit -> hit.value(geometry)).summaryStatistics();
        return values.getMax() > values.getMin()
                && values.getMax() - values.getMin()
                        > 1e-6
                                * hits.stream()
                                        .mapToDouble(hit -> hit.scale(geometry))
                                        .max()
                                        .orElse(0);
    }

    public CutFinder(Lattice lattice, Geometry geometry) {
        this.lattice = lattice;
        this.geometry = geometry;
    }

    /** Follows the link from {@code inside}, in the direction of a slot, to {@code outside}. */
    public Hit find(double[] inside, double[] outside, int slot, int ignoredCut) {
        double[] last = lattice.nudged(outside, Slots.opposite(slot));
        int cut = geometry.cutAt(last, ignoredCut);
        if (cut == Geometry.NO_CUT) {
            return hit(geometry.cutAt(outside, ignoredCut), 1, outside, last, inside);
        }
        double low = 0;
        double high = 1;
        double snap = snap(inside);
        boolean touches = geometry.cutAt(lattice.nudged(inside, slot), ignoredCut) != Geometry.NO_CUT;
        for (int step = 0; step < 52 && !touches; step++) {
            double middle = (low + high) / 2;
            int found = geometry.cutAt(along(inside, slot, middle), ignoredCut);
            if (found == Geometry.NO_CUT) {
                low = middle;
            } else {
                high = middle;
                cut = found;
            }
        }
        double[] edge = along(inside, slot, low);
        return low > 1 - snap ? hit(cut, 1, outside, edge, inside) : hit(cut, low < snap ? 0 : low, edge, edge, inside);
    }

    private double snap(double[] position) {
        double snap = SNAP;
        for (int a = 0; a < lattice.dimension(); a++) {
            snap = Math.max(snap, 8 * Math.ulp(position[a]) / lattice.spacing(a));
        }
        return snap;
    }

    public Hit hit(int cut, double fraction, double[] on, double[] beside, double[] inside) {
        boolean dirichlet = geometry.conditionAt(Geometry.FIRST_CUT + cut, on).isDirichlet();
        return new Hit(cut, fraction, dirichlet, on.clone(), beside.clone(), inside.clone());
    }

    private double[] along(double[] from, int slot, double fraction) {
        double[] position = from.clone();
        for (int a = 0; a < lattice.dimension(); a++) {
            position[a] = lattice.axis(a).wrap(from[a] + fraction * Slots.offset(slot, a) * lattice.spacing(a));
        }
        return position;
    }
}

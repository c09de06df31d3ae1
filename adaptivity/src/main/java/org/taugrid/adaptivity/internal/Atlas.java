package org.taugrid.adaptivity.internal;

import java.util.ArrayList;
import java.util.List;
import org.taugrid.internal.field.Sheet;
import org.taugrid.internal.grid.Lattice;
import org.taugrid.internal.grid.Region;

/** All the readings of one frame: those measured, and those that lie beyond the finest grids. */
final class Atlas {
    /** Rates that fall by this share of a smooth solution's decay are taken to go on falling as that does. */
    private static final double REGULAR = 0.4;

    /** Exploring may cover this many times the points of the next step, since the search for λ overshoots. */
    private static final double ROOM = 4;

    private final Lattice start;
    private final Gauge gauge;
    private final Scout scout;
    private final List<Reading> readings = new ArrayList<>();
    private final List<Reading> hints = new ArrayList<>();
    private double pointsExplored;

    Atlas(Lattice start, Gauge gauge, Scout scout) {
        this.start = start;
        this.gauge = gauge;
        this.scout = scout;
    }

    void add(Reading reading) {
        readings.add(reading);
    }

    /** Adds readings that come from elsewhere than this frame's τ, and are never followed further. */
    void addHints(List<Reading> more) {
        hints.addAll(more);
    }

    /** Returns the readings, having looked beyond the finest grids for a step of about so many points. */
    List<Reading> explored(double lambda, double points) {
        for (int n = 0; n < readings.size(); n++) {
            explore(readings.get(n), lambda, ROOM * points);
        }
        return readings;
    }

    /** Returns what beats λ. */
    Marks marks(Workshop workshop, double lambda, double points) {
        explored(lambda, points);
        Marks marks = workshop.marks(start);
        readings.forEach(reading -> reading.mark(lambda, gauge.decay(), false, marks));
        hints.forEach(reading -> reading.mark(lambda, gauge.decay(), true, marks));
        return marks;
    }

    /**
     * Adds readings over the blocks whose children may beat λ too, up to some points in all. Toward a
     * singularity rates fall slowly from level to level, so there a step adds several.
     */
    private void explore(Reading from, double lambda, double most) {
        Region promising = from.where(block ->
                        from.worth(block) > lambda * Math.max(1, Math.min(gauge.decay(), from.decay(block))))
                .minus(from.explored(from.thin == 0 ? start.allAxes() : from.thin));
        for (int axes = 1; axes <= start.allAxes() && !promising.isEmpty(); axes++) {
            int along = axes;
            double decay = gauge.decay(axes);
            Region alike = from.where(block -> from.worth(block) > lambda && from.axes(block) == along)
                    .intersection(promising)
                    .minus(from.explored(axes));
            double points = Math.scalb((double) alike.size(), 2 * start.dimension() + Integer.bitCount(axes));
            if (pointsExplored + points > most) {
                continue;
            }
            pointsExplored += points;
            from.setExplored(alike, axes);
            Sheet sheet = from.sheet;
            Region slow = sheet == null || alike.isEmpty()
                    ? Region.EMPTY
                    : from.where(block -> from.worth(block) > lambda && !(from.decay(block) > REGULAR * decay))
                            .intersection(alike);
            if (sheet != null && !slow.isEmpty()) {
                readings.add(scout.visit(from, sheet, slow, axes));
            }
            if (!alike.equals(slow)) {
                readings.add(from.forecast(alike.minus(slow), axes, decay));
            }
        }
    }
}

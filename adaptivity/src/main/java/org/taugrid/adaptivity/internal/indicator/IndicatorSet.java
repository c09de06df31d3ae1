package org.taugrid.adaptivity.internal.indicator;

import java.util.ArrayList;
import java.util.List;
import org.taugrid.adaptivity.internal.mesh.Tags;
import org.taugrid.internal.field.LevelField;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Region;

/** All the indicators of one frame: those measured, and those that lie beyond the finest grids. */
public final class IndicatorSet {
    /** Rates that fall by this share of a smooth solution's decay are taken to go on falling as that does. */
    private static final double REGULAR = 0.4;

    /** Exploring may cover this many times the points of the next step, since the search for λ overshoots. */
    private static final double ROOM = 4;

    private final Lattice start;
    private final ErrorIndicator indicator;
    private final LookAhead lookAhead;
    private final List<BlockIndicators> measurements = new ArrayList<>();
    private final List<BlockIndicators> hints = new ArrayList<>();
    private double pointsExplored;

    public IndicatorSet(Lattice start, ErrorIndicator indicator, LookAhead lookAhead) {
        this.start = start;
        this.indicator = indicator;
        this.lookAhead = lookAhead;
    }

    public void add(BlockIndicators indicators) {
        measurements.add(indicators);
    }

    /** Adds indicators that come from elsewhere than this frame's τ, and are never followed further. */
    public void addHints(List<BlockIndicators> more) {
        hints.addAll(more);
    }

    /** Returns the indicators, having looked beyond the finest grids for a step of about so many points. */
    public List<BlockIndicators> explored(double lambda, double points) {
        for (int n = 0; n < measurements.size(); n++) {
            explore(measurements.get(n), lambda, ROOM * points);
        }
        return measurements;
    }

    /** Returns what beats λ. */
    public Tags tags(int margin, double lambda, double points) {
        explored(lambda, points);
        Tags tags = new Tags(start, margin);
        measurements.forEach(indicators -> indicators.mark(lambda, indicator.decay(), false, tags));
        hints.forEach(indicators -> indicators.mark(lambda, indicator.decay(), true, tags));
        return tags;
    }

    /**
     * Adds indicators over the blocks whose children may beat λ too, up to some points in all. Toward a
     * singularity rates fall slowly from level to level, so there a step adds several.
     */
    private void explore(BlockIndicators from, double lambda, double most) {
        Region promising = from.where(block ->
                        from.worth(block) > lambda * Math.max(1, Math.min(indicator.decay(), from.decay(block))))
                .minus(from.explored(from.thin == 0 ? start.allAxes() : from.thin));
        for (int axes = 1; axes <= start.allAxes() && !promising.isEmpty(); axes++) {
            int along = axes;
            double decay = indicator.decay(axes);
            Region alike = from.where(block -> from.worth(block) > lambda && from.axes(block) == along)
                    .intersection(promising)
                    .minus(from.explored(axes));
            double points = Math.scalb((double) alike.size(), 2 * start.dimension() + Integer.bitCount(axes));
            if (pointsExplored + points > most) {
                continue;
            }
            pointsExplored += points;
            from.setExplored(alike, axes);
            LevelField values = from.values;
            Region slow = values == null || alike.isEmpty()
                    ? Region.EMPTY
                    : from.where(block -> from.worth(block) > lambda && !(from.decay(block) > REGULAR * decay))
                            .intersection(alike);
            if (values != null && !slow.isEmpty()) {
                measurements.add(lookAhead.visit(from, values, slow, axes));
            }
            if (!alike.equals(slow)) {
                measurements.add(from.forecast(alike.minus(slow), axes, decay));
            }
        }
    }
}

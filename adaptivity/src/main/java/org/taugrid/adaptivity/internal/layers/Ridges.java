package org.taugrid.adaptivity.internal.layers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.taugrid.internal.index.Frame;
import org.taugrid.internal.index.OwnedBox;

/**
 * Finds thin layers as ridges in the exchange rates, and cuts them into nearly straight pieces (Guide §9.4). The blocks
 * that want refining are weighted by the points that square cells would spend on them, so the finest count most, and each
 * finer level sharpens the direction.
 */
public final class Ridges {
    /** A ridge is at least this many times longer than it is thick. */
    private static final double SLENDER = 15;

    /** The largest angle between a layer and its piece. The error along a piece goes with its fourth power. */
    private static final double BEND = 0.08;

    /** The largest angle between a ridge and its chord at which a parabola still follows it. */
    private static final double ARC = 0.5;

    /** A ridge is taken this share of its length past its last spots, to meet the next. */
    private static final double SLACK = 0.02;

    private static final int BINS = 8;

    private final double leastCost;
    private final List<Ridge> found = new ArrayList<>();

    /** A block's middle, its length, its finest mesh size, and the points that square cells of that size would take. */
    public record Spot(double x, double y, double length, double spacing, double cost) {}

    /** A piece of a layer, along the first axis of a frame. */
    record Ridge(Frame frame, double halfLength, double bend, double thickness, double cost) {}

    private Ridges(double leastCost) {
        this.leastCost = leastCost;
    }

    /** Returns the pieces on which square cells would spend more than some points. */
    static List<Ridge> among(List<Spot> spots, double leastCost) {
        Ridges ridges = new Ridges(leastCost);
        ridges.search(spots);
        return ridges.found;
    }

    /** If the spots make one ridge, cuts it into equal pieces that are just straight enough; otherwise halves them. */
    private void search(List<Spot> spots) {
        if (spots.size() < BINS || cost(spots) < leastCost) {
            return;
        }
        List<Spot> crest = finest(spots);
        Parabola curve = Parabola.through(crest);
        for (int round = 0; round < 3; round++) {
            Parabola last = curve;
            crest = crest.stream()
                    .filter(spot -> Math.abs(last.distance(spot)) <= 3 * last.thickness())
                    .toList();
            curve = Parabola.through(crest);
        }
        double[] ends = curve.ends(crest);
        double length = ends[1] - ends[0];
        if (length > SLENDER * curve.thickness() && curve.bend(length) <= ARC && isUnbroken(crest, curve, ends)) {
            int before = found.size();
            int pieces = (int) Math.max(1, Math.ceil(curve.clearBend(length) / BEND));
            for (int n = 0; n < pieces; n++) {
                double piece = (1 + 2 * SLACK) * length / pieces;
                double from = ends[0] - SLACK * length + n * piece;
                found.add(new Ridge(
                        curve.chord(from, from + piece),
                        curve.chordLength(from, from + piece) / 2,
                        curve.bend(piece),
                        curve.thickness(),
                        cost(crest) / pieces));
            }
            List<OwnedBox> taken = found.subList(before, found.size()).stream()
                    .map(ridge -> new OwnedBox(ridge.frame, 1.2 * ridge.halfLength, length / 4, 0))
                    .toList();
            List<Spot> rest = spots.stream()
                    .filter(spot ->
                            taken.stream().noneMatch(region -> region.contains(new double[] {spot.x, spot.y, 0})))
                    .toList();
            if (rest.size() < spots.size()) {
                search(rest);
            }
            return;
        }
        Parabola whole = Parabola.through(spots);
        double[] range = whole.ends(spots);
        Map<Boolean, List<Spot>> halves = spots.stream()
                .collect(Collectors.partitioningBy(spot -> whole.along(spot) < (range[0] + range[1]) / 2));
        if (halves.values().stream().noneMatch(List::isEmpty)) {
            halves.values().forEach(this::search);
        }
    }

    private static double cost(List<Spot> spots) {
        return spots.stream().mapToDouble(Spot::cost).sum();
    }

    /** Drops the spots much coarser than those that bear half the cost: they are the flanks, or the background. */
    private static List<Spot> finest(List<Spot> spots) {
        List<Spot> sorted =
                spots.stream().sorted(Comparator.comparingDouble(Spot::spacing)).toList();
        double left = cost(spots) / 2;
        int median = 0;
        while (median < sorted.size() - 1 && left > sorted.get(median).cost) {
            left -= sorted.get(median++).cost;
        }
        double coarsest = 2.5 * sorted.get(median).spacing;
        return sorted.stream().filter(spot -> spot.spacing <= coarsest).toList();
    }

    /** Separate peaks may lie in a line too. */
    private static boolean isUnbroken(List<Spot> crest, Parabola curve, double[] ends) {
        double[] costs = new double[BINS];
        for (Spot spot : crest) {
            costs[(int) Math.min(BINS - 1, BINS * (curve.along(spot) - ends[0]) / (ends[1] - ends[0]))] += spot.cost;
        }
        return Arrays.stream(costs).min().orElse(0) > 0;
    }
}

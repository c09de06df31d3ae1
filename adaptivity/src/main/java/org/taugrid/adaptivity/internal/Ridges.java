package org.taugrid.adaptivity.internal;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.taugrid.internal.grid.Frame;
import org.taugrid.internal.grid.Territory;

/**
 * Finds thin layers as ridges in the exchange rates, and cuts them into nearly straight pieces (Guide §9.4). The blocks
 * that want refining are weighted by the points that square cells would spend on them, so the finest count most, and each
 * finer level sharpens the direction.
 */
final class Ridges {
    /** A piece is at least this many times longer than the ridge is thick. */
    private static final double SLENDER = 40;

    /** The largest angle between a layer and its piece. The error along a piece goes with its fourth power. */
    private static final double BEND = Double.parseDouble(System.getProperty("bend", "0.12"));

    private static final int BINS = 8;

    private final double leastCost;
    private final List<Ridge> found = new ArrayList<>();

    /** A block's middle, its length, its finest mesh size, and the points that square cells of that size would take. */
    record Spot(double x, double y, double length, double spacing, double cost) {}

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

    /** Takes the spots as one piece if they make one, and otherwise halves them. */
    private void search(List<Spot> spots) {
        if (spots.size() < BINS || cost(spots) < leastCost) {
            return;
        }
        List<Spot> crest = finest(spots);
        Parabola curve = Parabola.through(crest);
        for (int round = 0; round < 3; round++) {
            Parabola last = curve;
            crest = crest.stream().filter(spot -> Math.abs(last.distance(spot)) <= 3 * last.thickness()).toList();
            curve = Parabola.through(crest);
        }
        double[] ends = curve.ends(crest);
        double length = ends[1] - ends[0];
        if (length > SLENDER * curve.thickness() && curve.bend(length) <= BEND && isUnbroken(crest, curve, ends)) {
            found.add(new Ridge(curve.chord(ends[0], ends[1]), length / 2, curve.bend(length), curve.thickness(), cost(crest)));
            Territory taken = new Territory(found.get(found.size() - 1).frame, length / 2, length / 4, 0);
            List<Spot> rest = spots.stream().filter(spot -> !taken.contains(new double[] {spot.x, spot.y, 0})).toList();
            if (rest.size() < spots.size()) {
                search(rest);
            }
            return;
        }
        Parabola whole = Parabola.through(spots);
        Parabola cutter = length > SLENDER * curve.thickness() && cost(crest) > 0.5 * cost(spots) ? curve : whole;
        double[] range = cutter == curve ? ends : whole.ends(spots);
        // A smooth arc is cut into equal pieces that are each just straight enough.
        double pieces = cutter == curve ? Math.max(2, Math.ceil(curve.bend(length) / (0.9 * BEND))) : 2;
        double cut = range[0] + (range[1] - range[0]) * Math.floor(pieces / 2) / pieces;
        Map<Boolean, List<Spot>> halves = spots.stream().collect(Collectors.partitioningBy(spot -> cutter.along(spot) < cut));
        if (halves.values().stream().noneMatch(List::isEmpty)) {
            halves.values().forEach(this::search);
        }
    }

    private static double cost(List<Spot> spots) {
        return spots.stream().mapToDouble(Spot::cost).sum();
    }

    /** Drops the spots much coarser than those that bear half the cost: they are the flanks, or the background. */
    private static List<Spot> finest(List<Spot> spots) {
        List<Spot> sorted = spots.stream().sorted(Comparator.comparingDouble(Spot::spacing)).toList();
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
        BitSet filled = new BitSet();
        for (Spot spot : crest) {
            filled.set((int) Math.min(BINS - 1, BINS * (curve.along(spot) - ends[0]) / (ends[1] - ends[0])));
        }
        return filled.cardinality() == BINS;
    }
}

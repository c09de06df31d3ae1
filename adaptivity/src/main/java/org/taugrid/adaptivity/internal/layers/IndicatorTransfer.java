package org.taugrid.adaptivity.internal.layers;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.taugrid.adaptivity.internal.indicator.BlockIndicators;
import org.taugrid.adaptivity.internal.mesh.RotatedPatch;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Layout;
import org.taugrid.internal.index.OwnedBox;
import org.taugrid.internal.index.Region;
import org.taugrid.internal.index.Span;

/** Carries what is known of a layer into the frame of a new strip, which has no τ of its own yet. */
public final class IndicatorTransfer {
    private IndicatorTransfer() {}

    /** Returns indicators that ask, across a strip, for what some indicators in other frames ask along their worst axis. */
    public static List<BlockIndicators> to(RotatedPatch strip, List<BlockIndicators> known, double least) {
        OwnedBox reach = strip.ownedBox().grown(strip.ownedBox().margin());
        Map<Integer, Map<Span, Double>> byLevel = new TreeMap<>();
        for (BlockIndicators indicators : known) {
            double spacing = Math.min(indicators.lattice.spacing(0), indicators.lattice.spacing(1));
            int level = (int) Math.round(Math.log(strip.lattice().spacing(1) / spacing) / Math.log(2));
            Lattice from = indicators.blocks.lattice();
            indicators.forEach((block, i, j, k) -> {
                if (level >= 0
                        && indicators.highest(block) > least
                        && reach.contains(from.frame().toWorld(from.cellCentre(i, j, k)))) {
                    Map<Span, Double> rates = byLevel.computeIfAbsent(level, unused -> new TreeMap<>());
                    cover(blockLattice(strip, level), from, i, j)
                            .forEach((s, t, z) ->
                                    rates.merge(new Span(s, s + 1, t, 0), indicators.highest(block), Math::max));
                }
            });
        }
        List<BlockIndicators> measurements = new ArrayList<>();
        byLevel.forEach((level, rates) -> {
            Layout blocks = new Layout(blockLattice(strip, level), Region.of(new ArrayList<>(rates.keySet())));
            double[] across =
                    rates.values().stream().mapToDouble(Double::doubleValue).toArray();
            measurements.add(new BlockIndicators(
                    blocks.lattice().refined(2), blocks, new double[][] {new double[across.length], across}, 2, null));
        });
        return measurements;
    }

    private static Lattice blockLattice(RotatedPatch strip, int level) {
        return strip.lattice().refined(level, 2).refined(-2);
    }

    /** Returns the cells that a cell in another frame crosses along its length. */
    private static Region cover(Lattice lattice, Lattice from, long i, long j) {
        double[] centre = from.cellCentre(i, j, 0);
        int lengthwise = from.spacing(0) >= from.spacing(1) ? 0 : 1;
        long[][] ends = new long[2][];
        for (int end = 0; end < 2; end++) {
            double[] position = centre.clone();
            position[lengthwise] += (end - 0.5) * (from.spacing(lengthwise) - from.spacing(1 - lengthwise));
            ends[end] = lattice.cellAt(lattice.frame().toLocal(from.frame().toWorld(position)));
        }
        long[] low = {Math.min(ends[0][0], ends[1][0]), Math.min(ends[0][1], ends[1][1]), 0};
        return Region.between(low, new long[] {Math.max(ends[0][0], ends[1][0]), Math.max(ends[0][1], ends[1][1]), 0});
    }
}

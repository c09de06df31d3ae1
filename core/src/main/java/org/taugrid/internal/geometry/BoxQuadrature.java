package org.taugrid.internal.geometry;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.DoubleStream;
import org.taugrid.internal.index.Lattice;

/**
 * Integrates over a box, or a face of one, in which the integrand may jump. It integrates along one axis after another, by
 * Gauss's rule between the places where jumps meet the edges of what is left (Saye 2015), which is exact for flat jumps however
 * close together. A box in which that fails is halved. For one thread.
 */
public final class BoxQuadrature {
    private static final double GAUSS = 0.5 / Math.sqrt(3);

    /** A jump whose second difference across a box is this share of the box is too curved for the rule, which errs by its square. */
    private static final double BENT = 0.05;

    /** Boxes that one integral in a plane may halve; the surface of a ball needs ten times as many. */
    private static final int PATIENCE = 200;

    private final Jumps jumps;
    private int patience;

    public BoxQuadrature(Jumps jumps) {
        this.jumps = jumps;
    }

    /** Visits the points and weights of a rule for a cell. Jumps along its sides cost nothing. */
    public void forEachInCell(Lattice lattice, long[] cell, ObjDoubleConsumer<double[]> visitor) {
        double[] from = lattice.position(cell[0], cell[1], cell[2]);
        double[] to = lattice.position(cell[0] + 1, cell[1] + 1, cell[2] + 1);
        boolean rough = jumps.mayJump(
                lattice.shifted(cell[0], cell[1], cell[2], 1),
                lattice.shifted(cell[0] + 1, cell[1] + 1, cell[2] + 1, -1));
        if (rough) {
            forEach(from, to, visitor);
        } else {
            nest(from, to, List.of(0, 1, 2).subList(0, lattice.dimension()), false, 1, visitor);
        }
    }

    /** Does the same for any box. */
    public void forEach(double[] from, double[] to, ObjDoubleConsumer<double[]> visitor) {
        patience = PATIENCE * (from[0] < to[0] && from[1] < to[1] && from[2] < to[2] ? 10 : 1);
        Deque<double[][]> boxes = new ArrayDeque<>();
        boxes.add(new double[][] {from, to});
        while (!boxes.isEmpty()) {
            double[][] box = boxes.remove();
            if (!integrate(box[0], box[1], visitor)) {
                boxes.addAll(Jumps.halves(box[0], box[1]));
            }
        }
    }

    private boolean integrate(double[] from, double[] to, ObjDoubleConsumer<double[]> visitor) {
        List<Integer> axes = new ArrayList<>();
        for (int a = 0; a < 3; a++) {
            if (from[a] < to[a]) {
                axes.add(a);
            }
        }
        boolean rough = jumps.mayJump(from, to);
        if (rough && axes.size() > 1) {
            int[] counts = new int[3];
            axes.forEach(axis -> counts[axis] = breaks(from, to, axis).length - 2);
            // The innermost axis is the one that crosses the jumps most.
            axes.sort(Comparator.comparingInt(axis -> counts[axis]));
            int most = counts[axes.get(axes.size() - 1)];
            rough = most > 0;
            if ((rough ? isBent(from, to, axes.get(axes.size() - 1)) : jumps.find(from, to) != null)
                    && patience-- > 0) {
                return false;
            }
        }
        nest(from, to, axes, rough, 1, visitor);
        return true;
    }

    /** Returns whether a jump crosses one edge and comes back to it, or has a bulge, as a small disc does. */
    private boolean isBent(double[] from, double[] to, int inner) {
        // In space, the planes by the two faces are tried as well as the middle one.
        for (int plane = 0; plane < 9; plane++) {
            int outer = plane % 3;
            int third = 3 - inner - outer;
            if (outer == inner || from[outer] == to[outer] || (plane >= 3 && from[third] == to[third])) {
                continue;
            }
            double[] start = Jumps.between(from, to, plane < 3 ? 0.5 : plane < 6 ? 1e-7 : 1 - 1e-7);
            double[] end = start.clone();
            start[outer] = from[outer];
            start[inner] = from[inner];
            end[outer] = to[outer];
            end[inner] = to[inner];
            double[] ends = breaks(start, end, outer);
            for (int n = 1; n < ends.length; n++) {
                double[][] heights = new double[3][];
                for (int line = 0; line < 3; line++) {
                    // Two of the lines lie right by the ends, where a speck may reach just over an edge.
                    double share = (ends[n - 1] + ends[n]) / 2 + (line - 1) * ((ends[n] - ends[n - 1]) / 2 - 1e-7);
                    start[outer] = end[outer] = from[outer] + share * (to[outer] - from[outer]);
                    heights[line] = jumps.along(start, end);
                }
                if (ends[n] - ends[n - 1] > 1e-6 && bulges(heights)) {
                    return true;
                }
            }
        }
        return false;
    }

    private static boolean bulges(double[][] heights) {
        boolean bent = heights[0].length != heights[1].length || heights[1].length != heights[2].length;
        for (int n = 0; n < heights[1].length && !bent; n++) {
            bent = Math.abs(heights[0][n] - 2 * heights[1][n] + heights[2][n]) > BENT;
        }
        return bent;
    }

    /** Returns 0, the shares of the way along an axis at which jumps cross a box's edges, and 1. */
    private double[] breaks(double[] from, double[] to, int axis) {
        int fixed = 1 << axis;
        for (int a = 0; a < 3; a++) {
            fixed |= from[a] == to[a] ? 1 << a : 0;
        }
        DoubleStream.Builder all = DoubleStream.builder().add(0).add(1);
        for (int corner = 0; corner < 8; corner++) {
            if ((corner & fixed) == 0) {
                Arrays.stream(jumps.along(Jumps.corner(from, to, corner), Jumps.corner(from, to, corner | 1 << axis)))
                        .forEach(all);
            }
        }
        double[] sorted = all.build().toArray();
        Arrays.sort(sorted);
        return sorted;
    }

    private void nest(
            double[] from,
            double[] to,
            List<Integer> axes,
            boolean rough,
            double weight,
            ObjDoubleConsumer<double[]> visitor) {
        if (axes.isEmpty()) {
            visitor.accept(from, weight);
            return;
        }
        int axis = axes.get(0);
        double length = to[axis] - from[axis];
        double[] ends = rough ? breaks(from, to, axis) : new double[] {0, 1};
        for (int n = 1; n < ends.length; n++) {
            double share = ends[n] - ends[n - 1];
            for (int side = -1; side <= 1 && share > 0; side += 2) {
                double[] low = from.clone();
                double[] high = to.clone();
                low[axis] = high[axis] = from[axis] + (ends[n - 1] + (0.5 + side * GAUSS) * share) * length;
                nest(low, high, axes.subList(1, axes.size()), rough, weight * share * length / 2, visitor);
            }
        }
    }
}

package org.taugrid.cli.internal.report;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.taugrid.solution.Leaves;

/** Cuts a grid in space with up to eight planes at once. A slice's corners lie on the edges of the grid's cells. */
final class Slices {
    private Slices() {}

    /** The plane on which one coordinate has a given value. */
    record Plane(int axis, double position) {}

    /** Returns a sheet for each plane. */
    static List<Drawing> cut(Leaves grid, List<Plane> planes, int stride, Samples samples) {
        byte[] sides = sides(grid, planes);
        List<Slice> slices = new ArrayList<>();
        for (int n = 0; n < planes.size(); n++) {
            slices.add(new Slice(planes.get(n), sides, 1 << n, stride));
        }
        grid.forEachCell(corners -> {
            int crossed = 0;
            for (int corner : corners) {
                crossed |= (sides[corner] ^ sides[corners[0]]) & 0xff;
            }
            for (; crossed != 0; crossed &= crossed - 1) {
                slices.get(Integer.numberOfTrailingZeros(crossed)).cut(corners);
            }
        });
        BitSet chosen = new BitSet();
        for (Slice slice : slices) {
            slice.finish(chosen);
        }
        double[][] columns = samples.take(grid, chosen);
        Samples.Rows rows = new Samples.Rows(chosen);
        return slices.stream().map(s -> s.sheet(grid.level(), columns, rows)).toList();
    }

    /** Returns for each corner a bit for each plane, set where the corner lies beyond it. */
    private static byte[] sides(Leaves grid, List<Plane> planes) {
        byte[] sides = new byte[Math.toIntExact(grid.pointCount())];
        int[] axes = planes.stream().mapToInt(Plane::axis).toArray();
        double[] positions = planes.stream().mapToDouble(Plane::position).toArray();
        int[] point = {0};
        grid.forEachPoint((x, y, z, fields) -> {
            int bits = 0;
            for (int n = 0; n < axes.length; n++) {
                bits |= (axes[n] == 0 ? x : axes[n] == 1 ? y : z) > positions[n] ? 1 << n : 0;
            }
            sides[point[0]++] = (byte) bits;
        });
        return sides;
    }

    private static final class Slice {
        private final Plane plane;
        private final byte[] sides;
        private final int bit;
        private final Blocks joiner;
        private final Map<Edge, Integer> numbers = new HashMap<>();
        private final List<Edge> edges = new ArrayList<>();
        private final List<Edge> kept = new ArrayList<>();
        private int[] blocks = {};

        /** An edge that the plane crosses, from the corner on or before it to the one beyond. */
        private record Edge(int near, int far) {}

        Slice(Plane plane, byte[] sides, int bit, int stride) {
            this.plane = plane;
            this.sides = sides;
            this.bit = bit;
            joiner = new Blocks(stride);
        }

        void cut(int[] corners) {
            // Each crossed edge as the mask of its two positions in the cell, and its number.
            int[] ends = new int[12];
            int[] crossings = new int[12];
            int count = 0;
            for (int along = 1; along < 8; along <<= 1) {
                for (int low = 0; low < 8; low++) {
                    if ((low & along) == 0 && ((sides[corners[low]] ^ sides[corners[low | along]]) & bit) != 0) {
                        ends[count] = 1 << low | 1 << (low | along);
                        crossings[count++] = number(corners[low], corners[low | along]);
                    }
                }
            }
            if (count == 4 && (ends[0] | ends[1] | ends[2] | ends[3]) == 0xff) {
                joiner.visit(crossings);
                return;
            }
            // An oblique cut is a convex polygon, drawn as a fan of triangles from one corner to its sides.
            for (int a = 1; a < count; a++) {
                for (int b = a + 1; b < count; b++) {
                    if (shareFace(ends[a] | ends[b])) {
                        joiner.visit(new int[] {crossings[0], crossings[a], crossings[b], crossings[b]});
                    }
                }
            }
        }

        private static boolean shareFace(int positions) {
            for (int face : new int[] {0x0f, 0x33, 0x55}) {
                if ((positions & face) == 0 || (positions & face) == positions) {
                    return true;
                }
            }
            return false;
        }

        private int number(int one, int other) {
            Edge edge = (sides[one] & bit) == 0 ? new Edge(one, other) : new Edge(other, one);
            return numbers.computeIfAbsent(edge, fresh -> {
                edges.add(fresh);
                return edges.size() - 1;
            });
        }

        /** Adds the corners of the grid that this slice needs. */
        void finish(BitSet chosen) {
            blocks = joiner.finish();
            Drawing.renumber(blocks).stream().forEach(n -> kept.add(edges.get(n)));
            for (Edge edge : kept) {
                chosen.set(edge.near);
                chosen.set(edge.far);
            }
        }

        Drawing sheet(int level, double[][] corners, Samples.Rows rows) {
            double[][] columns = new double[corners.length][kept.size()];
            double[] across = corners[plane.axis];
            for (int n = 0; n < kept.size(); n++) {
                int near = rows.of(kept.get(n).near);
                int far = rows.of(kept.get(n).far);
                double t = (plane.position - across[near]) / (across[far] - across[near]);
                for (int c = 0; c < columns.length; c++) {
                    columns[c][n] = corners[c][near] + t * (corners[c][far] - corners[c][near]);
                }
            }
            return new Drawing(level, Drawing.without(plane.axis, columns), blocks);
        }
    }
}

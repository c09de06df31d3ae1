package org.taugrid.internal.field;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.taugrid.internal.geometry.Geometry;
import org.taugrid.internal.index.Layout;
import org.taugrid.internal.index.Region;
import org.taugrid.internal.index.Slots;

/**
 * The parts of cut cells that lie in the domain, for drawing. A cell is split into d! simplices along its diagonal
 * (Kuhn's triangulation), and each is clipped where its edges meet the cut. Wherever those points lie on their edges,
 * no piece can turn inside out, as a cell does whose corners are moved onto the cut.
 */
final class CutCells {
    /** The edge is found to a millionth of a cell. */
    private static final int BISECTIONS = 20;

    /** A crossing this near to a corner is the corner, so that no piece has a volume that rounding could upset. */
    private static final double SNAP = 1e-4;

    /** The corners of each simplex, in positive order. */
    private static final int[][] TRIANGLES = {{0, 1, 3}, {0, 3, 2}};

    private static final int[][] TETRAHEDRA = {
        {0, 1, 3, 7}, {0, 3, 2, 7}, {0, 2, 6, 7}, {0, 6, 4, 7}, {0, 4, 5, 7}, {0, 5, 1, 7}
    };

    /** The points on the cut, numbered after the grid's corners. */
    final List<Vertex> vertices = new ArrayList<>();

    /** Each piece as a quadrilateral or hexahedron, some of whose corners may be one. */
    final List<int[]> pieces = new ArrayList<>();

    private final Layout corners;
    private final Geometry geometry;
    private final Map<List<Long>, Integer> crossings = new HashMap<>();
    private final long[] cell = new long[3];

    /** A position on the edge of a cut, with the Dirichlet value there; NaN if the condition is another. */
    record Vertex(double[] position, double given) {}

    /** Takes the cells to clip, and the numbering of those of their corners that lie in the domain. */
    CutCells(Region cells, Layout corners, Geometry geometry) {
        this.corners = corners;
        this.geometry = geometry;
        cells.forEach((i, j, k) -> {
            cell[0] = i;
            cell[1] = j;
            cell[2] = k;
            for (int[] simplex : corners.lattice().dimension() == 2 ? TRIANGLES : TETRAHEDRA) {
                clip(simplex.clone());
            }
        });
    }

    private void clip(int[] simplex) {
        int inside = sortInsideFirst(simplex);
        int[][] ends = new int[inside][simplex.length];
        boolean hasVolume = inside < simplex.length || geometry.contains(centre(simplex));
        for (int out = inside; out < simplex.length; out++) {
            boolean reached = false;
            for (int in = 0; in < inside; in++) {
                ends[in][out] = crossing(simplex[in], simplex[out]);
                reached |= ends[in][out] != number(simplex[in]);
            }
            hasVolume &= reached;
        }
        if (hasVolume) {
            int[] own = Arrays.stream(simplex).map(this::number).toArray();
            pieces.add(simplex.length == 3 ? polygon(own, ends) : wedge(own, ends));
        }
    }

    /** Takes a simplex's corners, and for each that is inside the crossings toward those that are not. */
    private static int[] polygon(int[] own, int[][] ends) {
        return switch (ends.length) {
            case 1 -> new int[] {own[0], ends[0][1], ends[0][2], ends[0][2]};
            case 2 -> new int[] {own[0], own[1], ends[0][2], ends[1][2]};
            default -> new int[] {own[0], own[1], own[2], own[2]};
        };
    }

    private static int[] wedge(int[] own, int[][] ends) {
        int[] both = switch (ends.length) {
            case 1 -> new int[] {own[0], ends[0][1], ends[0][2], ends[0][3], ends[0][3], ends[0][3]};
            case 2 -> new int[] {own[0], ends[0][2], ends[0][3], own[1], ends[1][2], ends[1][3]};
            case 3 -> new int[] {own[0], own[1], own[2], ends[0][3], ends[1][3], ends[2][3]};
            default -> new int[] {own[0], own[1], own[2], own[3], own[3], own[3]};
        };
        return new int[] {both[0], both[1], both[2], both[2], both[3], both[4], both[5], both[5]};
    }

    /** Moves the corners in the domain to the front by an even permutation, and returns how many they are. */
    private int sortInsideFirst(int[] simplex) {
        int inside = 0;
        boolean odd = false;
        for (int n = 0; n < simplex.length; n++) {
            if (number(simplex[n]) >= 0) {
                odd ^= n != inside;
                swap(simplex, n, inside++);
            }
        }
        if (odd) {
            swap(simplex, inside > 1 ? 0 : 1, inside > 1 ? 1 : 2);
        }
        return inside;
    }

    private static void swap(int[] values, int one, int other) {
        int kept = values[one];
        values[one] = values[other];
        values[other] = kept;
    }

    private int number(int corner) {
        return corners.number(cell[0] + (corner & 1), cell[1] + (corner >> 1 & 1), cell[2] + (corner >> 2));
    }

    private double[] position(int corner) {
        return corners.lattice().position(cell[0] + (corner & 1), cell[1] + (corner >> 1 & 1), cell[2] + (corner >> 2));
    }

    private double[] centre(int[] simplex) {
        double[] centre = position(simplex[0]);
        for (int n = 1; n < simplex.length; n++) {
            centre = between(centre, position(simplex[n]), 1.0 / (n + 1));
        }
        return centre;
    }

    /** Returns the number of the point where the edge from a corner in the domain to one outside meets the cut. */
    private int crossing(int in, int out) {
        long direction = Slots.of((out & 1) - (in & 1), (out >> 1 & 1) - (in >> 1 & 1), (out >> 2) - (in >> 2));
        return crossings.computeIfAbsent(List.of((long) number(in), direction), edge -> {
            double[] from = position(in);
            double[] to = position(out);
            double inside = 0;
            double outside = 1;
            for (int step = 0; step < BISECTIONS; step++) {
                double middle = (inside + outside) / 2;
                if (geometry.contains(between(from, to, middle))) {
                    inside = middle;
                } else {
                    outside = middle;
                }
            }
            if (inside < SNAP) {
                return number(in);
            }
            double[] position = between(from, to, inside);
            int cut = geometry.cutAt(between(from, to, outside));
            vertices.add(
                    new Vertex(position, cut == Geometry.NO_CUT ? Double.NaN : geometry.valueOnCut(cut, position)));
            return corners.size() + vertices.size() - 1;
        });
    }

    private static double[] between(double[] from, double[] to, double share) {
        double[] position = new double[3];
        Arrays.setAll(position, a -> from[a] + share * (to[a] - from[a]));
        return position;
    }
}

package org.taugrid.internal.operator.block;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Span;
import org.taugrid.internal.operator.block.BlockBoundary.Contact;
import org.taugrid.spi.EquationSystem.BoundaryType;

/** Lists of a mesh's unknown points, each in an order that keeps the matrix of its equations narrow. */
final class GridLines {
    private GridLines() {}

    /** A stretch of points along an axis, and its index on the other. */
    record Line(long index, int[] points) {}

    /** Returns the unbroken stretches of unknowns along an axis, in the order of their indices. */
    static List<Line> along(BlockGrid mesh, int axis) {
        List<Line> lines = new ArrayList<>();
        int[] stretch = new int[mesh.size];
        int point = 0;
        for (Span span : mesh.grid.layout().region().spans()) {
            for (long i = span.from(); i < span.to(); i++, point++) {
                int before = mesh.beside(point, axis, -1);
                boolean atSeam = (axis == 0 ? i : span.j()) == 0;
                if (mesh.isUnknown(point) && (before < 0 || !mesh.isUnknown(before) || atSeam)) {
                    int length = 0;
                    int next = point;
                    do {
                        stretch[length++] = next;
                        next = mesh.beside(next, axis, 1);
                    } while (next > stretch[length - 1] && mesh.isUnknown(next));
                    int[] points = Arrays.copyOf(stretch, length);
                    lines.add(new Line(axis == 0 ? span.j() : i, next == point ? folded(points) : points));
                }
            }
        }
        lines.sort(Comparator.comparingLong(Line::index));
        return lines;
    }

    /** Takes a ring from both ends in turn, so that no neighbours end up far apart. */
    private static int[] folded(int[] ring) {
        int[] order = new int[ring.length];
        Arrays.setAll(order, n -> ring[n % 2 == 0 ? n / 2 : ring.length - 1 - n / 2]);
        return order;
    }

    /** Returns all the points of a whole grid, by its shorter lines. */
    static int[] all(BlockGrid mesh) {
        Lattice lattice = mesh.grid.lattice();
        int axis = lattice.cells(0) <= lattice.cells(1) ? 0 : 1;
        List<Line> lines = along(mesh, axis);
        int[] order = new int[lines.size()];
        Arrays.setAll(order, n -> n);
        return Arrays.stream(lattice.axis(1 - axis).isPeriodic() ? folded(order) : order)
                .flatMap(n -> Arrays.stream(lines.get(n).points))
                .toArray();
    }

    /**
     * Returns the strips of boundary relaxation, by axis and side. The two sides of an axis count as one unless they are out of each
     * other's reach. A depth that is not negative replaces the plugin's, except for 0.
     */
    static List<List<List<int[]>>> boundaryBlocks(BlockGrid mesh, int depth) {
        List<List<List<int[]>>> axes = new ArrayList<>();
        int deepest = Math.max(
                depth,
                mesh.stated.types.stream()
                        .mapToInt(BoundaryType::relaxedLines)
                        .max()
                        .orElse(0));
        for (int normal = 0; normal < 2; normal++) {
            boolean apart = mesh.grid.lattice().cells(normal) > 2L * deepest + mesh.stated.reach;
            List<List<int[]>> sides = List.of(new ArrayList<>(), new ArrayList<>());
            for (Line line : along(mesh, 1 - normal)) {
                int[] boundaryBlock = boundaryBlock(mesh, line, normal, depth);
                if (boundaryBlock.length > 0) {
                    sides.get(apart && line.index > 0 ? 1 : 0).add(boundaryBlock);
                }
            }
            axes.add(sides);
        }
        return axes;
    }

    private static int[] boundaryBlock(BlockGrid mesh, Line line, int normal, int depth) {
        List<Integer> points = new ArrayList<>();
        for (int first : line.points) {
            Contact contact = mesh.contact(first, normal);
            if (contact != null) {
                int own = mesh.stated.types.get(contact.type()).relaxedLines();
                long lines = Math.min(
                        own > 0 && depth >= 0 ? depth : own, mesh.grid.lattice().cells(normal));
                int point = first;
                for (int n = 0; n < lines && point >= 0 && mesh.isUnknown(point); n++) {
                    points.add(point);
                    point = mesh.beside(point, normal, -contact.side());
                }
            }
        }
        return points.stream().mapToInt(Integer::intValue).toArray();
    }
}

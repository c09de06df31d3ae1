package org.taugrid.internal.field;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.grid.Geometry;
import org.taugrid.internal.grid.Kind;
import org.taugrid.internal.grid.Lattice;
import org.taugrid.internal.grid.Layout;
import org.taugrid.internal.grid.Region;
import org.taugrid.internal.grid.Slots;
import org.taugrid.internal.transfer.Interpolator;
import org.taugrid.internal.transfer.SparseMap;

/** Moves the corners of cut cells that lie in the cut onto its edge, so that what is drawn has the domain's shape. */
final class Rim {
    /** The edge is found to a millionth of a cell. */
    private static final int BISECTIONS = 20;

    private Rim() {}

    /** A corner by its number, with its new position and the field there. */
    record Corner(int number, double[] position, double value) {}

    private record Edge(double[] position, int cut) {}

    /** Returns the corners that move, in the order of their numbers in a layout. */
    static List<Corner> of(Sheet sheet, Region cutCells, Layout corners, Geometry geometry) {
        Lattice lattice = corners.lattice();
        Interpolator interpolator = new Interpolator(sheet.grid(), 4);
        List<Corner> moved = new ArrayList<>();
        lattice.corners(cutCells).forEach((i, j, k) -> {
            if (sheet.grid().kind(sheet.grid().layout().number(i, j, k)) != Kind.OUTSIDE) {
                return;
            }
            double[] from = {lattice.coordinate(0, i), lattice.coordinate(1, j), lattice.coordinate(2, k)};
            Edge edge = nearestEdge(from, lattice, geometry);
            if (edge == null) {
                return;
            }
            double value = edge.cut == Geometry.NO_CUT ? Double.NaN : geometry.valueOnCut(edge.cut, edge.position);
            if (!Double.isFinite(value)) {
                SparseMap weights = new SparseMap(1, 64);
                weights.startRow(0);
                interpolator.atPosition(edge.position, weights);
                value = weights.sum(0, sheet.values());
            }
            moved.add(new Corner(corners.number(i, j, k), edge.position, value));
        });
        return moved;
    }

    /** Returns the nearest point of the domain on the links to the neighbours, if there is one. */
    private static @Nullable Edge nearestEdge(double[] from, Lattice lattice, Geometry geometry) {
        Edge nearest = null;
        double least = Double.POSITIVE_INFINITY;
        for (int slot = 0; slot < Slots.count(lattice.dimension()); slot++) {
            double[] link = new double[3];
            for (int a = 0; a < lattice.dimension(); a++) {
                link[a] = Slots.offset(slot, a) * lattice.spacing(a);
            }
            double length = Math.sqrt(link[0] * link[0] + link[1] * link[1] + link[2] * link[2]);
            double outside = 0;
            double inside = Math.min(1, least / length);
            if (slot == Slots.CENTRE || !geometry.contains(along(from, link, inside))) {
                continue;
            }
            for (int step = 0; step < BISECTIONS; step++) {
                double middle = (outside + inside) / 2;
                if (geometry.contains(along(from, link, middle))) {
                    inside = middle;
                } else {
                    outside = middle;
                }
            }
            least = inside * length;
            nearest = new Edge(along(from, link, inside), geometry.cutAt(along(from, link, outside)));
        }
        return nearest;
    }

    private static double[] along(double[] from, double[] link, double share) {
        return new double[] {from[0] + share * link[0], from[1] + share * link[1], from[2] + share * link[2]};
    }
}

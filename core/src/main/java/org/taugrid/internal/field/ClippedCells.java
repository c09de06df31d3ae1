package org.taugrid.internal.field;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import org.taugrid.internal.geometry.Geometry;
import org.taugrid.internal.index.Frame;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.OwnedBox;
import org.taugrid.internal.index.Region;
import org.taugrid.internal.transfer.Interpolator;
import org.taugrid.solution.Leaves;

/**
 * The parts of a grid's cells that are left where rotated patches overlap it, or where its own frame's owned box or the
 * domain's box ends. They are convex polygons that tile the region exactly, so that overlaps count once.
 */
final class ClippedCells implements Leaves {
    private final LevelField solution;
    private final int level;
    private final Frame frame;
    private final List<double[][]> triangles = new ArrayList<>();

    /** Where a x + b y ≤ c, in the grid's frame. */
    private record HalfPlane(double a, double b, double c) {
        double excess(double[] point) {
            return a * point[0] + b * point[1] - c;
        }

        HalfPlane complement() {
            return new HalfPlane(-a, -b, -c);
        }
    }

    /** Clips some cells to the owned boxes that they must lie in, and to the outside of others. */
    ClippedCells(
            LevelField solution,
            int level,
            Region cells,
            List<OwnedBox> inside,
            List<OwnedBox> outside,
            Geometry geometry) {
        this.solution = solution;
        this.level = level;
        Lattice lattice = solution.grid().lattice();
        frame = lattice.frame();
        List<HalfPlane> bounds =
                inside.stream().flatMap(ownedBox -> sides(ownedBox).stream()).toList();
        List<List<HalfPlane>> holes = outside.stream().map(this::sides).toList();
        cells.forEach((i, j, k) -> {
            List<double[]> cell = List.of(
                    lattice.position(i, j, 0),
                    lattice.position(i + 1, j, 0),
                    lattice.position(i + 1, j + 1, 0),
                    lattice.position(i, j + 1, 0));
            for (HalfPlane bound : bounds) {
                cell = clipped(cell, bound);
            }
            addOutside(cell, holes, geometry);
        });
    }

    private List<HalfPlane> sides(OwnedBox ownedBox) {
        Frame other = ownedBox.frame();
        double cos = other.cos() * frame.cos() + other.sin() * frame.sin();
        double sin = other.sin() * frame.cos() - other.cos() * frame.sin();
        double[] centre = frame.toLocal(new double[] {other.x(), other.y(), 0});
        double along = cos * centre[0] + sin * centre[1];
        double across = cos * centre[1] - sin * centre[0];
        return List.of(
                new HalfPlane(cos, sin, along + ownedBox.halfLength()),
                new HalfPlane(-cos, -sin, ownedBox.halfLength() - along),
                new HalfPlane(-sin, cos, across + ownedBox.halfWidth()),
                new HalfPlane(sin, -cos, ownedBox.halfWidth() - across));
    }

    private void addOutside(List<double[]> polygon, List<List<HalfPlane>> holes, Geometry geometry) {
        if (holes.isEmpty()) {
            for (int n = 2; n < polygon.size(); n++) {
                double[][] triangle = {polygon.get(0), polygon.get(n - 1), polygon.get(n)};
                if (area(triangle) > 1e-12 * solution.grid().lattice().cellVolume()
                        && geometry.contains(within(triangle, 0, 1.0 / 3))) {
                    triangles.add(triangle);
                }
            }
            return;
        }
        List<double[]> common = polygon;
        for (HalfPlane side : holes.get(0)) {
            common = clipped(common, side);
        }
        List<List<HalfPlane>> others = holes.subList(1, holes.size());
        if (common.size() < 3) {
            addOutside(polygon, others, geometry);
            return;
        }
        List<double[]> rest = polygon;
        for (HalfPlane side : holes.get(0)) {
            addOutside(clipped(rest, side.complement()), others, geometry);
            rest = clipped(rest, side);
        }
    }

    /** Sutherland and Hodgman's step. */
    private static List<double[]> clipped(List<double[]> polygon, HalfPlane side) {
        List<double[]> result = new ArrayList<>();
        for (int n = 0; n < polygon.size(); n++) {
            double[] from = polygon.get(n);
            double[] to = polygon.get((n + 1) % polygon.size());
            double here = side.excess(from);
            double there = side.excess(to);
            if (here <= 0) {
                result.add(from);
            }
            if ((here < 0 && there > 0) || (here > 0 && there < 0)) {
                double way = here / (here - there);
                result.add(new double[] {from[0] + way * (to[0] - from[0]), from[1] + way * (to[1] - from[1]), 0});
            }
        }
        return result;
    }

    private static double area(double[][] t) {
        return ((t[1][0] - t[0][0]) * (t[2][1] - t[0][1]) - (t[2][0] - t[0][0]) * (t[1][1] - t[0][1])) / 2;
    }

    /** Returns the point that has a weight on one corner, and the rest equally on the others. */
    private static double[] within(double[][] triangle, int corner, double weight) {
        double[] point = new double[3];
        for (int n = 0; n < 3; n++) {
            point[0] += (n == corner ? weight : (1 - weight) / 2) * triangle[n][0];
            point[1] += (n == corner ? weight : (1 - weight) / 2) * triangle[n][1];
        }
        return point;
    }

    /** Visits the points and weights of a rule that is exact for quadratics. */
    void forEachSample(ObjDoubleConsumer<double[]> visitor) {
        for (double[][] triangle : triangles) {
            for (int corner = 0; corner < 3; corner++) {
                visitor.accept(within(triangle, corner, 2.0 / 3), area(triangle) / 3);
            }
        }
    }

    @Override
    public int dimension() {
        return 2;
    }

    @Override
    public int level() {
        return level;
    }

    @Override
    public long pointCount() {
        return 3L * triangles.size();
    }

    @Override
    public long cellCount() {
        return triangles.size();
    }

    @Override
    public void forEachPoint(PointVisitor visitor) {
        Interpolator interpolator = new Interpolator(solution.grid(), 4);
        double[] fields = new double[solution.fields().length];
        for (double[][] triangle : triangles) {
            for (int corner = 0; corner < 3; corner++) {
                // From a hair inside, so that the cell that is found is one that the grid has.
                solution.interpolate(interpolator, within(triangle, corner, 1 - 1e-6), fields);
                double[] world = frame.toWorld(triangle[corner]);
                visitor.visit(world[0], world[1], 0, fields);
            }
        }
    }

    /** A triangle goes as a quadrilateral with its last corner twice. */
    @Override
    public void forEachCell(CellVisitor visitor) {
        for (int first = 0; first < pointCount(); first += 3) {
            visitor.visit(new int[] {first, first + 1, first + 2, first + 2});
        }
    }
}

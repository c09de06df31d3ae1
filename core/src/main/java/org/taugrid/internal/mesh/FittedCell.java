package org.taugrid.internal.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.geometry.Jumps;
import org.taugrid.internal.geometry.LeastSquares;
import org.taugrid.internal.geometry.Vectors;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Slots;

/**
 * A cell that a wall or a jump passes through, with the control volumes of its corners fitted to that surface. Between two corners
 * the volumes meet in a facet that joins a point on their edge, one on each face beside it, and one in the cell. These are the
 * midpoints unless the surface passes; then they lie on it. So each volume holds one material, no cut makes a small one, and
 * neighbouring cells agree. Positions count from the cell's lowest corner; bit a of a corner's number is its side along axis a.
 */
public final class FittedCell {
    /** The sine of the angle above which two normals are those of a corner. */
    private static final double BEND = 0.4;

    public final double[] origin;

    /** The corners that hold a value, as bits. */
    public final int valued;

    /** A Dirichlet cut within it that no edge meets. */
    public final @Nullable Speck speck;

    private final int dimension;
    private final double[] sides = new double[3];
    private final Link[] links;
    private final int[] groups;

    /** The point in the cell, and then those on its faces. */
    private final double[][] points;

    /** A cut's centre and its diameters along the axes. */
    public record Speck(int cut, double[] centre, double[] diameters) {}

    /** Looks at the surface more closely than the links do. */
    interface Surfaces {
        /** Returns the unit normal of a wall or a jump at a position on a link along an axis. */
        double[] normal(double[] position, int axis, Link.Kind kind);

        /** Returns the share of a step, forward or back, that leads from a position to the surface; 0 unless it is met just once. */
        double distance(double[] position, double[] step);
    }

    /** Takes the links by {@link #edge}. */
    FittedCell(Lattice lattice, long[] index, int valued, Link[] links, @Nullable Speck speck, Surfaces surfaces) {
        origin = lattice.position(index[0], index[1], index[2]);
        dimension = lattice.dimension();
        this.valued = valued;
        this.links = links;
        this.speck = speck;
        for (int a = 0; a < dimension; a++) {
            sides[a] = lattice.spacing(a);
        }
        groups = new int[1 << dimension];
        Arrays.setAll(groups, corner -> 1 << corner);
        for (int pass = 0; pass < dimension; pass++) {
            forEachEdge((corner, axis) -> {
                if (link(corner, axis).kind() == Link.Kind.OPEN) {
                    int joined = groups[corner] | groups[corner | 1 << axis];
                    Arrays.setAll(groups, other -> (joined >> other & 1) != 0 ? joined : groups[other]);
                }
            });
        }
        double[][] known = new double[links.length][];
        boolean divided = isDivided();
        forEachEdge((corner, axis) -> {
            Link link = link(corner, axis);
            if (link.kind() == Link.Kind.WALL
                    || (divided
                            && link.kind() == Link.Kind.JUMP
                            && link.pieces().size() == 2)) {
                known[edge(corner, axis)] =
                        surfaces.normal(Vectors.plus(origin, 1, edgePoint(corner, axis)), axis, link.kind());
            }
        });
        points = new double[dimension == 2 ? 1 : 7][];
        Arrays.setAll(points, n -> pointOnSurface(n - 1, known, surfaces));
    }

    /** Receives an edge, as its low corner and its axis. */
    public interface EdgeVisitor {
        void visit(int corner, int axis);
    }

    public void forEachEdge(EdgeVisitor visitor) {
        for (int axis = 0; axis < dimension; axis++) {
            for (int corner = 0; corner < 1 << dimension; corner++) {
                if ((corner >> axis & 1) == 0) {
                    visitor.visit(corner, axis);
                }
            }
        }
    }

    /** Numbers the edge that leaves a corner along an axis. */
    static int edge(int corner, int axis) {
        return 3 * (corner & ~(1 << axis)) + axis;
    }

    public Link link(int corner, int axis) {
        return links[edge(corner, axis)];
    }

    /** Returns, as bits, the corners that open links join to one. */
    public int group(int corner) {
        return groups[corner];
    }

    /** Returns whether a wall or an interface lies between any of its corners. */
    public boolean isDivided() {
        return Stream.of(links).anyMatch(link -> link != null && link.isDivided());
    }

    /** Returns where the edge from a corner along an axis meets a cut, if it does. */
    public Link.@Nullable End end(int corner, int axis) {
        return link(corner, axis).ends().get(corner >> axis & 1);
    }

    /** Returns whether that is on a Neumann or Robin wall. */
    public boolean meetsWall(int corner, int axis) {
        Link.End end = end(corner, axis);
        return end != null && !end.isDirichlet();
    }

    public boolean hasValue(int corner) {
        return (valued >> corner & 1) != 0;
    }

    public double side(int axis) {
        return sides[axis];
    }

    public double[] corner(int corner) {
        return Jumps.corner(new double[3], sides, corner);
    }

    public double[] centre() {
        return Vectors.plus(origin, 0.5, sides);
    }

    private double[] edgePoint(int corner, int axis) {
        double[] point = corner(corner);
        point[axis] = link(corner, axis).share() * sides[axis];
        return point;
    }

    /**
     * Returns the mean of the places where the surface meets the edges of the cell, or of one face. At a corner of a wall or an interface it is
     * where the tangents there meet, as in dual contouring (Ju et al. 2002), or the wall would lose length.
     */
    private double[] pointOnSurface(int face, double[][] normals, Surfaces surfaces) {
        int flat = face < 0 ? -1 : face / 2;
        List<double[]> places = new ArrayList<>();
        List<double[]> directions = new ArrayList<>();
        forEachEdge((corner, axis) -> {
            if (link(corner, axis).isSevered() && axis != flat && (flat < 0 || (corner >> flat & 1) == face % 2)) {
                places.add(edgePoint(corner, axis));
                double[] normal =
                        normals[edge(corner, axis)] == null ? new double[3] : normals[edge(corner, axis)].clone();
                if (flat >= 0) {
                    normal[flat] = 0;
                }
                directions.add(Vectors.unit(normal));
            }
        });
        double[] mean = places.stream()
                .reduce((a, b) -> Vectors.plus(a, 1, b))
                .map(sum -> Vectors.times(1.0 / places.size(), sum))
                .orElse(Vectors.times(0.5, sides));
        if (flat >= 0) {
            mean[flat] = face % 2 * sides[flat];
        }
        if (directions.stream()
                .noneMatch(one ->
                        directions.stream().anyMatch(other -> Vectors.length(Vectors.cross(one, other)) > BEND))) {
            return bulged(mean, places, flat, surfaces);
        }
        LeastSquares fit = new LeastSquares(dimension, 1);
        for (int n = 0; n < places.size(); n++) {
            fit.add(1, directions.get(n), new double[] {
                Vectors.dot(directions.get(n), Vectors.minus(places.get(n), mean))
            });
        }
        for (int a = 0; a < dimension; a++) {
            fit.add(1e-6, Vectors.along(a, 1), new double[1]);
        }
        double[][] shift = fit.solve();
        for (int a = 0; a < dimension; a++) {
            mean[a] = Math.max(-sides[a], Math.min(2 * sides[a], mean[a] + shift[a][0]));
        }
        return mean;
    }

    /** Moves the middle of a chord out by 4/3 of the sagitta, so that the two facets enclose as much as the curve does. */
    private double[] bulged(double[] mean, List<double[]> places, int flat, Surfaces surfaces) {
        double[] step = new double[3];
        if (places.size() == 2 && (dimension == 2 || flat >= 0)) {
            step = Vectors.cross(Vectors.minus(places.get(1), places.get(0)), Vectors.along(flat < 0 ? 2 : flat, 0.25));
        } else if (dimension == 3 && flat < 0) {
            for (double[] one : places) {
                double[] area = Vectors.cross(Vectors.minus(one, mean), Vectors.minus(places.get(0), mean));
                step = Vectors.length(area) > Vectors.length(step) ? area : step;
            }
            step = Vectors.times(0.25 * Math.sqrt(Vectors.length(step)), Vectors.unit(step));
        }
        return Vectors.length(step) < 1e-3 * sides[0]
                ? mean
                : Vectors.plus(mean, 4.0 / 3 * surfaces.distance(Vectors.plus(origin, 1, mean), step), step);
    }

    /** Returns the point in which all the facets meet. */
    public double[] surfacePoint() {
        return points[0];
    }

    private double[] facePoint(int corner, int normal) {
        return dimension == 2 ? points[0] : points[1 + 2 * normal + (corner >> normal & 1)];
    }

    /** Returns the area vector of the facet between a corner and its neighbour along an axis, pointing to that neighbour. */
    public double[] facet(int corner, int axis) {
        double[] inward = Vectors.minus(points[0], edgePoint(corner, axis));
        int next = (axis + 1) % dimension;
        double sign = Slots.side(corner, axis) * Slots.side(corner, next);
        if (dimension == 2) {
            return Vectors.times(axis == 0 ? sign : -sign, new double[] {inward[1], -inward[0], 0});
        }
        int third = (axis + 2) % 3;
        double[] across = Vectors.minus(facePoint(corner, next), facePoint(corner, third));
        return Vectors.times(-0.5 * sign * Slots.side(corner, third), Vectors.cross(inward, across));
    }

    /** Returns its middle. */
    public double[] facetCentre(int corner, int axis) {
        double[] sum = Vectors.plus(points[0], 1, edgePoint(corner, axis));
        return dimension == 2
                ? Vectors.times(0.5, sum)
                : Vectors.times(
                        0.25,
                        Vectors.plus(
                                Vectors.plus(sum, 1, facePoint(corner, (axis + 1) % 3)),
                                1,
                                facePoint(corner, (axis + 2) % 3)));
    }

    /** A part of a facet: its middle in the domain's own coordinates, and its share of the area. */
    public record Portion(double[] middle, double share) {}

    /** Splits a facet where something jumps on it: exactly in the plane, and along some lines across it in space. */
    public List<Portion> portions(int corner, int axis, Jumps jumps) {
        List<Portion> portions = new ArrayList<>();
        int lines = jumps.isEmpty() ? 0 : dimension == 2 ? 1 : 8;
        double[] first = facePoint(corner, (axis + 1) % 3);
        double[] second = facePoint(corner, (axis + 2) % 3);
        for (int line = 0; line < lines; line++) {
            double way = dimension == 2 ? 0 : (line + 0.5) / lines;
            double[] from = Vectors.plus(origin, 1, Jumps.between(edgePoint(corner, axis), first, way));
            double[] to = Vectors.plus(origin, 1, Jumps.between(second, points[0], way));
            double[] ends = DoubleStream.concat(Arrays.stream(jumps.along(from, to)), DoubleStream.of(0, 1))
                    .sorted()
                    .toArray();
            for (int n = 1; n < ends.length; n++) {
                portions.add(new Portion(
                        Jumps.between(from, to, (ends[n - 1] + ends[n]) / 2), (ends[n] - ends[n - 1]) / lines));
            }
        }
        return portions.size() > lines
                ? portions
                : List.of(new Portion(Vectors.plus(origin, 1, facetCentre(corner, axis)), 1));
    }

    /** Returns a corner's volume, by the divergence theorem. */
    public double volume(int corner) {
        double sum = 0;
        for (int a = 0; a < dimension; a++) {
            sum += Vectors.dot(facet(corner, a), Vectors.minus(facetCentre(corner, a), corner(corner)));
        }
        return sum / dimension;
    }

    /** Returns the area of a corner's volume on the cell's face that is normal to an axis. */
    public double faceArea(int corner, int normal) {
        double[] along = edgePoint(corner, (normal + 1) % dimension);
        return dimension == 2
                ? Vectors.length(Vectors.minus(along, corner(corner)))
                : Math.abs(
                                Vectors.cross(
                                        Vectors.minus(facePoint(corner, normal), corner(corner)),
                                        Vectors.minus(along, edgePoint(corner, (normal + 2) % 3)))[normal])
                        / 2;
    }

    /** Returns the middle of that area. */
    public double[] faceCentre(int corner, int normal) {
        double[] sum = Vectors.plus(corner(corner), 1, edgePoint(corner, (normal + 1) % dimension));
        return dimension == 2
                ? Vectors.times(0.5, sum)
                : Vectors.times(
                        0.25,
                        Vectors.plus(
                                Vectors.plus(sum, 1, facePoint(corner, normal)),
                                1,
                                edgePoint(corner, (normal + 2) % 3)));
    }

    /** Returns, as bits, the corners on the side of the surface that a position in the cell is on. */
    public int seenFrom(double[] position, Lattice lattice, Jumps jumps) {
        int best = 0;
        double least = Double.POSITIVE_INFINITY;
        double[] from = Vectors.plus(position, 1, lattice.hair(position));
        for (int tried = ~valued; (~tried & valued) != 0 && least >= 1; ) {
            int nearest = nearest(position, ~tried & valued);
            if (groups[nearest] == valued) {
                return valued;
            }
            tried |= 1 << nearest;
            double[] end = Vectors.plus(origin, 1, corner(nearest));
            int crossings = jumps.along(from, Vectors.plus(end, 1, lattice.hair(end))).length;
            // A surface that bulges is crossed twice on the way to a corner on the same side, and so is a thin layer.
            double cost = crossings == 0 ? 0 : crossings == 2 ? 1 : 1 + crossings;
            best = cost < least ? groups[nearest] : best;
            least = Math.min(least, cost);
        }
        return best;
    }

    private int nearest(double[] position, int among) {
        int nearest = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int corner = 0; corner < 1 << dimension; corner++) {
            double distance = Vectors.length(Vectors.minus(Vectors.minus(position, origin), corner(corner)));
            if ((among >> corner & 1) != 0 && distance < least) {
                least = distance;
                nearest = corner;
            }
        }
        return nearest;
    }
}

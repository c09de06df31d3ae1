package org.taugrid.internal.mesh;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.geometry.Geometry;
import org.taugrid.internal.geometry.Jumps;
import org.taugrid.internal.geometry.Vectors;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Region;
import org.taugrid.internal.index.Slots;
import org.taugrid.internal.index.Span;
import org.taugrid.problem.Point;

/** Finds what is narrower than a cell: a wire, a well, a grain, or a strip of the boundary. For one thread. */
final class Specks {
    /** Chords are sought this many cells each way. */
    private static final double REACH = 1.5;

    private final Lattice lattice;
    private final Geometry geometry;
    private final List<Unresolved> found;

    Specks(Lattice lattice, Geometry geometry, List<Unresolved> found) {
        this.lattice = lattice;
        this.geometry = geometry;
        this.found = found;
    }

    /** Returns whether, in some plane, none of some cells lies two steps from a cell. */
    boolean isIsolated(long[] index, Region cells) {
        for (int a = 0; a < (lattice.dimension() == 2 ? 1 : 3); a++) {
            boolean alone = true;
            for (int n = 0; n < 25 && alone; n++) {
                long[] at = index.clone();
                at[a] += n % 5 - 2;
                at[(a + 1) % lattice.dimension()] += n / 5 - 2;
                alone = Math.max(Math.abs(n % 5 - 2), Math.abs(n / 5 - 2)) < 2 || !cells.contains(at[0], at[1], at[2]);
            }
            if (alone) {
                return true;
            }
        }
        return false;
    }

    /** Notes any speck whose centre lies in a cell, and returns it if it is a cut. */
    FittedCell.@Nullable Speck within(long[] index, Jumps jumps) {
        double[] centre = jumps.find(
                lattice.shifted(index[0], index[1], index[2], 1),
                lattice.shifted(index[0] + 1, index[1] + 1, index[2] + 1, -1));
        double[] diameters = new double[3];
        if (centre == null
                || narrow(centre, lattice.allAxes(), jumps, diameters) < 2
                || !Arrays.equals(lattice.cellAt(centre), index)) {
            return null;
        }
        // The cap of a large body that rises through a face is narrow too, but not further on.
        for (int n = 0; n < 2 * lattice.dimension(); n++) {
            double[] further =
                    Vectors.plus(centre, Slots.side(n, 0) * REACH, Vectors.along(n / 2, lattice.spacing(n / 2)));
            if (diameters[n / 2] == 0
                    && geometry.domain().encloses(new Point(further[0], further[1], further[2]))
                    && narrow(further, lattice.allAxes(), jumps, new double[3]) < 2) {
                return null;
            }
        }
        found.add(new Unresolved(centre, Unresolved.Kind.SPECK));
        int cut = geometry.cutAt(centre);
        return cut == Geometry.NO_CUT ? null : new FittedCell.Speck(cut, centre, diameters);
    }

    /** Moves a position to the middle of the chords through it that are shorter than a cell, and returns along how many axes they are. */
    private int narrow(double[] position, int axes, Jumps jumps, double[] diameters) {
        for (int step = 0; step < 2 * lattice.dimension(); step++) {
            int a = step % lattice.dimension();
            double[] from = position.clone();
            double[] to = position.clone();
            from[a] = Math.max(geometry.domain().min(a), from[a] - REACH * lattice.spacing(a));
            to[a] = Math.min(geometry.domain().max(a), to[a] + REACH * lattice.spacing(a));
            double[] places = (axes >> a & 1) == 0
                    ? new double[0]
                    : Arrays.stream(jumps.along(from, to))
                            .map(share -> from[a] + share * (to[a] - from[a]))
                            .toArray();
            double slack = 1e-6 * lattice.spacing(a);
            diameters[a] = 0;
            for (int n = 1; n < places.length && diameters[a] == 0; n++) {
                double length = places[n] - places[n - 1];
                if (places[n - 1] - slack <= position[a]
                        && position[a] <= places[n] + slack
                        && length < lattice.spacing(a) - slack) {
                    diameters[a] = length;
                    position[a] = places[n - 1] + length / 2;
                }
            }
        }
        return (int) Arrays.stream(diameters).filter(length -> length > 0).count();
    }

    /** Notes the strips on the sides of the box, beside some cells. */
    void onSides(Region cells) {
        for (int side = 0; side < 2 * lattice.dimension(); side++) {
            int axis = side / 2;
            long layer = side % 2 == 0 ? 0 : lattice.cells(axis) - 1;
            Jumps jumps = geometry.dataJumps(side);
            for (Span span : jumps.isEmpty() || lattice.axis(axis).isPeriodic() ? List.<Span>of() : cells.spans()) {
                if (span.low(axis) <= layer && layer < span.high(axis)) {
                    onSide(axis == 0 ? span.between(layer, layer + 1) : span, side, jumps);
                }
            }
        }
    }

    private void onSide(Span span, int side, Jumps jumps) {
        int axis = side / 2;
        double[] from = lattice.shifted(span.from(), span.j(), span.k(), 1);
        double[] to = lattice.shifted(span.to(), span.j() + 1, span.k() + 1, 1);
        from[axis] = to[axis] =
                side % 2 == 0 ? geometry.domain().min(axis) : geometry.domain().max(axis);
        if (!jumps.mayJump(from, to)) {
            return;
        }
        if (span.length() > 1) {
            long middle = span.from() + span.length() / 2;
            onSide(span.between(span.from(), middle), side, jumps);
            onSide(span.between(middle, span.to()), side, jumps);
            return;
        }
        double[] place = jumps.find(from, to);
        if (place != null && narrow(place, lattice.allAxes() ^ 1 << axis, jumps, new double[3]) > 0) {
            found.add(new Unresolved(place, Unresolved.Kind.STRIP));
        }
    }
}

package org.taugrid.internal.mesh;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.geometry.Condition;
import org.taugrid.internal.geometry.CutFinder;
import org.taugrid.internal.geometry.CutFinder.Hit;
import org.taugrid.internal.geometry.Evaluators;
import org.taugrid.internal.geometry.Geometry;
import org.taugrid.internal.index.Abscissas;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Layout;
import org.taugrid.internal.index.Region;
import org.taugrid.internal.index.Slots;
import org.taugrid.internal.index.Span;
import org.taugrid.internal.mesh.Closure.Crossing;
import org.taugrid.internal.mesh.Closure.Face;
import org.taugrid.problem.Expression;
import org.taugrid.problem.InputException;

/** Finds the kind of every point of a new grid, where Dirichlet data act, and the closures of the unknowns that need one. */
final class Classifier {
    final byte[] kinds;
    final Map<Integer, Closure> closures = new HashMap<>();
    final BitSet cutsShown = new BitSet();
    final DirichletSites sites = new DirichletSites();

    /** Why the lattice cannot carry the boundary conditions, if it cannot. */
    @Nullable
    InputException misfit;

    private final Layout layout;
    private final Lattice lattice;
    private final Geometry geometry;
    private final CutFinder finder;
    private final int dimension;
    private final BitSet inCut = new BitSet();
    private final Abscissas abscissas = new Abscissas();
    private final long[] index = new long[3];
    private final double[] position = new double[3];
    private @Nullable Closure lastClosure;

    Classifier(Layout layout, Region edges, Geometry geometry) {
        this.layout = layout;
        this.lattice = layout.lattice();
        this.geometry = geometry;
        finder = new CutFinder(lattice, geometry);
        dimension = lattice.dimension();
        kinds = new byte[layout.size()];
        edges.forEach((i, j, k) -> set(layout.number(i, j, k), PointKind.EDGE));
        Region special = sides();
        if (!geometry.cuts().isEmpty()) {
            Region cut = cutPoints();
            Region kept = layout.region().minus(cut);
            Region border = lattice.growPoints(cut, 1).intersection(lattice.growPoints(kept, 1));
            special = special.minus(cut).union(border.intersection(layout.region()));
            cut.minus(border).forEach((i, j, k) -> set(layout.number(i, j, k), PointKind.OUTSIDE));
        }
        for (Span span : special.spans()) {
            if (!fixAtOnce(span)) {
                for (long i = span.from(); i < span.to(); i++) {
                    classify(i, span.j(), span.k());
                }
            }
        }
    }

    private Region sides() {
        List<Span> result = new ArrayList<>();
        for (Span span : layout.region().spans()) {
            if (isEnd(1, span.j()) || isEnd(2, span.k())) {
                result.add(span);
                continue;
            }
            if (isEnd(0, span.from())) {
                result.add(span.between(span.from(), span.from() + 1));
            }
            if (isEnd(0, span.to() - 1)) {
                result.add(span.between(span.to() - 1, span.to()));
            }
        }
        return Region.of(result);
    }

    private boolean isEnd(int axis, long point) {
        return axis < dimension && !lattice.axis(axis).isPeriodic() && (point == 0 || point == lattice.cells(axis));
    }

    private Region cutPoints() {
        Region.Builder result = new Region.Builder();

        double[] holds = new double[layout.longestSpan()];
        for (int cut = 0; cut < geometry.cuts().size(); cut++) {
            Expression condition = geometry.cuts().get(cut);
            for (int s = 0; s < layout.spanCount(); s++) {
                Span span = layout.span(s);
                double[] x = abscissas.points(lattice, span.from(), span.length());
                double y = lattice.coordinate(1, span.j());
                double z = lattice.coordinate(2, span.k());
                geometry.evaluators().of(condition).row(x, span.length(), y, z, Evaluators.NO_FIELDS, holds);
                for (int n = 0; n < span.length(); n++) {
                    if (Double.isNaN(holds[n])) {
                        throw Evaluators.noValue(condition, new double[] {x[n], y, z}, dimension);
                    }
                    if (holds[n] != 0) {
                        result.add(span.from() + n, span.j(), span.k());
                        inCut.set(layout.start(s) + n);
                        cutsShown.set(cut);
                    }
                }
            }
        }
        return result.build();
    }

    /** Fixes a row on a side that is Dirichlet throughout, as most are, if nothing else is near. */
    private boolean fixAtOnce(Span span) {
        int axis = isEnd(1, span.j()) ? 1 : 2;
        int side = 2 * axis + (span.low(axis) == 0 ? 0 : 1);
        Condition condition = span.length() > 2 && inCut.isEmpty() && isEnd(axis, span.low(axis))
                ? geometry.conditionThroughout(side)
                : null;
        if (condition == null || !condition.isDirichlet()) {
            return false;
        }
        classify(span.from(), span.j(), span.k()); // the ends may belong to other sides
        int first = layout.number(span.from(), span.j(), span.k());
        for (int n = 1; n < span.length() - 1; n++) {
            fix(first + n, side, Slots.CENTRE);
        }
        classify(span.to() - 1, span.j(), span.k());
        return true;
    }

    private void classify(long i, long j, long k) {
        index[0] = i;
        index[1] = j;
        index[2] = k;
        for (int a = 0; a < dimension; a++) {
            position[a] = lattice.coordinate(a, index[a]);
        }
        int point = layout.number(i, j, k);
        boolean cut = inCut.get(point);
        List<Hit> contacts = new ArrayList<>();
        if (cut && !touchesDomain(point, contacts)) {
            return;
        }
        if (fixOnCut(point, contacts) || fixOnSide(point)) {
            return;
        }
        List<Crossing> crossings = crossings(cut ? geometry.cutAt(position) : Geometry.NO_CUT, contacts);
        if (fixOnCut(point, contacts)) {
            return;
        }
        int cells = cellsInside(contacts);
        List<Face> faces = faces(point, cells);
        if (faces != null && kinds[point] != PointKind.EDGE.ordinal() && !(faces.isEmpty() && crossings.isEmpty())) {
            Closure closure = new Closure(cells, Integer.bitCount(cells) / Math.pow(2, dimension), faces, crossings);
            lastClosure = closure.equals(lastClosure) ? lastClosure : closure; // a flat wall shares one
            closures.put(point, lastClosure);
            set(point, crossings.isEmpty() ? PointKind.WALL : PointKind.NEAR_CUT);
        }
    }

    /** For a point in a cut, collects the links from the domain that end right on it; with none, it is outside. */
    private boolean touchesDomain(int point, List<Hit> contacts) {
        Hit nearest = null;
        for (int slot = 0; slot < Slots.count(dimension); slot++) {
            double[] neighbour = neighbour(slot, false);
            if (neighbour != null) {
                Hit hit = finder.find(neighbour, position, Slots.opposite(slot), Geometry.NO_CUT);
                nearest = nearest == null || hit.fraction() > nearest.fraction() ? hit : nearest;
                if (hit.fraction() == 1) {
                    contacts.add(hit);
                }
            }
        }
        if (contacts.isEmpty()) {
            set(point, PointKind.OUTSIDE);
            if (nearest != null && nearest.isDirichlet()) {
                sites.add(point, List.of(nearest));
            }
        }
        return !contacts.isEmpty();
    }

    /** Returns the position of the neighbour in a slot, if it is held and is in a cut or not, as asked. */
    private double @Nullable [] neighbour(int slot, boolean cut) {
        long[] at = {0, 0, 0};
        for (int a = 0; a < dimension; a++) {
            at[a] = lattice.wrap(a, index[a] + Slots.offset(slot, a));
        }
        int point = layout.number(at[0], at[1], at[2]);
        return slot == Slots.CENTRE || point < 0 || inCut.get(point) != cut
                ? null
                : lattice.position(at[0], at[1], at[2]);
    }

    /** Returns the Dirichlet crossings on the links to neighbours; those at the point itself go to the contacts. */
    private List<Crossing> crossings(int ownCut, List<Hit> contacts) {
        List<Crossing> crossings = new ArrayList<>();
        for (int slot = 0; slot < Slots.count(dimension) && !inCut.isEmpty(); slot++) {
            double[] neighbour = neighbour(slot, true);
            if (neighbour == null
                    || geometry.cutAt(neighbour, ownCut) == Geometry.NO_CUT
                    || geometry.cutAt(position, ownCut) != Geometry.NO_CUT) {
                continue;
            }
            Hit hit = finder.find(position, neighbour, slot, ownCut);
            if (hit.fraction() == 0) {
                contacts.add(hit);
            } else if (hit.isDirichlet()) {
                crossings.add(new Crossing(slot, hit));
            } else if (hit.fraction() < 1) {
                refuseWall(hit.cut(), "does not follow the lines");
            }
        }
        return List.copyOf(crossings);
    }

    private boolean fixOnCut(int point, List<Hit> contacts) {
        List<Hit> fixing = contacts.isEmpty()
                ? contacts
                : contacts.stream().filter(Hit::isDirichlet).toList();
        if (!fixing.isEmpty()) {
            set(point, CutFinder.disagree(fixing, geometry) ? PointKind.TWO_FACED : PointKind.ON_CUT);
            sites.add(point, fixing);
        }
        return !fixing.isEmpty();
    }

    private boolean fixOnSide(int point) {
        for (int a = 0; a < dimension; a++) {
            int side = 2 * a + (index[a] == 0 ? 0 : 1);
            if (isEnd(a, index[a]) && geometry.conditionAt(side, position).isDirichlet()) {
                fix(point, side, Slots.CENTRE);
                return true;
            }
        }
        return false;
    }

    private void fix(int point, int part, int slot) {
        set(point, PointKind.FIXED);
        sites.add(point, part, slot);
    }

    /** Returns, as bits, the cells around the point that lie in the box and outside the cuts that the point is on. */
    private int cellsInside(List<Hit> contacts) {
        int cells = 0;
        for (int cell = 0; cell < 1 << dimension; cell++) {
            if (sideBeyond(cell) < 0 && (contacts.isEmpty() || wallCut(cell, contacts) == Geometry.NO_CUT)) {
                cells |= 1 << cell;
            }
        }
        boolean slit = true;
        for (int cell = 0; cell < 1 << dimension; cell++) {
            slit &= sideBeyond(cell) >= 0 || (cells >> cell & 1) != 0;
        }
        if (!contacts.isEmpty() && (slit || cells == 0)) {
            refuseWall(contacts.get(0).cut(), "is thinner than the cells");
        }
        return cells;
    }

    /** Returns a side of the box that a cell around the point lies beyond, or −1. */
    private int sideBeyond(int cell) {
        for (int a = 0; a < dimension; a++) {
            if (!lattice.axis(a).has(index[a] + Slots.side(cell, a))) {
                return 2 * a + (cell >> a & 1);
            }
        }
        return -1;
    }

    /** Returns the cut, of those that the point is on, that fills a cell around it. */
    private int wallCut(int cell, List<Hit> contacts) {
        for (Hit contact : contacts) {
            Expression condition = geometry.cuts().get(contact.cut());
            int holds = 0;
            for (int quarter = 0; quarter < 1 << dimension; quarter++) {
                holds += geometry.evaluators().holds(condition, within(cell, quarter, 0.25), dimension) ? 1 : 0;
            }
            if (holds == 1 << dimension) {
                return contact.cut();
            }
            if (holds > 0) {
                refuseWall(contact.cut(), "does not follow the lines");
            }
        }
        return Geometry.NO_CUT;
    }

    /** Returns a position in a cell around the point, some way from its middle toward a corner. */
    private double[] within(int cell, int corner, double way) {
        double[] result = new double[3];
        for (int a = 0; a < dimension; a++) {
            result[a] = lattice.centre(a, index[a] - 1 + (cell >> a & 1))
                    + way * Slots.side(corner, a) * lattice.spacing(a);
        }
        return result;
    }

    /** Returns the walls at the point; null if one of them turns out to be Dirichlet, which fixes the point. */
    private @Nullable List<Face> faces(int point, int cells) {
        List<Face> faces = new ArrayList<>();
        for (int cell = 0; cell < 1 << dimension; cell++) {
            for (int a = 0; a < dimension && (cells >> cell & 1) != 0; a++) {
                int across = cell ^ 1 << a;
                if ((cells >> across & 1) == 0) {
                    int side = sideBeyond(across);
                    int part = side >= 0 ? side : Geometry.FIRST_CUT + geometry.cutAt(within(across, 0, 0.25));
                    int slot = Face.along(a, cell, dimension);
                    if (geometry.conditionAt(part, lattice.nudged(position, slot))
                            .isDirichlet()) {
                        fix(point, part, slot);
                        return null;
                    }
                    faces.add(new Face(a, cell, part));
                }
            }
        }
        return List.copyOf(faces);
    }

    private void refuseWall(int cut, String fault) {
        if (misfit == null) {
            misfit = new InputException(
                    geometry.cuts().get(cut).origin(),
                    "a Neumann or Robin condition needs a cut made of whole cells, but near "
                            + Evaluators.describe(position, dimension) + " this one " + fault + " of the " + lattice
                            + " grid");
        }
    }

    private void set(int point, PointKind kind) {
        kinds[point] = (byte) kind.ordinal();
    }
}

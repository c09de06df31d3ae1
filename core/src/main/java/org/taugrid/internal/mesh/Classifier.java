package org.taugrid.internal.mesh;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.geometry.Condition;
import org.taugrid.internal.geometry.CutFinder;
import org.taugrid.internal.geometry.CutFinder.Hit;
import org.taugrid.internal.geometry.Evaluators;
import org.taugrid.internal.geometry.Geometry;
import org.taugrid.internal.geometry.Jumps;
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

    final Fit fit;

    private final Layout layout;
    private final Lattice lattice;
    private final Geometry geometry;
    private final CutFinder finder;
    private final int dimension;
    private final BitSet inCut = new BitSet();
    private final Map<Integer, List<Hit>> approaches = new HashMap<>();
    private final Abscissas abscissas = new Abscissas();
    private final long[] index = new long[3];
    private final double[] position = new double[3];
    private @Nullable Closure lastClosure;

    Classifier(Layout layout, Region cells, Region edges, Geometry geometry, Fitter.Reach reach) {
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
            // The domain may lie just beyond a patch's edge.
            Region border = lattice.growPoints(cut, 1)
                    .intersection(lattice.growPoints(kept, 1))
                    .union(edges.intersection(cut));
            special = special.minus(cut).union(border.intersection(layout.region()));
            cut.minus(border).forEach((i, j, k) -> set(layout.number(i, j, k), PointKind.OUTSIDE));
        }
        fit = Fitter.fit(layout, cells, geometry, reach, this::isInDomain);
        cutsShown.or(fit.cutsMet);
        special = special.union(lattice.corners(fit.region()));
        if (!fit.pierced.isEmpty()) {
            Region pierced = layout.where(point -> IntStream.range(0, dimension).anyMatch(a -> fit.isBroken(point, a)));
            special = special.union(lattice.growPoints(pierced, 1).intersection(layout.region()));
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
        Condition condition = span.length() > 2 && inCut.isEmpty() && cutsShown.isEmpty() && isEnd(axis, span.low(axis))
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

    private int moveTo(long i, long j, long k) {
        index[0] = lattice.wrap(0, i);
        index[1] = lattice.wrap(1, j);
        index[2] = lattice.wrap(2, k);
        for (int a = 0; a < dimension; a++) {
            position[a] = lattice.coordinate(a, index[a]);
        }
        return layout.number(i, j, k);
    }

    private boolean isInDomain(long i, long j, long k) {
        int point = moveTo(i, j, k);
        return !inCut.get(point) || approaches(point).stream().anyMatch(hit -> hit.fraction() == 1);
    }

    private void classify(long i, long j, long k) {
        int point = moveTo(i, j, k);
        boolean cut = inCut.get(point);
        List<Hit> contacts = new ArrayList<>();
        if (cut && !touchesDomain(point, contacts)) {
            return;
        }
        if (fixOnCut(point, contacts) || fixOnSide(point)) {
            return;
        }
        List<@Nullable FittedCell> fitted = fittedCells();
        List<Crossing> crossings =
                crossings(point, cut ? geometry.cutAt(position) : Geometry.NO_CUT, contacts, !fitted.isEmpty());
        if (fixOnCut(point, contacts)) {
            return;
        }
        int cells = cellsInside(fitted.isEmpty() ? contacts : List.of());
        List<Face> faces = faces(point, cells);
        if (faces != null
                && kinds[point] != PointKind.EDGE.ordinal()
                && !(faces.isEmpty() && crossings.isEmpty() && fitted.isEmpty())) {
            Closure closure = new Closure(cells, volume(cells, fitted), faces, crossings, fitted);
            if (isCutOff(closure)) {
                set(point, PointKind.OUTSIDE);
                return;
            }
            lastClosure = closure.equals(lastClosure) ? lastClosure : closure; // a flat wall shares one
            closures.put(point, lastClosure);
            set(point, crossings.isEmpty() ? PointKind.WALL : PointKind.NEAR_CUT);
        }
    }

    private List<@Nullable FittedCell> fittedCells() {
        List<@Nullable FittedCell> around = new ArrayList<>();
        for (int cell = 0; cell < 1 << dimension && !fit.cells.isEmpty(); cell++) {
            around.add(fit.cell(
                    lattice.wrap(0, index[0] - 1 + (cell & 1)),
                    lattice.wrap(1, index[1] - 1 + (cell >> 1 & 1)),
                    dimension == 2 ? 0 : lattice.wrap(2, index[2] - 1 + (cell >> 2))));
        }
        return around.stream().anyMatch(Objects::nonNull) ? around : List.of();
    }

    private double volume(int cells, List<@Nullable FittedCell> fitted) {
        double volume = 0;
        for (int cell = 0; cell < 1 << dimension; cell++) {
            FittedCell own = fitted.isEmpty() ? null : fitted.get(cell);
            volume += own != null
                    ? own.volume(fitted.size() - 1 - cell) / lattice.cellVolume()
                    : Math.scalb((double) (cells >> cell & 1), -dimension);
        }
        // A point in a layer of no thickness has none, and what is given to it is divided by this.
        return Math.max(1e-9, volume);
    }

    /** Returns whether walls part the point from all its neighbours, as at the tip of a wedge. */
    private boolean isCutOff(Closure closure) {
        boolean off = !closure.fitted().isEmpty();
        for (int n = 0; n < 2 * dimension && off; n++) {
            Link link = closure.link(n / 2, Slots.side(n, 0));
            off = !lattice.axis(n / 2).has(index[n / 2] + Slots.side(n, 0))
                    || (link != null && link.kind() == Link.Kind.WALL);
            int slot = Slots.along(n / 2, Slots.side(n, 0));
            off &= closure.crossings().stream().noneMatch(crossing -> crossing.slot() == slot);
        }
        return off;
    }

    /** For the current point, in a cut, returns where the links from the domain toward it meet a cut. */
    private List<Hit> approaches(int point) {
        return approaches.computeIfAbsent(point, unused -> {
            List<Hit> hits = new ArrayList<>();
            for (int slot = 0; slot < Slots.count(dimension); slot++) {
                double[] neighbour = neighbour(slot, false);
                neighbour =
                        neighbour == null && kinds[point] == PointKind.EDGE.ordinal() ? beyondEdge(slot) : neighbour;
                if (neighbour != null) {
                    hits.add(finder.find(neighbour, position, Slots.opposite(slot), Geometry.NO_CUT));
                }
            }
            return hits;
        });
    }

    /** Returns the position in a slot, if it is in the domain, be it held or not. */
    private double @Nullable [] beyondEdge(int slot) {
        double[] beyond = position.clone();
        for (int a = 0; a < dimension; a++) {
            if (!lattice.axis(a).has(index[a] + Slots.offset(slot, a))) {
                return null;
            }
            beyond[a] = lattice.coordinate(a, lattice.wrap(a, index[a] + Slots.offset(slot, a)));
        }
        return geometry.cutAt(beyond) == Geometry.NO_CUT ? beyond : null;
    }

    /** For a point in a cut, collects the links from the domain that end right on it; with none, it is outside. */
    private boolean touchesDomain(int point, List<Hit> contacts) {
        Hit nearest = null;
        for (Hit hit : approaches(point)) {
            nearest = nearest == null || hit.fraction() > nearest.fraction() ? hit : nearest;
            if (hit.fraction() == 1) {
                contacts.add(hit);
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
    private List<Crossing> crossings(int point, int ownCut, List<Hit> contacts, boolean isFitted) {
        List<Crossing> crossings = new ArrayList<>();
        if (!fit.pierced.isEmpty()) {
            addThinCrossings(point, crossings);
        }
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
            } else if (hit.fraction() < 1 && !isFitted) {
                refuseWall(hit.cut(), "does not follow the lines");
            }
        }
        return List.copyOf(crossings);
    }

    /** Adds the crossings of Dirichlet cuts that lie between the point and neighbours in the domain. */
    private void addThinCrossings(int point, List<Crossing> crossings) {
        for (int slot = 0; slot < Slots.count(dimension) && !inCut.get(point); slot++) {
            double[] neighbour = neighbour(slot, false);
            double[] beyond = position.clone();
            for (int a = 0; a < dimension; a++) {
                beyond[a] += Slots.offset(slot, a) * lattice.spacing(a);
            }
            double[] shares =
                    neighbour == null ? new double[0] : geometry.cutJumps().along(position, beyond);
            int cut = shares.length < 2
                    ? Geometry.NO_CUT
                    : geometry.cutAt(Jumps.between(position, beyond, (shares[0] + shares[1]) / 2));
            if (cut != Geometry.NO_CUT) {
                double[] on = Jumps.between(position, beyond, shares[0]);
                Hit hit = finder.hit(cut, shares[0], on, on, position);
                if (hit.isDirichlet()) {
                    crossings.add(new Crossing(slot, hit));
                }
            }
        }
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
                    "a Neumann or Robin condition needs a cut with a thickness and, under a discretization by its residual, one of whole cells; but near "
                            + Evaluators.describe(position, dimension) + " this one " + fault + " of the " + lattice
                            + " grid");
        }
    }

    private void set(int point, PointKind kind) {
        kinds[point] = (byte) kind.ordinal();
    }
}

package org.taugrid.internal.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.geometry.Geometry;
import org.taugrid.internal.geometry.Jumps;
import org.taugrid.internal.geometry.Vectors;
import org.taugrid.internal.index.Lattice;
import org.taugrid.problem.Interface;

/**
 * Follows the edges of a lattice through the cuts, the interfaces and the jumps of A. Every point is {@linkplain Lattice#shifted
 * shifted} by a hair, so that it lies on one side of each jump; but a point on a cut's edge is in the domain. For one thread.
 */
final class LinkFinder implements FittedCell.Surfaces {
    /** Two jumps whose normals are within 45° bound a thin layer. Others are a corner, or a curve that grazes the link. */
    private static final double PARALLEL = 0.7;

    /** A layer that conducts along itself as this share of a cell does is too much to leave out. */
    private static final double CONDUCTS = 0.05;

    /** A coating that resists or conducts as this share of a cell does matters less than h² on any likely grid. */
    private static final double NEGLIGIBLE = 1e-4;

    private final Lattice lattice;
    private final Geometry geometry;
    private final Jumps jumps;
    private final Jumps ofMaterials;
    private final Map<Key, Link> known = new HashMap<>();
    private final Map<List<Double>, double[]> normals = new HashMap<>();
    private final BiConsumer<double[], Unresolved.Kind> complain;

    private record Key(long i, long j, long k, int axis) {}

    LinkFinder(Lattice lattice, Geometry geometry, Jumps jumps, BiConsumer<double[], Unresolved.Kind> complain) {
        this.lattice = lattice;
        this.geometry = geometry;
        this.jumps = jumps;
        ofMaterials = geometry.jumps(geometry.materials());
        this.complain = complain;
    }

    /** Returns the link that leads up an axis from a point, given whether each of its ends holds a value. */
    Link link(long[] point, int axis, boolean[] valued) {
        return known.computeIfAbsent(
                new Key(point[0], point[1], point[2], axis), key -> new Trace(point, axis, valued).link());
    }

    @Override
    public double distance(double[] position, double[] step) {
        double[] shares = jumps.along(Vectors.minus(position, step), Vectors.plus(position, 1, step));
        // A flat surface is a hair away.
        return shares.length == 1 && Math.abs(2 * shares[0] - 1) > 1e-5 ? 2 * shares[0] - 1 : 0;
    }

    @Override
    public double[] normal(double[] position, int axis, Link.Kind kind) {
        return normals.computeIfAbsent(
                List.of(position[0], position[1], position[2], (double) axis),
                key -> (kind == Link.Kind.WALL ? geometry.cutJumps() : ofMaterials)
                        .normal(position, axis, 1e-4 * lattice.spacing(axis)));
    }

    private double[] normal(double[] position, int axis, double room) {
        return jumps.normal(position, axis, Math.min(1e-4, room / 4) * lattice.spacing(axis));
    }

    private final class Trace {
        private final int axis;
        private final boolean[] valued;
        private final double[][] ends;
        private final double[] from;
        private final double[] to;
        private final double[] shares;

        /** By stretch, the cut that takes it out. */
        private final int[] cuts;

        Trace(long[] point, int axis, boolean[] valued) {
            this.axis = axis;
            this.valued = valued;
            long[] next = point.clone();
            next[axis]++;
            ends = new double[][] {
                lattice.position(point[0], point[1], point[2]), lattice.position(next[0], next[1], next[2])
            };
            from = lattice.shifted(point[0], point[1], point[2], 1);
            to = lattice.shifted(next[0], next[1], next[2], 1);
            DoubleStream found = Arrays.stream(jumps.along(from, to));
            if ((valued[0] && geometry.cutAt(from) != Geometry.NO_CUT)
                    || (valued[1] && geometry.cutAt(to) != Geometry.NO_CUT)) {
                // It may run along a wall, which only its other side shows the end of.
                found = DoubleStream.concat(
                        found,
                        Arrays.stream(geometry.cutJumps()
                                .along(
                                        lattice.shifted(point[0], point[1], point[2], -1),
                                        lattice.shifted(next[0], next[1], next[2], -1))));
            }
            shares = DoubleStream.concat(found, DoubleStream.of(0, 1))
                    .sorted()
                    .distinct()
                    .toArray();
            cuts = new int[shares.length - 1];
            Arrays.setAll(cuts, this::cutOf);
        }

        private int cutOf(int stretch) {
            double[] middle = Jumps.between(ends[0], ends[1], (shares[stretch] + shares[stretch + 1]) / 2);
            return geometry.cuts().isEmpty() || geometry.justInside(middle, lattice) != null
                    ? Geometry.NO_CUT
                    : geometry.cutAt(middle);
        }

        private double[] at(double share) {
            return Jumps.between(from, to, share);
        }

        private double[] middle(int stretch) {
            return at((shares[stretch] + shares[stretch + 1]) / 2);
        }

        Link link() {
            int first = 0;
            int last = cuts.length - 1;
            // Of a stretch as short as the hair, rounding decides.
            while (first < last && valued[0] && shares[first + 1] < 1e-7 && cuts[first] != Geometry.NO_CUT) {
                first++;
            }
            while (first < last && valued[1] && shares[last] > 1 - 1e-7 && cuts[last] != Geometry.NO_CUT) {
                last--;
            }
            int low = first;
            while (low <= last && cuts[low] == Geometry.NO_CUT) {
                low++;
            }
            int high = last;
            while (high >= first && cuts[high] == Geometry.NO_CUT) {
                high--;
            }
            if (!valued[0] && !valued[1]) {
                return outside();
            }
            if (low > last && valued[0] && valued[1]) {
                return inside(first, last);
            }
            if (valued[0] && low > first + 1 && low <= last) {
                judgeCoating(low - 2, low - 1, low);
            }
            if (valued[1] && high < last - 1 && high >= first) {
                judgeCoating(high + 2, high + 1, high + 1);
            }
            Link.End fromLow = valued[0] ? end(low > last ? geometry.cutAt(ends[1]) : cuts[low], shares[low]) : null;
            Link.End fromHigh =
                    valued[1] ? end(high < first ? geometry.cutAt(ends[0]) : cuts[high], shares[high + 1]) : null;
            boolean wall = (fromLow != null && !fromLow.isDirichlet()) || (fromHigh != null && !fromHigh.isDirichlet());
            List<Link.Stretch> own = List.of(new Link.Stretch(1, middle(valued[0] ? first : last)));
            if (wall && valued[0] && valued[1] && low > 0 && high < cuts.length - 1 && !isLayer(low, high + 1)) {
                return new Link(Link.Kind.OPEN, 0.5, own, List.of(), Arrays.asList(null, null));
            }
            double share = fromLow == null
                    ? shares[high + 1]
                    : fromHigh == null ? shares[low] : (shares[low] + shares[high + 1]) / 2;
            boolean shaped = wall || isVoid(valued[0] ? 1 : 0);
            return new Link(
                    shaped ? Link.Kind.WALL : Link.Kind.CLOSED,
                    shaped ? share : 0.5,
                    own,
                    List.of(),
                    Arrays.asList(fromLow, fromHigh));
        }

        /** Takes the last two stretches before a cut, and the break at which that begins. The closure at the cut sees neither. */
        private void judgeCoating(int inner, int outer, int edge) {
            int between = Math.max(inner, outer);
            double ratio = conductivity(at(shares[between] + 1e-8)) / conductivity(at(shares[between] - 1e-8));
            boolean matters = (shares[outer + 1] - shares[outer]) * (Math.max(ratio, 1 / ratio) - 1) > NEGLIGIBLE
                    || geometry.problem().interfaces().values().stream()
                            .anyMatch(surface -> holds(surface, inner) != holds(surface, outer));
            if (matters
                    && shares[outer + 1] - shares[outer] > 1e-7
                    && isLayer(Math.min(between, edge), Math.max(between, edge))) {
                complain.accept(middle(outer), Unresolved.Kind.COATING);
            }
        }

        private Link.End end(int cut, double share) {
            double[] position = Jumps.between(ends[0], ends[1], share);
            int found = Math.max(0, cut);
            return new Link.End(
                    found,
                    share,
                    position,
                    geometry.conditionAt(Geometry.FIRST_CUT + found, position).isDirichlet());
        }

        /** Returns whether an end lies behind a wall, be it in a Dirichlet cut as well. */
        private boolean isVoid(int end) {
            return !valued[end]
                    && IntStream.range(0, geometry.cuts().size())
                            .anyMatch(cut -> geometry.evaluators()
                                            .holds(geometry.cuts().get(cut), ends[end], lattice.dimension())
                                    && !geometry.conditionAt(Geometry.FIRST_CUT + cut, ends[end])
                                            .isDirichlet());
        }

        /** Where a wall runs into a Dirichlet cut it must go on to the edge of the cell. */
        private Link outside() {
            boolean shaped = isVoid(0) != isVoid(1);
            for (int n = 1; n < cuts.length - 1; n++) {
                if (cuts[n] == Geometry.NO_CUT && isVoid(0) && isVoid(1) && isLayer(n, n + 1)) {
                    complain.accept(middle(n), Unresolved.Kind.CHANNEL);
                }
            }
            double share = shares.length > 2 ? shares[isVoid(1) ? 1 : shares.length - 2] : 0.5;
            return new Link(
                    shaped ? Link.Kind.WALL : Link.Kind.CLOSED,
                    shaped ? share : 0.5,
                    List.of(),
                    List.of(),
                    Arrays.asList(null, null));
        }

        private Link inside(int first, int last) {
            List<Link.Stretch> pieces = new ArrayList<>();
            List<Link.Passage> passages = new ArrayList<>();
            List<Integer> changes = new ArrayList<>();
            for (int n = first; n <= last; n++) {
                int before = passages.size();
                for (Interface surface :
                        n > first ? geometry.problem().interfaces().values() : List.<Interface>of()) {
                    if (holds(surface, n - 1) != holds(surface, n)) {
                        passages.add(new Link.Passage(surface, pieces.size(), at(shares[n])));
                    }
                }
                if (n > first
                        && (passages.size() > before
                                || geometry.cuts().isEmpty()
                                || differ(at(shares[n] - 1e-9), at(shares[n] + 1e-9), 1e-6))) {
                    changes.add(n);
                }
                pieces.add(new Link.Stretch(shares[n + 1] - shares[n], middle(n)));
            }
            List<Link.@Nullable End> none = Arrays.asList(null, null);
            if (changes.isEmpty() || (changes.size() == 2 && isGrazed(changes.get(0), changes.get(1)))) {
                return new Link(
                        Link.Kind.OPEN,
                        0.5,
                        List.of(new Link.Stretch(1, changes.isEmpty() ? longest(pieces) : middle(first))),
                        List.of(),
                        none);
            }
            if (changes.size() > 1) {
                judgeLayers(pieces);
            }
            return new Link(
                    Link.Kind.JUMP,
                    (shares[changes.get(0)] + shares[changes.get(changes.size() - 1)]) / 2,
                    pieces,
                    passages,
                    none);
        }

        private double[] longest(List<Link.Stretch> pieces) {
            return Collections.max(pieces, Comparator.comparingDouble(Link.Stretch::length))
                    .position();
        }

        private boolean holds(Interface surface, int stretch) {
            return geometry.evaluators().holds(surface.condition(), middle(stretch), lattice.dimension());
        }

        private double conductivity(double[] position) {
            double sum = 0;
            for (int a = 0; a < lattice.dimension(); a++) {
                sum += geometry.evaluators().at(geometry.problem().diffusion(a, a), position, 1);
            }
            return sum / geometry.circumference(position);
        }

        private boolean differ(double[] one, double[] other, double share) {
            double first = conductivity(one);
            double second = conductivity(other);
            return Math.abs(first - second) > share * Math.max(first, second);
        }

        /** Returns whether the link leaves a region and comes back to it, at two jumps that are no thin layer. */
        private boolean isGrazed(int out, int back) {
            double[] before = at(shares[out] - 1e-9);
            double[] after = at(shares[back] + 1e-9);
            double[] between = middle(out);
            boolean returns = Math.abs(conductivity(before) - conductivity(after))
                            <= 0.5 * Math.abs(conductivity(before) - conductivity(between))
                                    + 1e-9 * conductivity(before)
                    || !differ(at(shares[out] + 1e-9), before, 1e-6);
            return returns
                    && geometry.problem().interfaces().values().stream()
                            .allMatch(surface -> holds(surface, out - 1) == holds(surface, back))
                    && !isLayer(out, back);
        }

        private boolean isLayer(int one, int other) {
            double room = shares[other] - shares[one];
            return room < 1e-5
                    || Vectors.dot(normal(at(shares[one]), axis, room), normal(at(shares[other]), axis, room))
                            > PARALLEL;
        }

        /** Across layers the link conducts as they do; along them no edge does. */
        private void judgeLayers(List<Link.Stretch> pieces) {
            double outer = Math.max(
                    conductivity(pieces.get(0).position()),
                    conductivity(pieces.get(pieces.size() - 1).position()));
            for (Link.Stretch piece : pieces.subList(1, pieces.size() - 1)) {
                if (piece.length() * (conductivity(piece.position()) - outer) > CONDUCTS * outer) {
                    complain.accept(piece.position(), Unresolved.Kind.CHANNEL);
                }
            }
        }
    }
}

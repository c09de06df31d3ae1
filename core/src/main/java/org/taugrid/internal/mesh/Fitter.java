package org.taugrid.internal.mesh;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.geometry.Geometry;
import org.taugrid.internal.geometry.Jumps;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Layout;
import org.taugrid.internal.index.Region;
import org.taugrid.internal.index.Span;

/**
 * Fits a grid's cells to the geometry. If every wall and jump follows the grid's lines, the discretization serves as it is and
 * nothing is fitted. Otherwise all of them are, those along lines too, so that the control volumes agree.
 */
public final class Fitter {
    /** What is fitted. */
    public enum Reach {
        DIRICHLET_CUTS,
        ALL
    }

    private final Lattice lattice;
    private final Geometry geometry;
    private final Jumps jumps;
    private final LinkFinder links;
    private final Grid.IndexTest hasValue;
    private final Fit fit;
    private final int dimension;

    /** Takes what tells whether a point lies in the domain or on its edge. */
    public Fitter(Lattice lattice, Geometry geometry, Jumps jumps, Grid.IndexTest hasValue) {
        this.lattice = lattice;
        this.geometry = geometry;
        this.jumps = jumps;
        this.hasValue = hasValue;
        dimension = lattice.dimension();
        fit = new Fit(geometry.problem());
        links = new LinkFinder(
                lattice, geometry, jumps, (position, kind) -> fit.unresolved.add(new Unresolved(position, kind)));
    }

    static Fit fit(Layout layout, Region cells, Geometry geometry, Reach reach, Grid.IndexTest hasValue) {
        if (!layout.lattice().frame().isUpright()) {
            return Fit.NONE;
        }
        return new Fitter(
                        layout.lattice(),
                        geometry,
                        reach == Reach.ALL ? geometry.structure() : geometry.cutJumps(),
                        hasValue)
                .fit(layout, cells, reach);
    }

    private Fit fit(Layout layout, Region cells, Reach reach) {
        fit.conservative = reach == Reach.ALL;
        Region crossed = jumps.cells(lattice, cells, -1);
        fit.followsLines = crossed.isEmpty();
        Map<Span, FittedCell> found = new LinkedHashMap<>();
        Specks specks = new Specks(lattice, geometry, fit.unresolved);
        specks.onSides(cells);
        boolean shapes = reach == Reach.ALL
                && (geometry.mayHaveWalls()
                        || !geometry.jumps(geometry.materials()).isEmpty());
        boolean[] needed = {shapes && !geometry.problem().interfaces().isEmpty()};
        crossed.forEach((i, j, k) -> {
            long[] index = {i, j, k};
            Link[] own = linksOf(index);
            boolean seen = notePierced(layout, index, own);
            FittedCell.Speck speck = !seen || specks.isIsolated(index, crossed) ? specks.within(index, jumps) : null;
            if (speck != null) {
                fit.cutsMet.set(speck.cut());
            }
            speck = seen
                            || reach != Reach.ALL
                            || speck == null
                            || !geometry.conditionAt(Geometry.FIRST_CUT + speck.cut(), speck.centre())
                                    .isDirichlet()
                    ? null
                    : speck;
            if (speck != null || (shapes && (isSevered(own) || !seen))) {
                found.put(new Span(i, i + 1, j, k), cell(index, own, speck));
                needed[0] |= speck != null || isSevered(own);
            }
        });
        if (needed[0]) {
            jumps.cells(lattice, cells, 2).minus(crossed).forEach((i, j, k) -> {
                long[] index = {i, j, k};
                Link[] own = linksOf(index);
                if (isSevered(own)) {
                    found.put(new Span(i, i + 1, j, k), cell(index, own, null));
                }
            });
            found.values().removeIf(cell -> cell.valued == 0);
            found.forEach((span, cell) -> cell.forEachEdge((corner, axis) -> {
                Link link = cell.link(corner, axis);
                if (link.isSevered()) {
                    fit.broken[axis].set(number(layout, new long[] {span.from(), span.j(), span.k()}, corner));
                    link.ends().stream().filter(Objects::nonNull).forEach(end -> fit.cutsMet.set(end.cut()));
                }
            }));
            fit.cells.putAll(found);
            fit.region = Region.of(new ArrayList<>(found.keySet()));
        }
        return fit;
    }

    private static boolean isSevered(Link[] own) {
        return Stream.of(own).anyMatch(link -> link != null && link.isSevered());
    }

    /** Notes the links that pass through a thin Dirichlet cut, and returns whether any link of a cell meets anything. */
    private boolean notePierced(Layout layout, long[] index, Link[] own) {
        boolean seen = false;
        for (int edge = 0; edge < own.length; edge++) {
            Link link = own[edge];
            if (link != null) {
                List<Link.End> ends =
                        link.ends().stream().filter(Objects::nonNull).toList();
                seen |= link.isSevered() || !ends.isEmpty();
                if (ends.size() == 2 && ends.stream().anyMatch(Link.End::isDirichlet)) {
                    int point = number(layout, index, edge / 3);
                    fit.pierced.put(3L * point + edge % 3, link);
                    fit.broken[edge % 3].set(point);
                    fit.parted.computeIfAbsent(
                            new Span(index[0], index[0] + 1, index[1], index[2]), span -> cell(index, own, null));
                    ends.forEach(end -> fit.cutsMet.set(end.cut()));
                }
            }
        }
        return seen;
    }

    private static long[] at(long[] index, int corner) {
        return new long[] {index[0] + (corner & 1), index[1] + (corner >> 1 & 1), index[2] + (corner >> 2)};
    }

    private static int number(Layout layout, long[] index, int corner) {
        long[] at = at(index, corner);
        return layout.number(at[0], at[1], at[2]);
    }

    private int valued(long[] index) {
        int valued = 0;
        for (int corner = 0; corner < 1 << dimension; corner++) {
            long[] at = at(index, corner);
            valued |= hasValue.holds(at[0], at[1], at[2]) ? 1 << corner : 0;
        }
        return valued;
    }

    private Link[] linksOf(long[] index) {
        int valued = valued(index);
        Link[] own = new Link[3 << dimension];
        for (int corner = 0; corner < 1 << dimension; corner++) {
            for (int a = 0; a < dimension; a++) {
                if ((corner >> a & 1) == 0) {
                    own[FittedCell.edge(corner, a)] = links.link(at(index, corner), a, new boolean[] {
                        (valued >> corner & 1) != 0, (valued >> (corner | 1 << a) & 1) != 0
                    });
                }
            }
        }
        return own;
    }

    private FittedCell cell(long[] index, Link[] own, FittedCell.@Nullable Speck speck) {
        return new FittedCell(lattice, index, valued(index), own, speck, links);
    }

    /** Returns a cell fitted to every cut, the Dirichlet ones too, for integrating over their edges. */
    public FittedCell alongCuts(long[] index) {
        Link[] own = linksOf(index);
        for (int edge = 0; edge < own.length; edge++) {
            if (own[edge] != null && own[edge].kind() == Link.Kind.CLOSED) {
                own[edge] = own[edge].asWall();
            }
        }
        return cell(index, own, null);
    }
}

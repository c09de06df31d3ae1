package org.taugrid.internal.mesh;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.geometry.Geometry;
import org.taugrid.internal.geometry.Jumps;
import org.taugrid.internal.index.Region;
import org.taugrid.internal.index.Span;
import org.taugrid.problem.Problem;

/** The cells of a grid that walls and jumps pass through, and what the grid is too coarse for. Immutable once made. */
public final class Fit {
    static final Fit NONE = new Fit(null);

    boolean conservative = true;
    boolean followsLines = true;

    final Map<Span, FittedCell> cells = new HashMap<>();

    /** By point and axis, the links between two points of the domain that meet a thin Dirichlet cut. */
    final Map<Long, Link> pierced = new HashMap<>();

    /** The cells that have such a link. */
    final Map<Span, FittedCell> parted = new HashMap<>();

    /** For each axis, the points whose links up it are severed or pierced. */
    final BitSet[] broken = {new BitSet(), new BitSet(), new BitSet()};

    final List<Unresolved> unresolved = new ArrayList<>();
    final BitSet cutsMet = new BitSet();
    Region region = Region.EMPTY;
    private final @Nullable Problem problem;

    Fit(@Nullable Problem problem) {
        this.problem = problem;
    }

    /** Returns whether the grid is for equations that are balances of the fluxes of A grad u. */
    public boolean isConservative() {
        return conservative;
    }

    /** Returns whether every cut and jump lies on the grid's lines. */
    public boolean followsLines() {
        return followsLines;
    }

    /** Returns the cells that are fitted. */
    public Region region() {
        return region;
    }

    public @Nullable FittedCell cell(long i, long j, long k) {
        return cells.isEmpty() ? null : cells.get(new Span(i, i + 1, j, k));
    }

    /** Returns a cell if it has sides to be told apart: it is fitted, or a thin Dirichlet cut passes through it. */
    public @Nullable FittedCell dividedCell(long i, long j, long k) {
        Span span = new Span(i, i + 1, j, k);
        return cells.getOrDefault(span, parted.get(span));
    }

    public boolean hasDividedCells() {
        return !cells.isEmpty() || !parted.isEmpty();
    }

    /** Returns whether the solution is not smooth between a point and the next along an axis. */
    public boolean isBroken(int point, int axis) {
        return broken[axis].get(point);
    }

    public List<Unresolved> unresolved() {
        return unresolved;
    }

    /** Returns what tells the sides of the fitted cells apart, for one thread. */
    public Jumps jumps() {
        return new Geometry(Objects.requireNonNull(problem)).structure();
    }
}

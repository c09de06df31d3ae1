package org.taugrid.internal.mesh;

import org.jspecify.annotations.Nullable;
import org.taugrid.internal.index.Slots;
import org.taugrid.internal.index.Span;

/** Unknowns in a row along x that all find their neighbours at the same distances in memory: what kernels work on. */
public final class Run {
    /** The position among the grid's runs. */
    public final int id;

    /** The number of the first point. */
    public final int start;

    public final int length;

    /** The lattice indices of the first point. */
    public final long i;

    public final long j;
    public final long k;

    /** By {@linkplain Slots slot}, what to add to a point's number to get its neighbour's; 0 where there is none. */
    public final int[] steps;

    /** How the boundary closes the stencil, if it does; such a run has one point. */
    public final @Nullable Closure closure;

    Run(int id, int start, Span span, int[] steps, @Nullable Closure closure) {
        this.id = id;
        this.start = start;
        this.length = span.length();
        this.i = span.from();
        this.j = span.j();
        this.k = span.k();
        this.steps = steps;
        this.closure = closure;
    }

    public long index(int axis) {
        return axis == 0 ? i : axis == 1 ? j : k;
    }

    public Span span() {
        return new Span(i, i + length, j, k);
    }

    /** Returns the share of a whole cell that belongs to each point; equations are scaled by it. */
    public double volume() {
        return closure == null ? 1 : closure.volume();
    }
}

package org.taugrid.internal.index;

import java.util.List;

/** The indices {@code from} up to but excluding {@code to} along x, in row (j, k). Ordered by k, j and then x. */
public record Span(long from, long to, long j, long k) implements Comparable<Span> {
    public int length() {
        return Math.toIntExact(to - from);
    }

    public long low(int axis) {
        return axis == 0 ? from : axis == 1 ? j : k;
    }

    public long high(int axis) {
        return axis == 0 ? to : low(axis) + 1;
    }

    public boolean sharesRow(Span other) {
        return j == other.j && k == other.k;
    }

    public Span between(long start, long end) {
        return start == from && end == to ? this : new Span(start, end, j, k);
    }

    /** Adds what this becomes when its extent along one axis is replaced, if that is not empty. */
    void spread(int axis, long low, long high, List<Span> into) {
        if (axis == 0) {
            if (low < high) {
                into.add(between(low, high));
            }
            return;
        }
        for (long index = low; index < high; index++) {
            into.add(axis == 1 ? new Span(from, to, index, k) : new Span(from, to, j, index));
        }
    }

    public boolean endsBefore(Span other) {
        int rows = compareRows(other);
        return rows < 0 || (rows == 0 && to <= other.from);
    }

    private int compareRows(Span other) {
        return k != other.k ? Long.compare(k, other.k) : Long.compare(j, other.j);
    }

    @Override
    public int compareTo(Span other) {
        int rows = compareRows(other);
        return rows != 0 ? rows : Long.compare(from, other.from);
    }
}

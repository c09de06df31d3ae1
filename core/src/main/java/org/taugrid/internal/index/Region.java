package org.taugrid.internal.index;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * An immutable set of lattice indices: any union of boxes, held as sorted spans along x that neither overlap nor
 * touch. Boxes that meet fuse into longer spans, so a point that they share is held once and kernels run across their
 * common edge. Memory follows the set, never its bounding box.
 */
public final class Region {
    public static final Region EMPTY = new Region(List.of());

    private final List<Span> spans;

    private Region(List<Span> spans) {
        this.spans = spans;
    }

    /** Returns the union of spans in any order; the list is sorted on the way. */
    public static Region of(List<Span> unsorted) {
        unsorted.sort(null);
        List<Span> merged = new ArrayList<>();
        for (Span span : unsorted) {
            append(merged, span);
        }
        return new Region(merged);
    }

    /** Adds a span that starts no earlier than any before it. */
    private static void append(List<Span> merged, Span span) {
        Span last = merged.isEmpty() ? null : merged.get(merged.size() - 1);
        if (last == null || !last.sharesRow(span) || last.to() < span.from()) {
            merged.add(span);
        } else if (last.to() < span.to()) {
            merged.set(merged.size() - 1, last.between(last.from(), span.to()));
        }
    }

    /** Returns the box from the origin up to but excluding (nx, ny, nz). */
    public static Region box(long nx, long ny, long nz) {
        List<Span> spans = new ArrayList<>();
        for (long k = 0; k < nz; k++) {
            new Span(0, nx, 0, k).spread(1, 0, ny, spans);
        }
        return new Region(spans);
    }

    /** Returns the box between two corners, both included. */
    public static Region between(long[] low, long[] high) {
        List<Span> spans = new ArrayList<>();
        for (long k = low[2]; k <= high[2]; k++) {
            new Span(low[0], high[0] + 1, 0, k).spread(1, low[1], high[1] + 1, spans);
        }
        return new Region(spans);
    }

    /** Returns the spans, which must not be changed. */
    public List<Span> spans() {
        return spans;
    }

    public boolean isEmpty() {
        return spans.isEmpty();
    }

    public long size() {
        long size = 0;
        for (Span span : spans) {
            size += span.to() - span.from();
        }
        return size;
    }

    public boolean contains(long i, long j, long k) {
        Span probe = new Span(i, i + 1, j, k);
        int found = Collections.binarySearch(spans, probe);
        if (found >= 0) {
            return true;
        }
        int before = -found - 2;
        return before >= 0
                && spans.get(before).sharesRow(probe)
                && i < spans.get(before).to();
    }

    public Region union(Region other) {
        if (isEmpty() || other.isEmpty()) {
            return isEmpty() ? other : this;
        }
        List<Span> merged = new ArrayList<>(Math.max(spans.size(), other.spans.size()) + 8);
        for (int own = 0, theirs = 0; own < spans.size() || theirs < other.spans.size(); ) {
            boolean mine = theirs == other.spans.size()
                    || (own < spans.size() && spans.get(own).compareTo(other.spans.get(theirs)) <= 0);
            append(merged, mine ? spans.get(own++) : other.spans.get(theirs++));
        }
        return new Region(merged);
    }

    /** Returns this moved along y or z, less what falls outside the indices from 0 up to an end. */
    Region shifted(int axis, int by, long end) {
        List<Span> moved = new ArrayList<>(spans.size());
        for (Span span : spans) {
            span.spread(axis, Math.max(0, span.low(axis) + by), Math.min(end, span.high(axis) + by), moved);
        }
        return new Region(moved);
    }

    /**
     * Returns the union of what each row j becomes when it is spread over the rows from low(j) up to high(j). Neither may fall
     * as j rises, so the spans that reach a row lie side by side in the list.
     */
    Region spreadRows(LongUnaryOperator low, LongUnaryOperator high) {
        List<Span> result = new ArrayList<>(spans.size() + 8);
        long[] ends = new long[16];
        int end = 0;
        long row = Long.MIN_VALUE;
        for (int first = 0; first < spans.size(); ) {
            Span oldest = spans.get(first);
            row = Math.max(row, low.applyAsLong(oldest.j()));
            if (row >= high.applyAsLong(oldest.j())) {
                first++;
                row = first < spans.size() && spans.get(first).k() == oldest.k() ? row : Long.MIN_VALUE;
                continue;
            }
            end = Math.max(end, first);
            while (end < spans.size()
                    && spans.get(end).k() == oldest.k()
                    && low.applyAsLong(spans.get(end).j()) <= row) {
                end++;
            }
            ends = ends.length < 2 * (end - first) ? new long[4 * (end - first)] : ends;
            int count = 0;
            for (int s = first; s < end; s++) {
                count = merge(ends, count, spans.get(s).from(), spans.get(s).to());
            }
            for (int n = 0; n < count; n += 2) {
                result.add(new Span(ends[n], ends[n + 1], row, oldest.k()));
            }
            row++;
        }
        return new Region(result);
    }

    /** Joins an interval to the separate ones whose ends are listed in order, and returns the new count of ends. */
    private static int merge(long[] ends, int count, long from, long to) {
        int first = 0;
        while (first < count && ends[first + 1] < from) {
            first += 2;
        }
        int past = first;
        while (past < count && ends[past] <= to) {
            past += 2;
        }
        long low = past > first ? Math.min(from, ends[first]) : from;
        long high = past > first ? Math.max(to, ends[past - 1]) : to;
        if (past != first + 2) {
            System.arraycopy(ends, past, ends, first + 2, count - past);
        }
        ends[first] = low;
        ends[first + 1] = high;
        return count + first + 2 - past;
    }

    public Region intersection(Region other) {
        return minus(minus(other));
    }

    public Region minus(Region other) {
        List<Span> result = new ArrayList<>();
        List<Span> holes = other.spans;
        int first = 0;
        for (Span span : spans) {
            while (first < holes.size() && holes.get(first).endsBefore(span)) {
                first++;
            }
            long from = span.from();
            for (int h = first; h < holes.size() && !span.endsBefore(holes.get(h)); h++) {
                span.spread(0, from, holes.get(h).from(), result);
                from = holes.get(h).to();
            }
            if (from == span.from()) {
                result.add(span);
            } else {
                span.spread(0, from, span.to(), result);
            }
        }
        return new Region(result);
    }

    /** Taking this as cells, returns those twice as large that overlap them. */
    public Region halved(int dimension) {
        return dimension == 0 ? this : halved(dimension - 1).rescaled(dimension - 1, 2, 1);
    }

    /** Taking this as cells, returns the same space in cells half as large. */
    public Region doubled(int dimension) {
        return dimension == 0 ? this : rescaled(dimension - 1, 1, 2).doubled(dimension - 1);
    }

    /** Taking this as cells on an axis of {@code before} cells, returns those of {@code after} that overlap them. */
    Region rescaled(int axis, long before, long after) {
        if (before == after) {
            return this;
        }
        if (axis == 1) {
            return spreadRows(j -> scaledDown(j, before, after), j -> -scaledDown(-j - 1, before, after));
        }
        List<Span> result = new ArrayList<>();
        for (Span span : spans) {
            long high = -scaledDown(-span.high(axis), before, after);
            span.spread(axis, scaledDown(span.low(axis), before, after), high, result);
        }
        return of(result);
    }

    /** Returns floor(index × after / before); deep lattices are nested, and there the product would overflow. */
    private static long scaledDown(long index, long before, long after) {
        if (after == 2 * before || before == 2 * after) {
            return after > before ? 2 * index : index >> 1;
        }
        if (after % before == 0) {
            return index * (after / before);
        }
        return before % after == 0 ? Math.floorDiv(index, before / after) : Math.floorDiv(index * after, before);
    }

    /** Visits every index, in order. */
    public void forEach(Visitor visitor) {
        for (Span span : spans) {
            for (long i = span.from(); i < span.to(); i++) {
                visitor.visit(i, span.j(), span.k());
            }
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Region region && spans.equals(region.spans);
    }

    @Override
    public int hashCode() {
        return spans.hashCode();
    }

    @Override
    public String toString() {
        return spans.toString();
    }

    /** Receives indices. */
    @FunctionalInterface
    public interface Visitor {
        void visit(long i, long j, long k);
    }

    /** Collects single indices, best in order. */
    public static final class Builder {
        private final List<Span> spans = new ArrayList<>();
        private long from;
        private long to;
        private long row;
        private long plane;

        public void add(long i, long j, long k) {
            if (i != to || j != row || k != plane) {
                close();
                from = i;
                row = j;
                plane = k;
            }
            to = i + 1;
        }

        private void close() {
            if (from < to) {
                spans.add(new Span(from, to, row, plane));
            }
        }

        public Region build() {
            close();
            return of(spans);
        }
    }
}

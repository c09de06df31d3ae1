package org.taugrid.internal.index;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Numbers the points of a region, so that a field on it is one flat array. A slab is all that lies at one index of the
 * last axis: a row in 2D, a plane in 3D.
 */
public final class Layout {
    private final Lattice lattice;
    private final Region region;
    private final Span[] spans;
    private final int[] starts;
    private final int[] slabOfSpan;
    private final int[] firstSpanOfSlab;
    private final int[] rowTable;
    private final int longestSpan;
    private final int largestSlab;

    /** The rows' bounding box, if they fill enough of it for the table to follow it and need no hashing; else it is empty. */
    private final long firstRow;

    private final long firstPlane;
    private final int denseRows;
    private final int densePlanes;

    private final boolean periodic;
    private final boolean box;

    public Layout(Lattice lattice, Region region) {
        this.lattice = lattice;
        this.region = region;
        spans = region.spans().toArray(new Span[0]);
        starts = new int[spans.length + 1];
        slabOfSpan = new int[spans.length];
        long low = Long.MAX_VALUE;
        long high = Long.MIN_VALUE;
        for (Span span : spans) {
            low = Math.min(low, span.j());
            high = Math.max(high, span.j());
        }
        firstRow = low;
        firstPlane = spans.length == 0 ? 0 : spans[0].k();
        long planes = spans.length == 0 ? 0 : spans[spans.length - 1].k() - firstPlane + 1;
        boolean dense = planes > 0 && (double) planes * (double) (high - low + 1) <= 8.0 * spans.length;
        denseRows = dense ? (int) (high - low + 1) : 0;
        densePlanes = dense ? (int) planes : 0;
        rowTable = new int[dense ? denseRows * densePlanes + 1 : Integer.highestOneBit(spans.length + 1) * 4];
        Arrays.fill(rowTable, -1);
        int[] firsts = new int[spans.length + 1];
        int slabs = 0;
        int longest = 0;
        int last = lattice.dimension() - 1;
        for (int s = 0; s < spans.length; s++) {
            starts[s + 1] = Math.addExact(starts[s], spans[s].length());
            longest = Math.max(longest, spans[s].length());
            if (s == 0 || spans[s].low(last) != spans[s - 1].low(last)) {
                firsts[slabs++] = s;
            }
            slabOfSpan[s] = slabs - 1;
            if (s == 0 || !spans[s].sharesRow(spans[s - 1])) {
                rowTable[slot(spans[s].j(), spans[s].k())] = s;
            }
        }
        firsts[slabs] = spans.length;
        firstSpanOfSlab = Arrays.copyOf(firsts, slabs + 1);
        longestSpan = longest;
        int largest = 0;
        for (int slab = 0; slab < slabs; slab++) {
            largest = Math.max(largest, starts[firsts[slab + 1]] - starts[firsts[slab]]);
        }
        largestSlab = largest;
        box = (double) size() == lattice.pointCount();
        periodic = IntStream.rangeClosed(0, last)
                .anyMatch(axis -> lattice.axis(axis).isPeriodic());
    }

    /** Returns where a row is in the table, or would be. */
    private int slot(long j, long k) {
        if (denseRows == 0) {
            return hashedSlot(j, k);
        }
        long row = j - firstRow;
        long plane = k - firstPlane;
        return row >= 0 && row < denseRows && plane >= 0 && plane < densePlanes
                ? (int) (plane * denseRows + row)
                : rowTable.length - 1;
    }

    private int hashedSlot(long j, long k) {
        int mask = rowTable.length - 1;
        int slot = (int) ((j * 0x9E3779B97F4A7C15L + k * 0xC2B2AE3D27D4EB4FL) >>> 36) & mask;
        while (rowTable[slot] >= 0 && (spans[rowTable[slot]].j() != j || spans[rowTable[slot]].k() != k)) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    public Lattice lattice() {
        return lattice;
    }

    public Region region() {
        return region;
    }

    public int size() {
        return starts[spans.length];
    }

    public int spanCount() {
        return spans.length;
    }

    public Span span(int span) {
        return spans[span];
    }

    /** Returns the number of a span's first point; the span after the last has the number of points. */
    public int start(int span) {
        return starts[span];
    }

    public int longestSpan() {
        return longestSpan;
    }

    /** Returns the span that holds a point, taken across periodic seams; −1 if none does. */
    public int spanAt(long i, long j, long k) {
        long x = periodic ? lattice.wrap(0, i) : i;

        int first = rowTable[periodic ? slot(lattice.wrap(1, j), lattice.wrap(2, k)) : slot(j, k)];
        for (int s = first; s >= 0 && s < spans.length && spans[s].sharesRow(spans[first]); s++) {
            if (x < spans[s].to()) {
                return x >= spans[s].from() ? s : -1;
            }
        }
        return -1;
    }

    /** Returns the span with a stretch of points if this is a box that holds them as they are, with no search; else −1. */
    public int spanInBox(long from, int count, long j, long k) {
        return box && from >= 0 && from + count <= longestSpan && j >= 0 && j < denseRows && k >= 0 && k < densePlanes
                ? (int) (k * denseRows + j)
                : -1;
    }

    /** Returns a point's number, taken across periodic seams; −1 if it is not held. */
    public int number(long i, long j, long k) {
        int s = spanAt(i, j, k);
        return s < 0 ? -1 : starts[s] + (int) ((periodic ? lattice.wrap(0, i) : i) - spans[s].from());
    }

    /** Returns the indices of the point with a number. */
    public long[] indices(int point) {
        int found = Arrays.binarySearch(starts, point);
        int s = found < 0 ? -found - 2 : found;
        return new long[] {spans[s].from() + point - starts[s], spans[s].j(), spans[s].k()};
    }

    /** Returns the points whose numbers pass a test. */
    public Region where(IntPredicate test) {
        List<Span> found = new ArrayList<>();
        for (int s = 0; s < spans.length; s++) {
            for (int point = starts[s]; point < starts[s + 1]; point++) {
                int first = point;
                while (point < starts[s + 1] && test.test(point)) {
                    point++;
                }
                if (point > first) {
                    found.add(
                            spans[s].between(spans[s].from() + first - starts[s], spans[s].from() + point - starts[s]));
                }
            }
        }
        return Region.of(found);
    }

    public int slabCount() {
        return firstSpanOfSlab.length - 1;
    }

    public int slabOf(int span) {
        return slabOfSpan[span];
    }

    /** Returns whether every point of the lattice is held. */
    public boolean isBox() {
        return box;
    }

    /** Returns a slab's first span; the slab after the last has the number of spans. */
    public int firstSpan(int slab) {
        return firstSpanOfSlab[slab];
    }

    /** Returns the number of a slab's first point; the slab after the last has the number of points. */
    public int slabStart(int slab) {
        return starts[firstSpanOfSlab[slab]];
    }

    public int largestSlab() {
        return largestSlab;
    }
}

package org.taugrid.internal.index;

import org.jspecify.annotations.Nullable;

/** The x coordinates along a row, for one thread; they are kept while row after row asks for the same. */
public final class Abscissas {
    private double[] x = new double[0];
    private @Nullable Axis axis;
    private long from;
    private int count;
    private boolean centres;

    public double[] points(Lattice lattice, long first, int length) {
        return fill(lattice.axis(0), first, length, false);
    }

    public double[] centres(Lattice lattice, long first, int length) {
        return fill(lattice.axis(0), first, length, true);
    }

    /** The rows of a ragged patch overlap, so only what sticks out of the last one is computed. */
    private double[] fill(Axis along, long first, int length, boolean ofCells) {
        boolean alike = along == axis && ofCells == centres;
        if (alike && first == from && length <= count) {
            return x;
        }
        double[] last = x;
        x = x.length < length ? new double[2 * length] : x;
        long low = Math.max(first, from);
        int shared = alike ? (int) Math.max(0, Math.min(first + length, from + count) - low) : 0;
        int head = shared > 0 ? (int) (low - first) : 0;
        if (shared > 0) {
            System.arraycopy(last, (int) (low - from), x, head, shared);
        }
        axis = along;
        from = first;
        count = length;
        centres = ofCells;
        compute(along, 0, head);
        compute(along, head + shared, length);
        return x;
    }

    private void compute(Axis along, int start, int end) {
        for (int n = start; n < end; n++) {
            long i = from + n;
            x[n] = centres ? along.centre(i) : along.coordinate(i == along.cells() ? i : along.wrap(i));
        }
    }
}

package org.taugrid.internal.grid;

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

    private double[] fill(Axis along, long first, int length, boolean ofCells) {
        if (along != axis || first != from || length > count || ofCells != centres) {
            x = x.length < length ? new double[2 * length] : x;
            for (int n = 0; n < length; n++) {
                long i = first + n;
                x[n] = ofCells ? along.centre(i) : along.coordinate(i == along.cells() ? i : along.wrap(i));
            }
            axis = along;
            from = first;
            count = length;
            centres = ofCells;
        }
        return x;
    }
}

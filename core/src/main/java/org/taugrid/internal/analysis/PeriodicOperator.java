package org.taugrid.internal.analysis;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * A linear operator on the infinite lattice that commutes with shifts by two points, as every part of a two-grid cycle
 * does. A point's <em>class</em> has bit {@code axis} set if its index along that axis is odd.
 *
 * <p>Such an operator maps exp(iθ·x) a(class of x) to a function of the same form. These functions span the 2^d
 * harmonics of θ (Guide §4.1), and the matrix that acts on a is the operator's symbol. A complex matrix X + iY is held
 * as the real one [X −Y; Y X], which has the same products, inverse and spectral radius.
 */
final class PeriodicOperator {
    private final int classes;
    private final int[] reach;
    private final double[][] columns;

    /** What a unit value at one point becomes. */
    @FunctionalInterface
    interface Response {
        /** Returns the value at an offset from a source of the given class. */
        double at(int source, int[] offset);
    }

    /** Takes a response that vanishes beyond a reach along each axis. */
    PeriodicOperator(int[] reach, Response response) {
        this.reach = reach.clone();
        classes = 1 << reach.length;
        int size = 1;
        for (int along : reach) {
            size *= 2 * along + 1;
        }
        columns = new double[classes][size];
        int[] offset = new int[3];
        for (int at = 0; at < size; at++) {
            for (int a = 0, rest = at; a < reach.length; rest /= 2 * reach[a] + 1, a++) {
                offset[a] = rest % (2 * reach[a] + 1) - reach[a];
            }
            for (int source = 0; source < classes; source++) {
                columns[source][at] = response.at(source, offset);
            }
        }
    }

    /** Returns the class of the point at an offset from one of a given class. */
    static int classAt(int source, int[] offset) {
        return source ^ (offset[0] & 1 | (offset[1] & 1) << 1 | (offset[2] & 1) << 2);
    }

    /** Returns the symbol at each of some frequencies. */
    DMatrixRMaj[] symbols(Frequencies frequencies) {
        DMatrixRMaj[] symbols = new DMatrixRMaj[frequencies.count()];
        for (int n = 0; n < symbols.length; n++) {
            symbols[n] = new DMatrixRMaj(2 * classes, 2 * classes);
        }
        for (int source = 0; source < classes; source++) {
            Sums sums = transform(columns[source], frequencies);
            for (int n = 0; n < symbols.length; n++) {
                for (int parity = 0; parity < classes; parity++) {
                    int at = 0;
                    for (int a = reach.length - 1; a >= 0; a--) {
                        at = at * sums.extents[a] + 2 * frequencies.index(n, a) + (parity >> a & 1);
                    }
                    int target = source ^ parity;
                    symbols[n].set(target, source, sums.real[at]);
                    symbols[n].set(classes + target, classes + source, sums.real[at]);
                    symbols[n].set(classes + target, source, sums.imaginary[at]);
                    symbols[n].set(target, classes + source, -sums.imaginary[at]);
                }
            }
        }
        return symbols;
    }

    /** Sums one axis at a time, the longest first, since a smoother's response may cover a million points. */
    private Sums transform(double[] column, Frequencies frequencies) {
        int[] extents = IntStream.of(reach).map(along -> 2 * along + 1).toArray();
        Sums sums = new Sums(extents, column, new double[column.length]);
        for (int axis : IntStream.range(0, reach.length)
                .boxed()
                .sorted(Comparator.comparingInt(a -> -reach[a]))
                .toList()) {
            sums = sums.along(axis, frequencies.angles()[axis]);
        }
        return sums;
    }

    /** A box of complex numbers, the first axis running fastest. */
    private record Sums(int[] extents, double[] real, double[] imaginary) {
        /** Replaces the offsets d along an axis by the sums of exp(−iθd) × value over even and odd d, for each θ. */
        Sums along(int axis, double[] angles) {
            int inner = 1;
            for (int a = 0; a < axis; a++) {
                inner *= extents[a];
            }
            int outer = real.length / (inner * extents[axis]);
            int[] shape = extents.clone();
            shape[axis] = 2 * angles.length;
            int size = inner * shape[axis] * outer;
            Sums sums = new Sums(shape, new double[size], new double[size]);
            for (int k = 0; k < angles.length; k++) {
                for (int n = 0; n < extents[axis]; n++) {
                    int offset = n - extents[axis] / 2;
                    double cos = Math.cos(angles[k] * offset);
                    double sin = Math.sin(angles[k] * offset);
                    for (int o = 0; o < outer; o++) {
                        int from = (o * extents[axis] + n) * inner;
                        int to = (o * shape[axis] + 2 * k + (offset & 1)) * inner;
                        for (int i = 0; i < inner; i++) {
                            sums.real[to + i] += cos * real[from + i] + sin * imaginary[from + i];
                            sums.imaginary[to + i] += cos * imaginary[from + i] - sin * real[from + i];
                        }
                    }
                }
            }
            return sums;
        }
    }
}

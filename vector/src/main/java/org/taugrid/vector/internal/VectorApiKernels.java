package org.taugrid.vector.internal;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.taugrid.internal.index.Slots.ABOVE;
import static org.taugrid.internal.index.Slots.BELOW;
import static org.taugrid.internal.index.Slots.EAST;
import static org.taugrid.internal.index.Slots.NORTH;
import static org.taugrid.internal.index.Slots.SOUTH;
import static org.taugrid.internal.index.Slots.WEST;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;
import org.taugrid.internal.simd.VectorKernels;

/**
 * The loops for four or eight lanes. They call no helper, since a vector that crosses a call which is not inlined is
 * boxed, and they have no branch that the warm-up might leave untaken. A sum carried round a loop is cast to its exact
 * class before it is used: a short warm-up gives no profile to tell the class, and without it the sum may be boxed.
 *
 */
public final class VectorApiKernels implements VectorKernels {
    private static final VectorSpecies<Double> S = DoubleVector.SPECIES_PREFERRED;
    private static final int L = S.length();
    private static final Class<? extends DoubleVector> EXACT =
            DoubleVector.zero(S).getClass();
    private static final VectorMask<Double> EVEN = VectorMask.fromLong(S, 0x55);
    private static final VectorMask<Double> FIRST_HALF = VectorMask.fromLong(S, (1 << L / 2) - 1);
    private static final VectorShuffle<Double> EVENS = VectorShuffle.fromOp(S, lane -> 2 * lane % L);
    private static final VectorShuffle<Double> ODDS = VectorShuffle.fromOp(S, lane -> (2 * lane + 1) % L);
    private static final VectorShuffle<Double> LOW_TWICE = VectorShuffle.fromOp(S, lane -> lane / 2);
    private static final VectorShuffle<Double> HIGH_TWICE = VectorShuffle.fromOp(S, lane -> (L + lane) / 2);

    /** Refuses a processor whose vectors are too short to gain by, or longer than the parts of a sum. */
    public VectorApiKernels() {
        if (L < 4 || L > PARTS) {
            throw new UnsupportedOperationException("vectors of " + L + " doubles");
        }
    }

    @Override
    public int star5(int from, int count, int[] steps, double[] w, double[] u, double[] f, double[] out, int at) {
        double centre = w[0];
        double west = w[1];
        double east = w[2];
        double south = w[3];
        double north = w[4];
        double own = w[5];
        int l = steps[WEST];
        int r = steps[EAST];
        int s = steps[SOUTH];
        int n = steps[NORTH];
        int done = count & -L;
        for (int p = from; p < from + done; p += L) {
            DoubleVector along =
                    fromArray(S, u, p + l).mul(west).add(fromArray(S, u, p + r).mul(east));
            DoubleVector across =
                    fromArray(S, u, p + s).mul(south).add(fromArray(S, u, p + n).mul(north));
            fromArray(S, f, p)
                    .mul(own)
                    .add(fromArray(S, u, p).mul(centre).add(along).add(across))
                    .intoArray(out, p + (at - from));
        }
        return done;
    }

    @Override
    public int star7(int from, int count, int[] steps, double[] w, double[] u, double[] f, double[] out, int at) {
        double centre = w[0];
        double west = w[1];
        double east = w[2];
        double south = w[3];
        double north = w[4];
        double below = w[5];
        double above = w[6];
        double own = w[7];
        int l = steps[WEST];
        int r = steps[EAST];
        int s = steps[SOUTH];
        int n = steps[NORTH];
        int b = steps[BELOW];
        int a = steps[ABOVE];
        int done = count & -L;
        for (int p = from; p < from + done; p += L) {
            DoubleVector along =
                    fromArray(S, u, p + l).mul(west).add(fromArray(S, u, p + r).mul(east));
            DoubleVector across = fromArray(S, u, p + s)
                    .mul(south)
                    .add(fromArray(S, u, p + n).mul(north))
                    .add(fromArray(S, u, p + b)
                            .mul(below)
                            .add(fromArray(S, u, p + a).mul(above)));
            fromArray(S, f, p)
                    .mul(own)
                    .add(fromArray(S, u, p).mul(centre).add(along).add(across))
                    .intoArray(out, p + (at - from));
        }
        return done;
    }

    @Override
    public int star(
            int from,
            int count,
            int[] steps,
            double[] w,
            int[] starts,
            int skip,
            double factor,
            boolean relaxes,
            double[] u,
            double[] f,
            double[] out,
            int at) {
        boolean solid = starts.length == 7;
        int shift = skip - from;
        int centre = starts[0] + shift;
        int west = starts[1] + shift;
        int east = starts[2] + shift;
        int south = starts[3] + shift;
        int north = starts[4] + shift;
        int below = starts[starts.length - 2] + shift;
        int above = starts[starts.length - 1] + shift;
        int l = steps[WEST];
        int r = steps[EAST];
        int s = steps[SOUTH];
        int n = steps[NORTH];
        int b = solid ? steps[BELOW] : 0;
        int a = solid ? steps[ABOVE] : 0;
        int done = count & -L;
        for (int p = from; p < from + done; p += L) {
            DoubleVector across = fromArray(S, w, p + south)
                    .mul(fromArray(S, u, p + s))
                    .add(fromArray(S, w, p + north).mul(fromArray(S, u, p + n)));
            if (solid) {
                across = fromArray(S, w, p + below)
                        .mul(fromArray(S, u, p + b))
                        .add(fromArray(S, w, p + above).mul(fromArray(S, u, p + a)))
                        .add(across);
            }
            DoubleVector along = fromArray(S, w, p + west)
                    .mul(fromArray(S, u, p + l))
                    .add(fromArray(S, w, p + east).mul(fromArray(S, u, p + r)));
            DoubleVector old = fromArray(S, u, p);
            DoubleVector diagonal = fromArray(S, w, p + centre);
            DoubleVector product = diagonal.mul(old).add(along).add(across);
            if (relaxes) {
                fromArray(S, f, p)
                        .sub(product)
                        .mul(broadcast(S, factor).div(diagonal))
                        .add(old)
                        .intoArray(out, p + (at - from));
            } else {
                fromArray(S, f, p).add(product.mul(factor)).intoArray(out, p + (at - from));
            }
        }
        return done;
    }

    @Override
    public int box(
            int from,
            int count,
            int[] steps,
            double[] w,
            int[] starts,
            int skip,
            double sign,
            double[] u,
            double[] f,
            double[] out,
            int at) {
        int done = count & -L;
        for (int n = 0; n < done; n += L) {
            int p = from + n;
            DoubleVector sum = DoubleVector.zero(S);
            for (int slot = 0; slot < starts.length; slot++) {
                sum = fromArray(S, w, starts[slot] + skip + n)
                        .mul(fromArray(S, u, p + steps[slot]))
                        .add(sum);
            }
            fromArray(S, f, p).add(broadcast(S, sign).mul(EXACT.cast(sum))).intoArray(out, at + n);
        }
        return done;
    }

    @Override
    public int add2(
            double[] y,
            int from,
            double keep,
            double[] x,
            int[] starts,
            double[] weights,
            int first,
            int count,
            double[] out,
            int at) {
        int a = starts[first];
        int b = starts[first + 1];
        double wa = weights[first];
        double wb = weights[first + 1];
        int done = count & -L;
        for (int n = 0; n < done; n += L) {
            fromArray(S, y, from + n)
                    .mul(keep)
                    .add(fromArray(S, x, a + n).mul(wa))
                    .add(fromArray(S, x, b + n).mul(wb))
                    .intoArray(out, at + n);
        }
        return done;
    }

    @Override
    public int add4(
            double[] y,
            int from,
            double keep,
            double[] x,
            int[] starts,
            double[] weights,
            int first,
            int count,
            double[] out,
            int at) {
        int a = starts[first];
        int b = starts[first + 1];
        int c = starts[first + 2];
        int d = starts[first + 3];
        double wa = weights[first];
        double wb = weights[first + 1];
        double wc = weights[first + 2];
        double wd = weights[first + 3];
        int done = count & -L;
        for (int n = 0; n < done; n += L) {
            fromArray(S, y, from + n)
                    .mul(keep)
                    .add(fromArray(S, x, a + n).mul(wa))
                    .add(fromArray(S, x, b + n).mul(wb))
                    .add(fromArray(S, x, c + n).mul(wc))
                    .add(fromArray(S, x, d + n).mul(wd))
                    .intoArray(out, at + n);
        }
        return done;
    }

    @Override
    public int split(double[] line, int from, int pairs, double[] out, int even, int odd) {
        int done = pairs & -L;
        for (int n = 0; n < done; n += L) {
            DoubleVector low = fromArray(S, line, from + 2 * n);
            DoubleVector high = fromArray(S, line, from + 2 * n + L);
            high.rearrange(EVENS).blend(low.rearrange(EVENS), FIRST_HALF).intoArray(out, even + n);
            high.rearrange(ODDS).blend(low.rearrange(ODDS), FIRST_HALF).intoArray(out, odd + n);
        }
        return done;
    }

    @Override
    public int merge(double[] halves, int even, int odd, int pairs, double[] out, int at) {
        int done = pairs & -L;
        for (int n = 0; n < done; n += L) {
            DoubleVector evens = fromArray(S, halves, even + n);
            DoubleVector odds = fromArray(S, halves, odd + n);
            odds.rearrange(LOW_TWICE).blend(evens.rearrange(LOW_TWICE), EVEN).intoArray(out, at + 2 * n);
            odds.rearrange(HIGH_TWICE).blend(evens.rearrange(HIGH_TWICE), EVEN).intoArray(out, at + 2 * n + L);
        }
        return done;
    }

    @Override
    public int halve(double[] line, int from, int count, double middle, double side, double[] out, int at) {
        int done = count - 1 & -L;
        for (int n = 0; n < done; n += L) {
            int s = from + 2 * n;
            DoubleVector low = fromArray(S, line, s + 1)
                    .mul(middle)
                    .add(fromArray(S, line, s).add(fromArray(S, line, s + 2)).mul(side));
            DoubleVector high = fromArray(S, line, s + L + 1)
                    .mul(middle)
                    .add(fromArray(S, line, s + L)
                            .add(fromArray(S, line, s + L + 2))
                            .mul(side));
            fromArray(S, out, at + n)
                    .add(high.rearrange(EVENS).blend(low.rearrange(EVENS), FIRST_HALF))
                    .intoArray(out, at + n);
        }
        return done;
    }

    @Override
    public int doubleLinear(double[] line, int from, int count, double own, double near, double[] out, int at) {
        int done = count & -L;
        for (int n = 0; n < done; n += L) {
            DoubleVector left = fromArray(S, line, from + n);
            DoubleVector on = left.mul(own);
            DoubleVector between = left.add(fromArray(S, line, from + n + 1)).mul(near);
            int p = at + 2 * n;
            fromArray(S, out, p)
                    .add(between.rearrange(LOW_TWICE).blend(on.rearrange(LOW_TWICE), EVEN))
                    .intoArray(out, p);
            fromArray(S, out, p + L)
                    .add(between.rearrange(HIGH_TWICE).blend(on.rearrange(HIGH_TWICE), EVEN))
                    .intoArray(out, p + L);
        }
        return done;
    }

    @Override
    public int doubleCubic(
            double[] line, int from, int count, double own, double near, double far, double[] out, int at) {
        int done = count & -L;
        for (int n = 0; n < done; n += L) {
            int s = from + n;
            DoubleVector left = fromArray(S, line, s);
            DoubleVector on = left.mul(own);
            DoubleVector between = left.add(fromArray(S, line, s + 1))
                    .mul(near)
                    .add(fromArray(S, line, s - 1)
                            .add(fromArray(S, line, s + 2))
                            .mul(far));
            int p = at + 2 * n;
            fromArray(S, out, p)
                    .add(between.rearrange(LOW_TWICE).blend(on.rearrange(LOW_TWICE), EVEN))
                    .intoArray(out, p);
            fromArray(S, out, p + L)
                    .add(between.rearrange(HIGH_TWICE).blend(on.rearrange(HIGH_TWICE), EVEN))
                    .intoArray(out, p + L);
        }
        return done;
    }

    @Override
    public int squares(double[] values, int count, double scale, double[] parts) {
        int done = count & -PARTS;
        for (int part = 0; part < PARTS; part += L) {
            DoubleVector sum = DoubleVector.zero(S);
            for (int n = part; n < done; n += PARTS) {
                DoubleVector value = fromArray(S, values, n).mul(scale);
                sum = value.mul(value).add(sum);
            }
            EXACT.cast(sum).intoArray(parts, part);
        }
        return done;
    }
}

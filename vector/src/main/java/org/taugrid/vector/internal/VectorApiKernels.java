package org.taugrid.vector.internal;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.taugrid.internal.index.Slots.ABOVE;
import static org.taugrid.internal.index.Slots.BELOW;
import static org.taugrid.internal.index.Slots.NORTH;
import static org.taugrid.internal.index.Slots.SOUTH;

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
 * <p>A red-black loop computes every lane and keeps every other. It stores a vector only after loading for the next: a
 * load that half overlaps a store under way stalls, which makes the loop three times slower.
 */
public final class VectorApiKernels implements VectorKernels {
    private static final VectorSpecies<Double> S = DoubleVector.SPECIES_PREFERRED;
    private static final int L = S.length();
    private static final Class<? extends DoubleVector> EXACT =
            DoubleVector.zero(S).getClass();
    private static final VectorMask<Double> EVEN = VectorMask.fromLong(S, 0x55);
    private static final VectorMask<Double> FIRST_HALF = VectorMask.fromLong(S, (1 << L / 2) - 1);
    private static final VectorShuffle<Double> EVENS = VectorShuffle.fromOp(S, lane -> 2 * lane % L);
    private static final VectorShuffle<Double> LOW_TWICE = VectorShuffle.fromOp(S, lane -> lane / 2);
    private static final VectorShuffle<Double> HIGH_TWICE = VectorShuffle.fromOp(S, lane -> (L + lane) / 2);

    /** Refuses a processor whose vectors are too short to gain by, or longer than the parts of a sum. */
    public VectorApiKernels() {
        if (L < 4 || L > PARTS) {
            throw new UnsupportedOperationException("vectors of " + L + " doubles");
        }
    }

    @Override
    public int relax5(int from, int count, int[] steps, double[] w, double[] u, double[] f) {
        double inverse = 1 / w[0];
        double west = w[1] * inverse;
        double east = w[2] * inverse;
        double south = w[3] * inverse;
        double north = w[4] * inverse;
        int s = steps[SOUTH];
        int n = steps[NORTH];
        int done = count - 1 & -L;
        DoubleVector before = fromArray(S, u, from - 1);
        for (int p = from; p < from + done; p += L) {
            DoubleVector relaxed = fromArray(S, f, p)
                    .mul(inverse)
                    .sub(broadcast(S, west)
                            .mul(before)
                            .add(fromArray(S, u, p + 1).mul(east)))
                    .sub(fromArray(S, u, p + s)
                            .mul(south)
                            .add(fromArray(S, u, p + n).mul(north)));
            before = fromArray(S, u, p + L - 1);
            fromArray(S, u, p).blend(relaxed, EVEN).intoArray(u, p);
        }
        return done;
    }

    @Override
    public int relax7(int from, int count, int[] steps, double[] w, double weight, double[] u, double[] f) {
        double kept = 1 - weight;
        double inverse = weight / w[0];
        double west = w[1] * inverse;
        double east = w[2] * inverse;
        double south = w[3] * inverse;
        double north = w[4] * inverse;
        double below = w[5] * inverse;
        double above = w[6] * inverse;
        int s = steps[SOUTH];
        int n = steps[NORTH];
        int b = steps[BELOW];
        int a = steps[ABOVE];
        int done = count - 1 & -L;
        DoubleVector before = fromArray(S, u, from - 1);
        for (int p = from; p < from + done; p += L) {
            DoubleVector old = fromArray(S, u, p);
            DoubleVector across = fromArray(S, u, p + s)
                    .mul(south)
                    .add(fromArray(S, u, p + n).mul(north))
                    .add(fromArray(S, u, p + b)
                            .mul(below)
                            .add(fromArray(S, u, p + a).mul(above)));
            DoubleVector relaxed = old.mul(kept)
                    .add(fromArray(S, f, p).mul(inverse))
                    .sub(broadcast(S, west)
                            .mul(before)
                            .add(fromArray(S, u, p + 1).mul(east)))
                    .sub(across);
            before = fromArray(S, u, p + L - 1);
            old.blend(relaxed, EVEN).intoArray(u, p);
        }
        return done;
    }

    @Override
    public int relax(int from, int count, int[] steps, Varying w, int skip, double weight, double[] u, double[] f) {
        double[] values = w.values();
        int[] slots = w.slots();
        int pitch = w.pitch();
        int diagonal = w.diagonal() * pitch + skip;
        int done = count & -L;
        int waitingAt = from;
        DoubleVector waiting = fromArray(S, u, from);
        for (int n = 0; n < done; n += L) {
            int p = from + n;
            DoubleVector sum = DoubleVector.zero(S);
            for (int place = 0, at = skip + n; place < slots.length; place++, at += pitch) {
                sum = fromArray(S, values, at)
                        .mul(fromArray(S, u, p + steps[slots[place]]))
                        .add(sum);
            }
            DoubleVector old = fromArray(S, u, p);
            DoubleVector change = fromArray(S, f, p)
                    .sub(EXACT.cast(sum))
                    .mul(broadcast(S, weight).div(fromArray(S, values, diagonal + n)));
            fromArray(S, u, waitingAt).blend(EXACT.cast(waiting), EVEN).intoArray(u, waitingAt);
            waiting = old.add(change);
            waitingAt = p;
        }
        fromArray(S, u, waitingAt).blend(EXACT.cast(waiting), EVEN).intoArray(u, waitingAt);
        return done;
    }

    @Override
    public int relaxStar(int from, int count, int[] steps, Star w, int skip, double weight, double[] u, double[] f) {
        double[][] rows = w.rows();
        double[] centre = rows[0];
        double[] west = rows[1];
        double[] east = rows[2];
        double[] south = rows[3];
        double[] north = rows[4];
        double[] below = rows[rows.length - 2];
        double[] above = rows[rows.length - 1];
        boolean solid = rows.length == 7;
        int e = w.eastShift();
        int s = steps[SOUTH];
        int n = steps[NORTH];
        int b = solid ? steps[BELOW] : 0;
        int a = solid ? steps[ABOVE] : 0;
        int done = count - 1 & -L;
        DoubleVector before = fromArray(S, u, from - 1);
        for (int p = from; p < from + done; p += L) {
            int m = p + (skip - from);
            DoubleVector across = fromArray(S, south, m)
                    .mul(fromArray(S, u, p + s))
                    .add(fromArray(S, north, m).mul(fromArray(S, u, p + n)));
            if (solid) {
                across = fromArray(S, below, m)
                        .mul(fromArray(S, u, p + b))
                        .add(fromArray(S, above, m).mul(fromArray(S, u, p + a)))
                        .add(across);
            }
            DoubleVector along = fromArray(S, west, m)
                    .mul(before)
                    .add(fromArray(S, east, m + e).mul(fromArray(S, u, p + 1)));
            DoubleVector old = fromArray(S, u, p);
            DoubleVector diagonal = fromArray(S, centre, m);
            DoubleVector change = fromArray(S, f, p)
                    .sub(diagonal.mul(old).add(along).add(across))
                    .mul(broadcast(S, weight).div(diagonal));
            before = fromArray(S, u, p + L - 1);
            old.blend(old.add(change), EVEN).intoArray(u, p);
        }
        return done;
    }

    @Override
    public int combine5(
            int from, int count, int[] steps, double[] w, double sign, double[] u, double[] f, double[] out, int at) {
        double centre = sign * w[0];
        double west = sign * w[1];
        double east = sign * w[2];
        double south = sign * w[3];
        double north = sign * w[4];
        int s = steps[SOUTH];
        int n = steps[NORTH];
        int done = count & -L;
        for (int p = from; p < from + done; p += L) {
            DoubleVector product = fromArray(S, u, p)
                    .mul(centre)
                    .add(fromArray(S, u, p - 1)
                            .mul(west)
                            .add(fromArray(S, u, p + 1).mul(east)))
                    .add(fromArray(S, u, p + s)
                            .mul(south)
                            .add(fromArray(S, u, p + n).mul(north)));
            fromArray(S, f, p).add(product).intoArray(out, p + (at - from));
        }
        return done;
    }

    @Override
    public int combine7(
            int from, int count, int[] steps, double[] w, double sign, double[] u, double[] f, double[] out, int at) {
        double centre = sign * w[0];
        double west = sign * w[1];
        double east = sign * w[2];
        double south = sign * w[3];
        double north = sign * w[4];
        double below = sign * w[5];
        double above = sign * w[6];
        int s = steps[SOUTH];
        int n = steps[NORTH];
        int b = steps[BELOW];
        int a = steps[ABOVE];
        int done = count & -L;
        for (int p = from; p < from + done; p += L) {
            DoubleVector across = fromArray(S, u, p + s)
                    .mul(south)
                    .add(fromArray(S, u, p + n).mul(north))
                    .add(fromArray(S, u, p + b)
                            .mul(below)
                            .add(fromArray(S, u, p + a).mul(above)));
            DoubleVector product = fromArray(S, u, p)
                    .mul(centre)
                    .add(fromArray(S, u, p - 1)
                            .mul(west)
                            .add(fromArray(S, u, p + 1).mul(east)))
                    .add(across);
            fromArray(S, f, p).add(product).intoArray(out, p + (at - from));
        }
        return done;
    }

    @Override
    public int combine(
            int from,
            int count,
            int[] steps,
            Varying w,
            int skip,
            double sign,
            double[] u,
            double[] f,
            double[] out,
            int at) {
        double[] values = w.values();
        int[] slots = w.slots();
        int pitch = w.pitch();
        int done = count & -L;
        for (int n = 0; n < done; n += L) {
            int p = from + n;
            DoubleVector sum = DoubleVector.zero(S);
            for (int place = 0, index = skip + n; place < slots.length; place++, index += pitch) {
                sum = fromArray(S, values, index)
                        .mul(fromArray(S, u, p + steps[slots[place]]))
                        .add(sum);
            }
            fromArray(S, f, p).add(broadcast(S, sign).mul(EXACT.cast(sum))).intoArray(out, at + n);
        }
        return done;
    }

    @Override
    public int combineStar(
            int from,
            int count,
            int[] steps,
            Star w,
            int skip,
            double sign,
            double[] u,
            double[] f,
            double[] out,
            int at) {
        double[][] rows = w.rows();
        double[] centre = rows[0];
        double[] west = rows[1];
        double[] east = rows[2];
        double[] south = rows[3];
        double[] north = rows[4];
        double[] below = rows[rows.length - 2];
        double[] above = rows[rows.length - 1];
        boolean solid = rows.length == 7;
        int e = w.eastShift();
        int s = steps[SOUTH];
        int n = steps[NORTH];
        int b = solid ? steps[BELOW] : 0;
        int a = solid ? steps[ABOVE] : 0;
        int done = count & -L;
        for (int p = from; p < from + done; p += L) {
            int m = p + (skip - from);
            DoubleVector across = fromArray(S, south, m)
                    .mul(fromArray(S, u, p + s))
                    .add(fromArray(S, north, m).mul(fromArray(S, u, p + n)));
            if (solid) {
                across = fromArray(S, below, m)
                        .mul(fromArray(S, u, p + b))
                        .add(fromArray(S, above, m).mul(fromArray(S, u, p + a)))
                        .add(across);
            }
            DoubleVector along = fromArray(S, west, m)
                    .mul(fromArray(S, u, p - 1))
                    .add(fromArray(S, east, m + e).mul(fromArray(S, u, p + 1)));
            DoubleVector product =
                    fromArray(S, centre, m).mul(fromArray(S, u, p)).add(along).add(across);
            fromArray(S, f, p).add(product.mul(sign)).intoArray(out, p + (at - from));
        }
        return done;
    }

    @Override
    public int blend(double[] values, int[] starts, double[] weights, int rows, int count, double[] line) {
        int done = count & -2 * L;
        for (int n = 0; n < done; n += 2 * L) {
            DoubleVector one = DoubleVector.zero(S);
            DoubleVector other = DoubleVector.zero(S);
            for (int row = 0; row < rows; row++) {
                one = fromArray(S, values, starts[row] + n).mul(weights[row]).add(one);
                other = fromArray(S, values, starts[row] + n + L)
                        .mul(weights[row])
                        .add(other);
            }
            EXACT.cast(one).intoArray(line, n);
            EXACT.cast(other).intoArray(line, n + L);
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

package org.taugrid.internal.transfer;

import java.util.Arrays;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Layout;
import org.taugrid.internal.index.Span;
import org.taugrid.internal.parallel.PerWorker;
import org.taugrid.internal.parallel.Workers;
import org.taugrid.internal.simd.VectorLoop;
import org.taugrid.spi.Transfer;

/**
 * A product of one rule along each axis, applied a row at a time: the source rows are blended into a line, and the
 * rule along x is applied to that. Points that the source does not hold count as zero.
 */
public final class Resampler {
    private static final int MAX_ROWS = 49;

    private final Layout source;
    private final Rule[] rules = {Rule.identity(), Rule.identity(), Rule.identity()};
    private final PerWorker<Blend> blends;

    private Resampler(Layout source, Workers workers) {
        this.source = source;
        blends = new PerWorker<>(workers, () -> new Blend());
    }

    /** Returns interpolation through {@code order} points along each axis; where points coincide, injection. */
    public static Resampler interpolating(Layout from, Lattice to, int order, Workers workers) {
        Resampler result = new Resampler(from, workers);
        for (int a = 0; a < to.dimension(); a++) {
            result.rules[a] = Rule.interpolating(from.lattice().axis(a), to.axis(a), order);
        }
        return result;
    }

    public static Resampler prolonging(Layout coarse, Lattice fine, Transfer.Separable rule, Workers workers) {
        Resampler result = new Resampler(coarse, workers);
        for (int a = 0; a < fine.dimension(); a++) {
            result.rules[a] = Rule.prolonging(coarse.lattice().axis(a), fine.axis(a), rule);
        }
        return result;
    }

    public static Resampler restricting(Layout fine, Lattice coarse, Transfer.Separable rule, Workers workers) {
        Resampler result = new Resampler(fine, workers);
        for (int a = 0; a < coarse.dimension(); a++) {
            result.rules[a] = Rule.restricting(fine.lattice().axis(a), coarse.axis(a), rule);
        }
        return result;
    }

    /** Returns how many source slabs a target row draws on. */
    public int slabWidth() {
        return rules[source.lattice().dimension() - 1].width();
    }

    /** Returns how many source rows a target row draws on, along y or z. */
    public int rowWidth() {
        return Math.max(rules[1].width(), rules[2].width());
    }

    /** Adds the values of the targets from (i, j, k) on to {@code out[at…]}, from a whole field. */
    public void add(double[] field, long i, long j, long k, int count, double[] out, int at, int worker) {
        Blend blend = blends.get(worker);
        blend.field = field;
        blend.add(blend, i, j, k, count, out, at);
    }

    /** Adds the values of the targets from (i, j, k) on to {@code out[at…]}, from rows made on demand. */
    public void add(RowSource rows, long i, long j, long k, int count, double[] out, int at, int worker) {
        blends.get(worker).add(rows, i, j, k, count, out, at);
    }

    /** One worker's line, and the source rows that wait to be added to it. It also shows a whole field as rows. */
    private final class Blend implements RowSource {
        private final int[] starts = new int[MAX_ROWS];
        private final double[] weights = new double[MAX_ROWS];
        private double[] line = new double[0];
        private double[] field = line;
        private int waiting;
        private boolean started;
        private long firstTarget;
        private int targets;
        private long firstSource;
        private int sources;
        private int origin;

        @Override
        public double[] values() {
            return field;
        }

        @Override
        public int locate(int span) {
            return source.start(span);
        }

        void add(RowSource rows, long i, long j, long k, int count, double[] out, int at) {
            Rule x = rules[0];
            if (i != firstTarget || count != targets) {
                measure(i, count);
            }
            long from = firstSource;
            int length = sources;
            waiting = 0;
            started = false;
            double[] alongY = rules[1].weights(j);
            double[] alongZ = rules[2].weights(k);
            long firstRow = rules[1].first(j);
            long firstPlane = rules[2].first(k);
            for (int z = 0; z < alongZ.length; z++) {
                for (int y = 0; y < alongY.length; y++) {
                    if (alongY[y] * alongZ[z] != 0) {
                        take(rows, from, length, firstRow + y, firstPlane + z, alongY[y] * alongZ[z]);
                    }
                }
            }

            if (!started && waiting == 1 && weights[0] == 1) {
                x.add(rows.values(), starts[0] + origin, i, count, out, at);
            } else {
                blend(rows.values(), length);
                x.add(line, origin, i, count, out, at);
            }
        }

        /** Row after row asks for the same targets, so their sources are remembered. */
        private void measure(long i, int count) {
            Rule x = rules[0];
            long last = i + count - 1;
            firstTarget = i;
            targets = count;
            firstSource = Math.min(x.first(i), x.first(Math.min(i + 1, last)));
            sources = (int) (Math.max(end(last), end(Math.max(last - 1, i))) - firstSource);
            origin = (int) (x.first(i) - firstSource);
            line = line.length < sources ? new double[sources + sources / 4] : line;
        }

        private long end(long target) {
            return rules[0].first(target) + rules[0].weights(target).length;
        }

        /** Notes a row that holds all of the line, and adds at once one that has gaps or crosses a seam. */
        private void take(RowSource rows, long from, int length, long j, long k, double weight) {
            int whole = source.spanInBox(from, length, j, k);
            if (whole >= 0) {
                starts[waiting] = rows.locate(whole) + (int) from;
                weights[waiting++] = weight;
            } else {
                takeInParts(rows, from, length, j, k, weight);
            }
        }

        private void takeInParts(RowSource rows, long from, int length, long j, long k, double weight) {
            for (int n = 0; n < length; ) {
                int s = source.spanAt(from + n, j, k);
                if (s < 0) {
                    n++;
                    continue;
                }
                Span span = source.span(s);
                long first = source.lattice().wrap(0, from + n);
                int start = rows.locate(s) + (int) (first - span.from());
                int held = (int) Math.min(length - n, span.to() - first);
                if (held == length) {
                    starts[waiting] = start;
                    weights[waiting++] = weight;
                    return;
                }
                begin(length);
                addOne(rows.values(), start, weight, n, held);
                n += held;
            }
        }

        private void begin(int length) {
            if (!started) {
                Arrays.fill(line, 0, length, 0);
                started = true;
            }
        }

        /** Adds the waiting rows in their order, in as few loops as may be. */
        private void blend(double[] values, int length) {
            int done = 0;
            if (!started) {
                done = VectorLoop.BLEND.lanes(length).blend(values, starts, weights, waiting, length, line);
                Arrays.fill(line, done, length, 0);
            }
            for (int row = 0; row < waiting; ) {
                int left = waiting - row;
                if (left == 1) {
                    addOne(values, starts[row] + done, weights[row], done, length - done);
                    row += 1;
                } else if (left % 3 == 0) {
                    addThree(values, row, done, length);
                    row += 3;
                } else {
                    addTwo(values, row, done, length);
                    row += 2;
                }
            }
        }

        private void addOne(double[] values, int start, double weight, int at, int length) {
            double[] sum = line;
            for (int n = 0; n < length; n++) {
                sum[at + n] += weight * values[start + n];
            }
        }

        private void addTwo(double[] values, int row, int from, int to) {
            double[] sum = line;
            int a = starts[row];
            int b = starts[row + 1];
            double wa = weights[row];
            double wb = weights[row + 1];
            for (int n = from; n < to; n++) {
                sum[n] = sum[n] + wa * values[a + n] + wb * values[b + n];
            }
        }

        private void addThree(double[] values, int row, int from, int to) {
            double[] sum = line;
            int a = starts[row];
            int b = starts[row + 1];
            int c = starts[row + 2];
            double wa = weights[row];
            double wb = weights[row + 1];
            double wc = weights[row + 2];
            for (int n = from; n < to; n++) {
                sum[n] = sum[n] + wa * values[a + n] + wb * values[b + n] + wc * values[c + n];
            }
        }
    }
}

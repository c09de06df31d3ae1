package org.taugrid.internal.transfer;

import org.jspecify.annotations.Nullable;
import org.taugrid.internal.index.Axis;
import org.taugrid.internal.index.SplitOrder;
import org.taugrid.internal.simd.RowSums;

/**
 * A whole row of a {@link Resampler}'s source, blended along y and z, to which the rule along x is yet to be applied where the
 * finer of the two rows is in {@link SplitOrder}. Between nested axes that makes each parity a sum of shifted rows. For one thread.
 */
public final class SourceRow {
    double[] values = {};
    int start;

    private final Rule rule;
    private final Axis source;
    private final int[] starts = new int[Rule.WIDEST + 2];
    private final double[] weights = new double[Rule.WIDEST + 2];

    SourceRow(Rule rule, Axis source) {
        this.rule = rule;
        this.source = source;
    }

    /** Writes {@code count} targets from one on to {@code out[at…]}, this row being split. */
    public void fromSplit(SplitOrder order, int first, int count, double[] out, int at) {
        int end = first + count;
        int from = first;
        int to = first;
        if (rule.halves()) {
            int reach = (rule.width() / 2 + 1) / 2;
            from = Math.min(end, Math.max(first, reach));
            to = Math.max(from, Math.min(end, order.evens() - reach));
        }
        if (to > from) {
            double[] taps = rule.weights(from);
            for (int tap = 0; tap < taps.length; tap++) {
                starts[tap] = start + order.position((int) rule.first(from) + tap);
                weights[tap] = taps[tap];
            }
            RowSums.sum(values, starts, weights, taps.length, to - from, out, at + from - first);
        }
        for (int target = first == from ? to : first; target < end; target = target + 1 == from ? to : target + 1) {
            out[at + target - first] = single(target, order);
        }
    }

    /** Writes, or adds, {@code count} targets from one on to the split row that begins at {@code out[row]}. */
    public void toSplit(SplitOrder order, int first, int count, boolean adds, double[] out, int row) {
        int end = first + count;
        int from = first;
        int to = first;
        if (rule.doubles()) {
            int margin = Math.max(1, rule.width() - 2);
            from = Math.min(end, Math.max(first, margin));
            to = Math.max(from, Math.min(end, order.length() - margin - (source.isPeriodic() ? 1 : 0)));
        }
        for (int target = from; target < Math.min(to, from + 2); target++) {
            double[] taps = rule.weights(target);
            for (int tap = 0; tap < taps.length; tap++) {
                starts[tap] = start + (int) rule.first(target) + tap;
                weights[tap] = taps[tap];
            }
            int at = row + order.position(target);
            int half = (to - target + 1) >> 1;
            if (adds) {
                RowSums.add(out, at, 1, values, starts, weights, 0, taps.length, half, out, at);
            } else if (taps.length == 1 && taps[0] == 1) {
                System.arraycopy(values, starts[0], out, at, half);
            } else {
                RowSums.sum(values, starts, weights, taps.length, half, out, at);
            }
        }
        for (int target = first == from ? to : first; target < end; target = target + 1 == from ? to : target + 1) {
            int at = row + order.position(target);
            out[at] = (adds ? out[at] : 0) + single(target, null);
        }
    }

    private double single(int target, @Nullable SplitOrder order) {
        double[] taps = rule.weights(target);
        long first = rule.first(target);
        double sum = 0;
        for (int tap = 0; tap < taps.length; tap++) {
            int i = (int) source.wrap(first + tap);
            if (source.has(i)) {
                sum += taps[tap] * values[start + (order == null ? i : order.position(i))];
            }
        }
        return sum;
    }
}

package org.taugrid.internal.solve;

import java.util.ArrayList;
import java.util.List;
import org.taugrid.internal.index.Layout;
import org.taugrid.internal.index.Pass;
import org.taugrid.internal.multigrid.Hierarchy;
import org.taugrid.internal.multigrid.MgLevel;
import org.taugrid.internal.operator.stencil.Kernels;

/** Measures how much each cycle changes the solution, on a sample of the points so that no copy of it is needed. */
final class UpdateNorm implements Movement {
    private static final long SAMPLES = 20_000;

    private final List<MgLevel> tiers;
    private final List<Pass.Stage> stages = new ArrayList<>();
    private final double[] sample;
    private final double[] previous;
    private double size;
    private double range;

    /** Queues the first sample, which is taken along with the next cycle. */
    UpdateNorm(Hierarchy hierarchy) {
        tiers = hierarchy.tiers();
        int stride = stride(hierarchy);
        int count = 0;
        for (MgLevel tier : tiers) {
            int first = count;
            stages.add((firstSpan, endSpan, worker) -> take(tier, firstSpan, endSpan, stride, first));
            count += (tier.grid().size() + stride - 1) / stride;
        }
        sample = new double[count];
        previous = new double[count];
        queue();
        if (tiers.size() > 1) {
            tiers.forEach(MgLevel::solution);
        }
    }

    /** A stride with a factor in common with the rows' length would see only some columns. */
    private static int stride(Hierarchy hierarchy) {
        int stride = (int) Math.max(1, hierarchy.size() / SAMPLES);
        int row = hierarchy.top().grid().layout().longestSpan();
        while (gcd(stride, 2 * row) > 1) {
            stride++;
        }
        return stride;
    }

    private static int gcd(int a, int b) {
        return b == 0 ? a : gcd(b, a % b);
    }

    private void take(MgLevel tier, int firstSpan, int endSpan, int stride, int first) {
        Layout layout = tier.grid().layout();
        double[] u = tier.solutionSoFar();
        for (int n = (layout.start(firstSpan) + stride - 1) / stride; (long) n * stride < layout.start(endSpan); n++) {
            previous[first + n] = sample[first + n];
            sample[first + n] = u[n * stride];
        }
    }

    private void queue() {
        for (int level = 0; level < tiers.size(); level++) {
            tiers.get(level).queue(stages.get(level));
        }
    }

    /** Returns the root mean square of the change since the last sample. */
    @Override
    public double measure() {
        queue();
        for (int level = 0; level < tiers.size(); level++) {
            tiers.get(level).solution();
        }
        double lowest = Double.POSITIVE_INFINITY;
        double highest = Double.NEGATIVE_INFINITY;
        for (int n = 0; n < sample.length; n++) {
            previous[n] -= sample[n];
            lowest = Math.min(lowest, sample[n]);
            highest = Math.max(highest, sample[n]);
        }
        range = highest - lowest;
        size = Math.max(highest, -lowest);
        return size == 0
                ? 0
                : size * Math.sqrt(Kernels.sumOfSquares(previous, previous.length, 1 / size) / previous.length);
    }

    /** Returns the largest magnitude in the last sample. */
    @Override
    public double size() {
        return size;
    }

    /** Returns the spread of the last sample. */
    @Override
    public double range() {
        return range;
    }
}

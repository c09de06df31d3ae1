package org.taugrid.internal.solve;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.taugrid.internal.field.CompositeField;
import org.taugrid.internal.field.MappedSolution;
import org.taugrid.internal.operator.block.Fields;
import org.taugrid.problem.Expression;
import org.taugrid.problem.InputException;

/** Judges the data of a system in which a field floats, as {@link Compatibility} does for one equation. */
final class FluxBalance {
    private FluxBalance() {}

    /** Takes the excesses on each grid, finest first. One that is only quadrature error shrinks from grid to grid, by as much as it is. */
    static void judge(Job job, List<Map<String, Double>> excesses, Fields solution, SolveLog log) {
        double area = MappedSolution.of(job.problem().domain(), solution).integral(Expression.of(1));
        double size = 0;
        for (CompositeField field : solution.components()) {
            size = Math.max(
                    size,
                    Arrays.stream(field.top().values()).map(Math::abs).average().orElse(0));
        }
        for (Map.Entry<String, Double> excess : excesses.get(0).entrySet()) {
            double[] all = excesses.stream()
                    .limit(3)
                    .mapToDouble(each -> each.getOrDefault(excess.getKey(), 0.0))
                    .toArray();
            double doubt = 1e-9 * size / Math.sqrt(area);
            if (Math.abs(all[0]) <= doubt) {
                continue;
            }
            String fault = "no boundary fixes the level of " + excess.getKey() + ", so the flux of its equation through"
                    + " the boundary must sum to zero, but it sums to " + StopReason.figure(Math.abs(all[0]) * area);
            if (all.length < 3) {
                log.warn(fault + "; too few grids were solved to tell whether that is only quadrature error");
            } else if (Math.abs(all[0])
                    > doubt + 3 * Math.max(Math.abs(all[0] - all[1]), Math.abs(all[1] - all[2]) / 2)) {
                throw new InputException("boundary", "the data are incompatible: " + fault);
            }
        }
    }
}

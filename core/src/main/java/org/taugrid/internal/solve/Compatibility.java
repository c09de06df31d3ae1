package org.taugrid.internal.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.taugrid.internal.field.CompositeField;
import org.taugrid.internal.iterate.SolveLog;
import org.taugrid.internal.iterate.StopReason;
import org.taugrid.internal.job.Job;
import org.taugrid.internal.operator.LevelOperator;
import org.taugrid.problem.Expression;
import org.taugrid.problem.InputException;

/**
 * Judges the data of a floating field, for which ∫ f + ∮ g = 0 must hold. Each grid takes a constant, the excess, from the
 * source to make it so. If that is only quadrature error it shrinks from grid to grid, by as much as it is.
 */
public final class Compatibility {
    /** An excess under this share of the data is rounding. */
    private static final double NEGLIGIBLE = 1e-9;

    private final Job job;
    private final List<double[]> excesses = new ArrayList<>();
    private final double[] scales;

    public Compatibility(Job job) {
        this.job = job;
        scales = new double[job.problem().fields().size()];
    }

    /** Notes the size of a whole grid's data, before it is cycled on. */
    public void measure(LevelOperator root) {
        Arrays.setAll(scales, field -> root.floats(field) ? Math.max(scales[field], root.dataScale(field)) : 0);
    }

    /** Notes the excesses of the next finer solution. */
    public void add(LevelOperator solved) {
        excesses.add(
                0, IntStream.range(0, scales.length).mapToDouble(solved::excess).toArray());
    }

    /** Refuses data that are really incompatible. Returns false if that takes more grids than have been solved. */
    public boolean judge(CompositeField solution, SolveLog log) {
        for (int field = 0; field < scales.length; field++) {
            double excess = excesses.get(0)[field];
            if (Math.abs(excess) <= NEGLIGIBLE * scales[field]) {
                continue;
            }
            if (excesses.size() < 3) {
                return false;
            }
            double coarser = excesses.get(1)[field];
            double doubt = 3 * Math.max(Math.abs(excess - coarser), Math.abs(coarser - excesses.get(2)[field]) / 2);
            if (Math.abs(excess) > doubt + NEGLIGIBLE * scales[field]) {
                double volume = solution.integral(Expression.of(1));
                throw new InputException(
                        scales.length == 1 ? job.problem().source().origin() : "boundary",
                        "the data are incompatible: no boundary fixes the level of "
                                + solution.fields().get(field)
                                + ", so the source and the flux in through the boundary must sum to zero, but they sum to "
                                + StopReason.figure(excess * volume) + " (quadrature could account for "
                                + StopReason.figure(doubt * volume) + ")");
            }
            if (Math.abs(excess) > 1e-3 * scales[field]) {
                log.warn(taken(excess) + "the grid is too coarse to tell whether that is only quadrature error");
            }
        }
        return true;
    }

    /** Says that the excess could not be judged. */
    public void warnUnjudged(SolveLog log) {
        log.warn(taken(Arrays.stream(excesses.get(0)).sum()) + "too few coarser grids fit the problem to judge it by");
    }

    private static String taken(double excess) {
        return "a constant " + StopReason.figure(excess)
                + " was taken from the source to make it compatible with the boundary flux; ";
    }
}

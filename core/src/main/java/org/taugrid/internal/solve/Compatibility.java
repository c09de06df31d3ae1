package org.taugrid.internal.solve;

import java.util.List;
import org.taugrid.internal.multigrid.MgLevel;
import org.taugrid.problem.Expression;
import org.taugrid.problem.InputException;

/**
 * Judges the data of a problem whose solution floats. Each grid takes a constant away from the source to make it
 * balance the boundary flux. If that is only quadrature error it shrinks from grid to grid, by as much as it is.
 */
public final class Compatibility {
    private Compatibility() {}

    /** Returns the mean magnitude of a level's data, against which an excess is judged. */
    public static double scale(MgLevel tier) {
        double sum = 0;
        for (double value : tier.target().rightSide()) {
            sum += Math.abs(value);
        }
        return sum / tier.grid().unknowns();
    }

    /** Takes the constants taken away on three grids, finest first, and refuses data that are really incompatible. */
    public static void judge(Job job, SolveLog log, List<Double> excesses, double scale, double volume) {
        double excess = excesses.get(0);
        double doubt =
                3 * Math.max(Math.abs(excess - excesses.get(1)), Math.abs(excesses.get(1) - excesses.get(2)) / 2);
        Expression source = job.problem().source();
        if (Math.abs(excess) > doubt + 1e-9 * scale) {
            throw new InputException(
                    source.origin(),
                    "the data are incompatible: no boundary fixes the level of u, so the source and the flux in through"
                            + " the boundary must sum to zero, but they sum to " + StopReason.figure(excess * volume)
                            + " (quadrature could account for " + StopReason.figure(doubt * volume) + ")");
        }
        if (Math.abs(excess) > 1e-3 * scale) {
            log.warn("a constant " + StopReason.figure(excess) + " was taken from the source to make it compatible with"
                    + " the boundary flux; the grid is too coarse to tell whether that is only quadrature error");
        }
    }
}

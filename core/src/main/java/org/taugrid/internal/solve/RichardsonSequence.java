package org.taugrid.internal.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.estimate.Richardson;
import org.taugrid.internal.estimate.TwinDifference;
import org.taugrid.internal.field.CompositeField;
import org.taugrid.internal.field.Norm;

/** Solutions of one problem, each on half the mesh size of the one before, and the best that can be made of them. */
public final class RichardsonSequence {
    static final String NO_ESTIMATE =
            "the error cannot be estimated, since the solve on the next coarser grid did not converge; raise solver.max-cycles";

    private static final int KEPT = 4;

    /** With two extrapolations, which show no rate, they are believed to converge only this much faster than the rest. */
    private static final double UNPROVEN_GAIN = 1.2;

    private final Job job;
    private final List<CompositeField> solutions = new ArrayList<>();
    private final List<TwinDifference> differences = new ArrayList<>();
    private double extrapolatedError = Double.NaN;

    // The difference that the last cycle was judged by, which holds for as long as no more work is done.
    private @Nullable TwinDifference latest;
    private long latestWork;
    private boolean converged = true;
    private boolean lostTwin;

    /** The solution to give the user, with its estimated error. */
    public record Best(CompositeField solution, OptionalDouble estimate) {}

    public RichardsonSequence(Job job) {
        this.job = job;
    }

    public boolean isEmpty() {
        return solutions.isEmpty();
    }

    /** Returns whether the next solution has a twin to be judged by. */
    public boolean canJudge() {
        return !solutions.isEmpty() && converged;
    }

    /** Adds the next solution. One that has not converged may start the next, but is no measure of its error. */
    public void add(CompositeField finer, boolean hasConverged) {
        if (!converged) {
            solutions.clear();
            differences.clear();
            extrapolatedError = Double.NaN;
        }
        lostTwin = !converged;
        converged = hasConverged;
        if (!solutions.isEmpty()) {
            differences.add(
                    0,
                    latest != null && latestWork == job.work().total()
                            ? latest
                            : new TwinDifference(finer, solutions.get(0)));
        }
        latest = null;
        solutions.add(0, finer);
        if (solutions.size() > KEPT) {
            solutions.remove(KEPT);
            differences.remove(KEPT - 1);
        }
    }

    /** Returns what the next finer solution is expected to be, on the finest grids so far. */
    public CompositeField forecast() {
        return (job.extrapolates() || job.isAdaptive()) && solutions.size() > 1
                ? Richardson.continued(solutions.get(0), solutions.get(1), 1 / job.errorRatio())
                : solutions.get(0);
    }

    /** Returns the root mean square of the discretization error that a finer solution will have in the end. */
    public double allowedError(CompositeField finer) {
        // Beside a point source the twins differ by as much at any depth, which says nothing of the error elsewhere.
        return (job.problem().pointSources().isEmpty() ? 1 : 0.01) * expectedError(finer);
    }

    private double expectedError(CompositeField finer) {
        if (job.extrapolates() && !Double.isNaN(extrapolatedError)) {
            // A nonlinear problem's first cycle leaves more than its factor predicts, which would cost an order.
            return extrapolatedError
                    / (4 * job.errorRatio())
                    / (job.discretizer().isNonlinear() ? 100 : 4);
        }
        // On a uniform grid these first solutions are small, and their errors enter the extrapolation of finer ones.
        double share = !job.extrapolates() ? 1 : job.isAdaptive() ? 1e-3 : 1e-5;
        latest = new TwinDifference(finer, solutions.get(0));
        latestWork = job.work().total();
        return share * latest.rms() / (job.errorRatio() - 1);
    }

    public Best best(SolveLog log) {
        if (lostTwin && converged) {
            log.warn(NO_ESTIMATE);
        }
        if (solutions.size() < 2 || !converged) {
            return new Best(solutions.get(0), OptionalDouble.empty());
        }
        Norm norm = job.norm();
        Richardson plain = new Richardson(solutions, differences, job.errorRatio());
        if (job.extrapolates() && solutions.size() > 2) {
            Richardson better = new Richardson(
                    plain.extrapolations(), (solutions.size() > 3 ? 4 : UNPROVEN_GAIN) * job.errorRatio());
            extrapolatedError = better.difference(0).rms() / (4 * job.errorRatio() - 1);
            // Where the twins are too coarse to be trusted, extrapolating moves the solutions apart.
            if (better.difference(0).in(norm) < plain.difference(0).in(norm)) {
                return new Best(better.solution(), OptionalDouble.of(better.estimate(norm)));
            }
        }
        if (job.extrapolates() && plain.difference(0).rms() > 0) {
            log.warn("the solution was not extrapolated: on these grids it does not yet converge regularly");
        }
        return new Best(plain.solution(), OptionalDouble.of(plain.estimate(norm)));
    }
}

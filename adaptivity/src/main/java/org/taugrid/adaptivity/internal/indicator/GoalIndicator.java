package org.taugrid.adaptivity.internal.indicator;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.geometry.Evaluators;
import org.taugrid.internal.geometry.RotatedProblem;
import org.taugrid.internal.index.Layout;
import org.taugrid.internal.index.Span;
import org.taugrid.internal.job.Job;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.operator.LevelOperator;
import org.taugrid.internal.parallel.PerWorker;
import org.taugrid.internal.transfer.Interpolator;
import org.taugrid.problem.Expression;
import org.taugrid.problem.Point;

/**
 * The error of reading a goal off a grid, which is there even where the grid's values are exact and τ is zero. As with
 * τ, what is measured is the gain of the last halving, in one cell of the twin.
 *
 * <pre>
 *   integral of g:  |S₂ₕ − Sₕ| = h |δ⁴g| / 3 over four cells, for Simpson's rule S; that is |δ⁴g| V / 12 in a cell of volume V
 *   probe at x:     |I₂ₕ u (x) − Iₕ u (x)|, for cubic interpolation I
 * </pre>
 */
public final class GoalIndicator {
    private static final int[] FOURTH_DIFFERENCE = {1, -4, 6, -4, 1};

    private final Job job;
    private final List<Term> terms;

    /** A goal's probe or integrand, if it has either, and how much its error counts. */
    public record Term(@Nullable Point probe, @Nullable Expression integrand, double share) {}

    public GoalIndicator(Job job, List<Term> terms) {
        this.job = job;
        this.terms = terms.stream()
                .filter(term -> term.probe != null || term.integrand != null)
                .toList();
    }

    /** Returns the gains along each axis in a level's blocks, given its solution at its twin's points; none without a goal. */
    double[][] gains(LevelOperator level, Grid twin, double[][] onTwin, Layout blocks) {
        double[][] gains = new double[terms.isEmpty() ? 0 : twin.dimension()][blocks.size()];
        terms.forEach(term -> add(term, level, twin, onTwin, blocks, gains));
        return gains;
    }

    private void add(Term term, LevelOperator level, Grid twin, double[][] onTwin, Layout blocks, double[][] gains) {
        Grid grid = level.grid;
        Point probe = term.probe;
        Expression integrand = term.integrand;
        if (probe != null) {
            double[] at = grid.lattice().frame().toLocal(new double[] {probe.x(), probe.y(), probe.z()});
            long[] cell = blocks.lattice().cellAt(at);
            int block = blocks.number(cell[0], cell[1], cell[2]);
            for (int field = 0; field < onTwin.length && block >= 0; field++) {
                double fine = new Interpolator(grid, 4).valueAt(at, level.u[field]);
                double gain =
                        aboveRounding(fine - new Interpolator(twin, 4).valueAt(at, onTwin[field]), 16 * Math.abs(fine));
                Arrays.stream(gains).forEach(along -> along[block] += term.share * gain / gains.length);
            }
        } else if (integrand != null) {
            double[] g = tabulated(integrand, grid, level.u);
            double volume = twin.lattice().cellVolume();
            job.workers().forEach(blocks.spanCount(), grid.size(), (s, worker) -> {
                Span span = blocks.span(s);
                for (int n = 0; n < span.length(); n++) {
                    long[] corner = {4 * (span.from() + n), 4 * span.j(), 4 * span.k()};
                    for (int axis = 0; axis < gains.length; axis++) {
                        gains[axis][blocks.start(s) + n] +=
                                term.share * largestDifference(grid, g, corner, axis) * volume / 12;
                    }
                }
            });
        }
    }

    /** Returns the integrand at a grid's points; NaN where there is no solution. */
    private double[] tabulated(Expression function, Grid grid, double[][] u) {
        Expression local = RotatedProblem.expression(
                function, grid.lattice().frame(), job.problem().domain());
        PerWorker<Evaluators> evaluators = new PerWorker<>(job.workers(), Evaluators::new);
        Layout layout = grid.layout();
        double[] g = new double[grid.size()];
        job.workers().forEach(layout.spanCount(), grid.size(), (s, worker) -> {
            Span span = layout.span(s);
            double[] here = new double[u.length];
            for (int n = 0, point = layout.start(s); n < span.length(); n++, point++) {
                double[] position = grid.lattice().position(span.from() + n, span.j(), span.k());
                for (int field = 0; field < u.length; field++) {
                    here[field] = u[field][point];
                }
                g[point] = grid.kind(point).hasValue() ? evaluators.get(worker).at(local, position, here) : Double.NaN;
            }
        });
        return g;
    }

    /** Returns the largest |δ⁴g| on every other line through a block along an axis. */
    private static double largestDifference(Grid grid, double[] g, long[] corner, int axis) {
        int dimension = grid.dimension();
        double largest = 0;
        for (int line = 0; line < (dimension == 2 ? 3 : 9); line++) {
            long[] at = corner.clone();
            at[(axis + 1) % dimension] += 2L * (line % 3);
            at[(axis + 2) % dimension] += 2L * (line / 3);
            double difference = 0;
            double size = 0;
            for (int weight : FOURTH_DIFFERENCE) {
                double term = weight * g[grid.layout().number(at[0], at[1], at[2])];
                difference += term;
                size += Math.abs(term);
                at[axis]++;
            }
            largest = Math.max(largest, aboveRounding(difference, size));
        }
        return largest;
    }

    /** Returns the magnitude of a sum whose terms add up to some size; 0 if that is rounding, or not finite. */
    private static double aboveRounding(double sum, double size) {
        return Math.abs(sum) > 4 * Math.ulp(size) ? Math.abs(sum) : 0;
    }
}

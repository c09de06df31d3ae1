package org.taugrid.adaptivity.internal.indicator;

import java.util.List;
import org.taugrid.internal.field.LevelField;
import org.taugrid.internal.index.Frame;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Layout;
import org.taugrid.internal.index.Span;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.Run;
import org.taugrid.internal.multigrid.MgLevel;
import org.taugrid.internal.operator.stencil.RunStencils;
import org.taugrid.internal.operator.stencil.StencilMatrix;
import org.taugrid.internal.solve.Job;

/**
 * Turns truncation errors into exchange rates (Guide §9.5).
 *
 * <p>τ is what a solution leaves over in the equations of twice its mesh size. It shows what the last halving gained,
 * and the next gains that over {@link #decay}. For the maximum norm the gain is τ over the equation's diagonal, the
 * change that τ makes right there; otherwise it is G τ times the cell's volume.
 */
public final class ErrorIndicator {
    /** A τ that changes the solution by no more than this many units in its last place is rounding. */
    private static final double NOISE = 6;

    private final Job job;
    private final GoalIndicator goalIndicator;
    private final ErrorWeight weight;
    private final boolean byAxis;
    private final int dimension;
    private final InterfaceIndicator stairs;
    private boolean struckOut;

    public ErrorIndicator(Job job, GoalIndicator goalIndicator, ErrorWeight weight, boolean byAxis) {
        this.goalIndicator = goalIndicator;
        this.job = job;
        this.weight = weight;
        this.byAxis = byAxis;
        stairs = new InterfaceIndicator(weight.integrates());
        dimension = job.problem().domain().dimension();
    }

    /** Returns by how much a smooth solution's rates fall from level to level. */
    public static double decay(Job job, boolean integrates) {
        return job.errorRatio() * (1 << (integrates ? job.problem().domain().dimension() : 2));
    }

    public double decay() {
        return decay(job, weight.integrates());
    }

    /** Returns the same when only some axes are halved. */
    public double decay(int axes) {
        return job.errorRatio() * (1 << (weight.integrates() ? Integer.bitCount(axes) : 2));
    }

    /** Returns how many arrays of rates a reading has. */
    public int arrays() {
        return byAxis ? dimension : 1;
    }

    /** Returns whether any block was read that doubles do not allow to be refined. */
    public boolean hasStruckOut() {
        return struckOut;
    }

    /** Returns the gain, in error, behind a rate. */
    public double gain(double rate) {
        return rate * decay() * (1 << dimension);
    }

    /** Returns the rate at a place where the coarse equation has a τ, a diagonal and a volume. */
    public double rate(double tau, double diagonal, double volume, double[] position) {
        return (weight.integrates() ? tau * volume : tau / diagonal) * weight.at(position) / gain(1);
    }

    /** Returns the rates of some blocks of a level, from the level's twin. */
    public double[][] rates(MgLevel level, MgLevel twin, Layout blocks) {
        Grid grid = twin.grid();
        double[] values = new LevelField(level.grid(), level.solution(), List.of()).on(grid, 2, job.workers());
        double[] tau = twin.truncationErrors(values);
        double[][] parts = byAxis ? TauParts.of(level, twin, values, tau, job.workers()) : new double[][] {tau};
        double[][] rates = new double[parts.length][];

        for (int n = 0; n < parts.length; n++) {
            toGains(twin, values, parts[n]);
            stairs.setGains(level.grid(), twin, values, parts[n]);
            rates[n] = largestIn(blocks, grid.layout(), parts[n]);
        }
        rates = byAxis ? TauParts.shareOut(rates) : rates;
        weigh(level.grid().lattice(), blocks, rates, goalIndicator.gains(level, grid, values, blocks));
        return rates;
    }

    private void toGains(MgLevel twin, double[] values, double[] tau) {
        Grid grid = twin.grid();
        StencilMatrix operator = twin.relaxed().operator();
        double volume = grid.lattice().cellVolume();
        job.workers().forEach(grid.runCount(), grid.size(), (id, worker) -> {
            Run run = grid.run(id);
            RunStencils weights = operator.weights(run);
            // Beside a curved cut τ is of first order and erratic, yet its effect on the solution is of third.
            boolean counts = run.closure == null
                    || run.closure.crossings().stream().allMatch(crossing -> crossing.fraction() == 1);
            for (int n = 0; n < run.length; n++) {
                int point = run.start + n;
                double size = Math.abs(tau[point]);
                double change = size / Math.abs(weights.diagonal(n));
                boolean real = counts && change > NOISE * Math.ulp(values[point]) && change < Double.POSITIVE_INFINITY;
                tau[point] = !real ? 0 : weight.integrates() ? size * operator.normScale(run) * volume : change;
            }
        });
    }

    /** A block covers 2^d of the twin's cells; the points on its sides count for it too. */
    private double[] largestIn(Layout blocks, Layout points, double[] gains) {
        double[] largest = new double[blocks.size()];
        job.workers().forEach(blocks.spanCount(), points.size(), (s, worker) -> {
            Span span = blocks.span(s);
            for (int row = 0; row < (dimension == 2 ? 3 : 9); row++) {
                long j = 2 * span.j() + row % 3;
                long k = 2 * span.k() + row / 3;
                int first = points.number(2 * span.from(), j, k);
                for (int n = 0; n < span.length(); n++) {
                    int point = first + 2 * n;
                    int last = n + 1 < span.length() ? point + 2 : points.number(2 * span.to(), j, k);
                    int block = blocks.start(s) + n;
                    largest[block] =
                            larger(larger(largest[block], gains[point]), larger(gains[point + 1], gains[last]));
                }
            }
        });
        return largest;
    }

    private static double larger(double one, double other) {
        return other > one ? other : one;
    }

    /** Applies G, adds the gains of reading the goal off the grid, and strikes out the blocks whose cells doubles could not tell apart. */
    private void weigh(Lattice lattice, Layout blocks, double[][] rates, double[][] ofGoalIndicator) {
        Frame frame = lattice.frame();
        boolean plain = weight.isUniform()
                && canHalve(lattice, lattice.position(0, 0, 0))
                && canHalve(lattice, lattice.position(lattice.cells(0), lattice.cells(1), lattice.cells(2)));
        for (int s = 0; s < blocks.spanCount(); s++) {
            Span span = blocks.span(s);
            for (int n = 0; n < span.length(); n++) {
                double factor = 1 / gain(1);
                boolean fits = true;
                if (!plain) {
                    double[] centre = blocks.lattice().cellCentre(span.from() + n, span.j(), span.k());
                    fits = canHalve(lattice, centre);
                    struckOut |= !fits;
                    factor *= fits ? weight.at(frame.toWorld(centre)) : 0;
                }
                int block = blocks.start(s) + n;
                for (double[] each : rates) {
                    each[block] *= factor;
                }
                for (int a = 0; a < ofGoalIndicator.length && fits; a++) {
                    rates[byAxis ? a : 0][block] += ofGoalIndicator[a][block] / gain(1);
                }
            }
        }
    }

    private static boolean canHalve(Lattice lattice, double[] position) {
        double[] world = lattice.frame().toWorld(position);
        double far =
                lattice.frame().isUpright() ? 0 : Math.hypot(world[0], world[1]) + Math.hypot(position[0], position[1]);
        boolean can = true;
        for (int a = 0; a < lattice.dimension(); a++) {
            can &= lattice.axis(a).canHalveNear(Math.abs(position[a]) + far);
        }
        return can;
    }
}

package org.taugrid.adaptivity.internal;

import org.taugrid.internal.cycle.Tier;
import org.taugrid.internal.equation.Operator;
import org.taugrid.internal.equation.Weights;
import org.taugrid.internal.grid.Grid;
import org.taugrid.internal.grid.Lattice;
import org.taugrid.internal.grid.Layout;
import org.taugrid.internal.grid.Region;
import org.taugrid.internal.grid.Run;
import org.taugrid.internal.grid.Span;
import org.taugrid.internal.solve.Job;

/**
 * Turns truncation errors into exchange rates (Guide §9.5).
 *
 * <p>τ is what a solution leaves over in the equations of twice its mesh size. It shows what the last halving gained,
 * and the next gains that over {@link #decay}. For the maximum norm the gain is τ over the equation's diagonal, the
 * change that τ makes right there; otherwise it is G τ times the cell's volume.
 */
final class Gauge {
    /** A τ that changes the solution by no more than this many units in its last place is rounding. */
    private static final double NOISE = 6;

    private final Job job;
    private final ErrorWeight weight;
    private final int dimension;
private boolean struckOut;

    Gauge(Job job, ErrorWeight weight) {
        this.job = job;
        this.weight = weight;
        dimension = job.problem().domain().dimension();
    }

    /** Returns by how much a smooth solution's rates fall from level to level. */
    static double decay(Job job, boolean integrates) {
        return job.errorRatio() * (1 << (integrates ? job.problem().domain().dimension() : 2));
    }

    double decay() {
        return decay(job, weight.integrates());
    }

    /** Returns whether any block was charted that doubles do not allow. */
boolean hasStruckOut() {
return struckOut;
}

/** Returns the gain, in error, behind a rate. */
    double gain(double rate) {
        return rate * decay() * (1 << dimension);
    }

    /** Returns the rate at a place where the coarse equation has a diagonal, a volume and a τ. */
    double rate(double tau, double diagonal, double volume, double[] position, int level) {
        return (weight.integrates() ? tau * volume : tau / diagonal) * weight.at(position, level) / gain(1);
    }

    /** Charts blocks of a level from the solution two levels below it, given at the points of a coarse tier. */
    Chart chart(int level, Region blocks, Tier coarse, double[] values) {
        Grid grid = coarse.grid();
        double[] gains = gains(coarse, values);
        Lattice lattice = grid.lattice().refined(-1);
        Layout layout = new Layout(lattice, blocks);
        double[] rates = new double[layout.size()];
        job.workers().forEach(layout.spanCount(), grid.size(), (s, worker) -> {
            Span span = layout.span(s);
            for (int row = 0; row < (dimension == 2 ? 3 : 9); row++) {
                long j = 2 * span.j() + row % 3;
                long k = 2 * span.k() + row / 3;
                int first = grid.layout().number(2 * span.from(), j, k);
                for (int n = 0; n < span.length(); n++) {
                    int point = first + 2 * n;
                    int last = n + 1 < span.length() ? point + 2 : grid.layout().number(2 * span.to(), j, k);
                    int block = layout.start(s) + n;
                    rates[block] = larger(larger(rates[block], gains[point]), larger(gains[point + 1], gains[last]));
                }
            }
        });
        weigh(level, layout, rates);
        return new Chart(level, layout, rates);
    }

    private static double larger(double one, double other) {
        return other > one ? other : one;
    }

    private double[] gains(Tier coarse, double[] values) {
        Grid grid = coarse.grid();
        double[] gains = coarse.truncationErrors(values);
        Operator operator = coarse.relaxed().operator();
        double volume = grid.lattice().cellVolume();
        job.workers().forEach(grid.runCount(), grid.size(), (id, worker) -> {
            Run run = grid.run(id);
            Weights weights = operator.weights(run);
            for (int n = 0; n < run.length; n++) {
                int point = run.start + n;
                double tau = Math.abs(gains[point]);
                double change = tau / Math.abs(weights.diagonal(n));
                boolean real = change > NOISE * Math.ulp(values[point]) && change < Double.POSITIVE_INFINITY;
                gains[point] = !real ? 0 : weight.integrates() ? tau * operator.gauge(run) * volume : change;
            }
        });
        return gains;
    }

    /** Applies G, and strikes out the blocks whose cells doubles could not tell apart. */
    private void weigh(int level, Layout blocks, double[] rates) {
        Lattice parent = blocks.lattice().refined(Refinement.BLOCK_BITS - 1);
        double scale = 1 / gain(1);
        boolean shallow = canHalve(parent, parent.position(0, 0, 0))
                && canHalve(parent, parent.position(parent.cells(0), parent.cells(1), parent.cells(2)));
        for (int s = 0; s < blocks.spanCount(); s++) {
            Span span = blocks.span(s);
            for (int n = 0; n < span.length(); n++) {
                int block = blocks.start(s) + n;
                rates[block] *= scale;
                if (rates[block] > 0 && !(shallow && weight.isUniform())) {
                    double[] centre = blocks.lattice().cellCentre(span.from() + n, span.j(), span.k());
                    boolean fits = canHalve(parent, centre);
struckOut |= !fits;
rates[block] *= fits ? weight.at(centre, level) : 0;
                }
            }
        }
    }

    static boolean canHalve(Lattice lattice, double[] position) {
        boolean can = true;
        for (int a = 0; a < lattice.dimension(); a++) {
            can &= lattice.axis(a).canHalveNear(position[a]);
        }
        return can;
    }
}

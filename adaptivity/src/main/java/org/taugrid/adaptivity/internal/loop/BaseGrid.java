package org.taugrid.adaptivity.internal.loop;

import org.taugrid.adaptivity.internal.scan.ThinParts;
import org.taugrid.adaptivity.internal.schedule.StoppingCriteria;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.multigrid.Coarsener;
import org.taugrid.internal.multigrid.LevelFactory;
import org.taugrid.internal.solve.Job;
import org.taugrid.internal.solve.SolverKeys;

/**
 * The whole grid that refinement starts from, and the strategy chosen on it.
 *
 * <p>It is the user's grid unless that has no sound twins, of twice and four times its mesh size. Then it is the user's
 * grid halved once or twice, which keeps every line of it. It is halved further until it holds any thin parts.
 *
 * @param holdsThinParts false if the budget did not allow that
 */
record BaseGrid(Lattice lattice, Job.Plan plan, boolean holdsThinParts) {
    private static final double MOST_POINTS = 4.3e6;

    /** Interfaces off the twins' lines are worth a finer start only while that stays this small. */
    private static final double MODEST_POINTS = 3e5;

    static BaseGrid of(Job job) {
        Grid given = Job.checkedGrid(job.factory(), job.lattice());
        Job.Plan plan = job.plan(given, true);
        double allowed = new StoppingCriteria(job, true).budget(100).points() / 3;
        double budget = Math.min(
                MODEST_POINTS, job.settings().find(SolverKeys.MAX_POINTS).orElse(1e300) / 3);
        int halvings = 0;
        while (halvings < 2 && !hasTwins(plan.factory(), given, 2 - halvings, budget)) {
            halvings++;
        }
        ThinParts thin = new ThinParts(job.problem(), given.meanBoundaryValue());
        for (Lattice start = given.lattice().refined(halvings); ; start = start.refined(1)) {
            boolean holds = !job.hasEnds() || thin.areResolvedBy(start);
            if (holds || start.refined(1).pointCount() > Math.min(MOST_POINTS, allowed)) {
                // A grid that steps over the parts may have been given too cheap a cycle.
                boolean replans = !start.hasCellsOf(given.lattice().refined(halvings));
                return new BaseGrid(start, replans ? job.plan(job.factory().grid(start), true) : plan, holds);
            }
        }
    }

    /** Returns whether a grid can be coarsened so many times and still show the problem. */
    private static boolean hasTwins(LevelFactory factory, Grid grid, int times, double budget) {
        Lattice lattice = grid.lattice();
        for (int a = 0; a < lattice.dimension(); a++) {
            if (lattice.cells(a) % (1 << times) != 0 || lattice.cells(a) < 2L << times) {
                return false;
            }
        }
        for (int n = 1; n <= times; n++) {
            if (!Coarsener.isFaithful(factory.grid(lattice.refined(-n)), grid)) {
                return false;
            }
        }
        return lattice.refined(3 - times).pointCount() > budget || !hasBarrierOffLines(grid, 1 << times);
    }

    private static boolean hasBarrierOffLines(Grid grid, int step) {
        boolean[] off = {false};
        grid.points(grid::isBarrier)
                .forEach((i, j, k) ->
                        off[0] |= i % step != 0 && j % step != 0 && (grid.dimension() == 2 || k % step != 0));
        return off[0];
    }
}

package org.taugrid.adaptivity.internal;

import java.util.HashMap;
import java.util.Map;
import org.taugrid.internal.cycle.Tier;
import org.taugrid.internal.cycle.TierFactory;
import org.taugrid.internal.grid.Frame;
import org.taugrid.internal.grid.Geometry;
import org.taugrid.internal.grid.Grid;
import org.taugrid.internal.grid.Lattice;
import org.taugrid.internal.grid.Region;
import org.taugrid.internal.grid.Turned;
import org.taugrid.internal.solve.Job;

/** Makes the grids and equations of one problem in any frame. */
final class Workshop {
    private final Job job;
    private final Job.Plan plan;
    private final Map<Frame, TierFactory> factories = new HashMap<>();

    Workshop(Job job, Job.Plan plan) {
        this.job = job;
        this.plan = plan;
        factories.put(Frame.UPRIGHT, plan.factory());
    }

    Job job() {
        return job;
    }

    Job.Plan plan() {
        return plan;
    }

    /** Returns empty marks for a frame. Defect correction is unstable on a twin's patch that is only two cells wide. */
    Marks marks(Lattice start) {
        return new Marks(start, plan.factory().correctsDefect() ? 1 : 0);
    }

    private synchronized TierFactory factory(Lattice lattice) {
        return factories.computeIfAbsent(
                lattice.frame(), frame -> plan.factory().on(Turned.problem(job.problem(), lattice)));
    }

    /** May be called from several threads at once. */
    Grid grid(Lattice lattice, Region cells) {
        return Grid.of(lattice, cells, new Geometry(factory(lattice).problem()));
    }

    /** Returns a level with a first approximation, and no right-hand side loaded yet. */
    Tier tier(Grid grid, double[] values, boolean keepsOwnRightSide) {
        grid.imposeBoundaryValues(values);
        return factory(grid.lattice()).create(grid, values, keepsOwnRightSide);
    }
}

package org.taugrid.adaptivity.internal;

import java.util.ArrayList;
import java.util.List;
import org.taugrid.internal.cycle.Hierarchy;
import org.taugrid.internal.cycle.Tier;
import org.taugrid.internal.field.Composite;
import org.taugrid.internal.field.Richardson;
import org.taugrid.internal.field.Sheet;
import org.taugrid.internal.grid.Grid;
import org.taugrid.internal.grid.Lattice;
import org.taugrid.internal.grid.Region;
import org.taugrid.internal.solve.Job;

/**
 * Looks one level deeper than the solution goes, in small windows: it interpolates, relaxes with the window's edges held,
 * and reads τ, which is a local matter and needs no solve of the whole.
 */
final class Scout {
    private static final int ROUNDS = 2;

    private final Job job;
    private final Job.Plan plan;
    private final Gauge gauge;
    private final List<Sheet> known;

    Scout(Job job, Job.Plan plan, Gauge gauge, Composite solution) {
        this.job = job;
        this.plan = plan;
        this.gauge = gauge;
        known = new ArrayList<>(solution.sheets());
    }

    /** Makes some blocks of a level, and charts the next level over them. */
    Chart visit(int level, Lattice blockLattice, Region blocks) {
        Lattice fine = blockLattice.refined(Refinement.BLOCK_BITS);
        Lattice coarse = fine.refined(-1);
        Region held = Region.EMPTY;
        for (Sheet sheet : known) {
            held = sheet.grid().lattice().hasCellsOf(coarse) ? held.union(sheet.grid().cells()) : held;
        }
        Region ground = coarse.cellsOver(blockLattice, blockLattice.growCells(blocks, 1)).intersection(held);
        Grid under = plan.factory().grid(coarse, ground);
        Tier parent = tier(under, new double[under.size()]);
        Grid over = plan.factory().grid(fine, fine.cellsOver(coarse, ground));
        Tier window = tier(over, Richardson.carried(under, parent.solution(), over, 4, job.workers()));
        plan.coarsener().attach(window, parent);

        Hierarchy pair = new Hierarchy(List.of(parent, window), plan.strategy().cycle());
        for (int round = 0; round < ROUNDS; round++) {
            pair.smooth(window);
        }
        pair.settle();
        known.add(new Sheet(over, window.solution(), List.of()));
        return gauge.chart(level + 1, blocks.doubled(fine.dimension()), parent, parent.solution());
    }

    private Tier tier(Grid grid, double[] values) {
        for (Sheet sheet : known) {
            sheet.copyTo(grid, values);
        }
        grid.imposeBoundaryValues(values);
        Tier tier = plan.factory().create(grid, values, false);
        tier.load();
        return tier;
    }
}

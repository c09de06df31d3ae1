package org.taugrid.internal.cycle;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.taugrid.internal.equation.Discretizer;
import org.taugrid.internal.equation.Operator;
import org.taugrid.internal.equation.Work;
import org.taugrid.internal.grid.Geometry;
import org.taugrid.internal.grid.Grid;
import org.taugrid.internal.grid.Lattice;
import org.taugrid.internal.grid.Region;
import org.taugrid.internal.grid.Run;
import org.taugrid.internal.parallel.Workers;
import org.taugrid.problem.Problem;

/** Makes the levels of one problem, each with its equations assembled. */
public final class TierFactory {
    private final List<Discretizer> discretizers;
    private final Geometry geometry;
    private final Workers workers;
    private final Work work;

    /** Takes the discretization to solve, and then any other to relax with. */
    public TierFactory(List<Discretizer> discretizers, Workers workers, Work work) {
        this.discretizers = List.copyOf(discretizers);
        this.workers = workers;
        this.work = work;
        geometry = new Geometry(discretizers.get(0).problem());
    }

    /** Returns a factory with the same discretizations for another problem. */
    public TierFactory on(Problem other) {
        return new TierFactory(discretizers.stream().map(each -> each.on(other)).toList(), workers, work);
    }

    public Geometry geometry() {
        return geometry;
    }

    public Grid grid(Lattice lattice, Region cells) {
        return Grid.of(lattice, cells, geometry);
    }

    public Grid grid(Lattice lattice) {
        return grid(lattice, lattice.allCells());
    }

    /** Returns a level with no right-hand side loaded yet; a nonlinear problem is linearized about a constant. */
    public Tier create(Grid grid, boolean keepsOwnRightSide) {
        double[] u = new double[grid.size()];
        if (discretizers.get(0).isNonlinear()) {
            Arrays.fill(u, grid.meanBoundaryValue());
        }
        Tier tier = create(grid, u, keepsOwnRightSide);
        grid.imposeBoundaryValues(u);
        return tier;
    }

    /** Returns a level with a first approximation and no right-hand side loaded yet. */
    public Tier create(Grid grid, double[] u, boolean keepsOwnRightSide) {
        List<Equations> equations = new ArrayList<>();
        for (Discretizer discretizer : discretizers) {
            Equations each = new Equations(new Operator(grid, workers), discretizer, keepsOwnRightSide);
            each.assemble(u);
            equations.add(each);
        }
        Tier tier = new Tier(equations, u, workers, work);
        if (tier.target().operator.isFloating()) {
            setFloating(tier);
        }
        return tier;
    }

    /** Returns a level whose weights come from elsewhere. */
    public static Tier algebraic(Grid grid, Workers workers, Work work) {
        return new Tier(
                List.of(new Equations(new Operator(grid, workers), null, false)),
                new double[grid.size()],
                workers,
                work);
    }

    /** Has a level take its part of the source that makes floating data compatible. */
    public static void setFloating(Tier tier) {
        tier.volumes = new double[tier.grid.size()];
        for (int id = 0; id < tier.grid.runCount(); id++) {
            Run run = tier.grid.run(id);
            Arrays.fill(tier.volumes, run.start, run.start + run.length, run.volume());
        }
    }
}

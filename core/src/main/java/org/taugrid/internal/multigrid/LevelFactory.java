package org.taugrid.internal.multigrid;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.geometry.Geometry;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Region;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.Run;
import org.taugrid.internal.operator.Work;
import org.taugrid.internal.operator.stencil.Discretizer;
import org.taugrid.internal.operator.stencil.OperatorTraits;
import org.taugrid.internal.operator.stencil.StencilMatrix;
import org.taugrid.internal.parallel.Workers;
import org.taugrid.problem.Problem;

/** Makes the levels of one problem, each with its equations assembled. */
public final class LevelFactory {
    private final Discretizer first;
    private final @Nullable Discretizer second;
    private final boolean correctsDefect;
    private final Geometry geometry;
    private final Workers workers;
    private final Work work;

    public LevelFactory(Discretizer discretizer, Workers workers, Work work) {
        this(discretizer, null, false, workers, work);
    }

    private LevelFactory(
            Discretizer first, @Nullable Discretizer second, boolean correctsDefect, Workers workers, Work work) {
        this.first = first;
        this.second = second;
        this.correctsDefect = correctsDefect;
        this.workers = workers;
        this.work = work;
        geometry = new Geometry(first.problem());
    }

    /** Returns a factory with the same discretizations for another problem. */
    public LevelFactory on(Problem other) {
        return new LevelFactory(
                first.on(other), second == null ? null : second.on(other), correctsDefect, workers, work);
    }

    /**
     * Returns a factory whose levels relax with a second discretization. Either all of them transfer the residuals of
     * the first, or those on which the first may be unstable take in its {@link DefectCorrection}.
     */
    public LevelFactory relaxingWith(Discretizer stable, boolean byDefect) {
        return new LevelFactory(first, stable, byDefect, workers, work);
    }

    public boolean correctsDefect() {
        return correctsDefect;
    }

    public Problem problem() {
        return first.problem();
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
    public MgLevel create(Grid grid, boolean keepsOwnRightSide) {
        double[] u = new double[grid.size()];
        if (first.isNonlinear()) {
            Arrays.fill(u, grid.meanBoundaryValue());
        }
        MgLevel tier = create(grid, u, keepsOwnRightSide);
        grid.imposeBoundaryValues(u);
        return tier;
    }

    /** Returns a level with a first approximation and no right-hand side loaded yet. */
    public MgLevel create(Grid grid, double[] u, boolean keepsOwnRightSide) {
        StencilEquations accurate = assembled(first, grid, u, keepsOwnRightSide);
        List<StencilEquations> equations = List.of(accurate);
        if (second != null && !correctsDefect) {
            equations = List.of(accurate, assembled(second, grid, u, keepsOwnRightSide));
        } else if (second != null
                && (first.isNonlinear()
                        || OperatorTraits.of(accurate.operator, workers).isUnstable())) {
            equations = List.of(assembled(second, grid, u, keepsOwnRightSide));
            equations.get(0).defect = new DefectCorrection(accurate, workers);
        }
        MgLevel tier = new MgLevel(equations, u, workers, work);
        if (tier.target().operator.isFloating()) {
            setFloating(tier);
        }
        return tier;
    }

    private StencilEquations assembled(Discretizer discretizer, Grid grid, double[] u, boolean keepsOwnRightSide) {
        StencilEquations equations =
                new StencilEquations(new StencilMatrix(grid, workers), discretizer, keepsOwnRightSide);
        equations.assemble(u);
        return equations;
    }

    /** Returns a level whose weights come from elsewhere. */
    public static MgLevel algebraic(Grid grid, Workers workers, Work work) {
        return new MgLevel(
                List.of(new StencilEquations(new StencilMatrix(grid, workers), null, false)),
                new double[grid.size()],
                workers,
                work);
    }

    /** Has a level take its part of the source that makes floating data compatible. */
    public static void setFloating(MgLevel tier) {
        tier.volumes = new double[tier.grid.size()];
        for (int id = 0; id < tier.grid.runCount(); id++) {
            Run run = tier.grid.run(id);
            Arrays.fill(tier.volumes, run.start, run.start + run.length, run.volume());
        }
    }
}

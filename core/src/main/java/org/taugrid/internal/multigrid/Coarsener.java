package org.taugrid.internal.multigrid;

import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Region;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.operator.stencil.DirectSolver;
import org.taugrid.internal.operator.stencil.OperatorTraits;

/**
 * Links levels, and builds the coarser grids under a whole one.
 *
 * <p>An axis with n cells gets ⌈n/2⌉. Under rediscretization they span the same interval, so for odd n the grids are
 * not nested but the coarse one is still uniform. A Galerkin grid is made of the even points. Rediscretization gives
 * way to Galerkin's operator at the first grid too coarse to show the boundary.
 */
public final class Coarsener {
    /** The most operations spent on factoring a grid that would be unwise to coarsen. */
    private static final double AFFORDABLE = 4e8;

    /** Beyond this (k h)², a coarser grid puts the waves of an indefinite problem out of phase. */
    private static final double WAVY = 0.02;

    private final @Nullable LevelFactory factory;
    private final MultigridOptions method;

    /** Without a factory every coarse operator is Galerkin's. */
    public Coarsener(@Nullable LevelFactory factory, MultigridOptions method) {
        this.factory = factory;
        this.method = method;
    }

    /** Builds every grid under a whole one. */
    public void coarsen(MgLevel top) {
        boolean geometric = !method.galerkin();
        for (MgLevel tier = top; ; ) {
            Lattice lattice = coarserLattice(tier);
            if (lattice == null) {
                return;
            }
            MgLevel coarse = geometric ? rediscretized(tier, lattice) : null;
            if (coarse != null) {
                link(
                        tier,
                        coarse,
                        tier.isNonlinear()
                                ? CoarseGridCorrection.Scheme.FULL_APPROXIMATION
                                : CoarseGridCorrection.Scheme.CORRECTION);
            } else if (!method.galerkin()
                    && DirectSolver.cost(tier.grid) < Math.max(AFFORDABLE / 100, 30.0 * top.grid.unknowns())) {
                return;
            } else {
                geometric = false;
                coarse = LevelFactory.algebraic(evenPoints(tier.grid, lattice), tier.workers, tier.work);
                link(tier, coarse, CoarseGridCorrection.Scheme.GALERKIN);
            }
            tier = coarse;
        }
    }

    private void link(MgLevel fine, MgLevel coarse, CoarseGridCorrection.Scheme scheme) {
        fine.useSmoother(method.smoother());
        fine.down = new CoarseGridCorrection(fine, coarse, scheme, method);
    }

    private @Nullable Lattice coarserLattice(MgLevel tier) {
        Lattice lattice = tier.grid.lattice();
        if (tier.grid.unknowns() <= method.coarsest()) {
            return null;
        }
        boolean affordable = DirectSolver.cost(tier.grid) < AFFORDABLE;
        IntPredicate halvable = axis -> lattice.cells(axis) > 2;
        Lattice coarse = lattice.coarsened(halvable);
        // The rows of a Galerkin operator can sum to less than zero where there are no waves.
        boolean mayHaveWaves = affordable && tier.isDiscretized() && !tier.isNonlinear();
        if (method.semi() || mayHaveWaves) {
            OperatorTraits traits = OperatorTraits.of(tier.relaxed().operator, tier.workers);
            if (mayHaveWaves && traits.waviness() > WAVY) {
                return null;
            }
            IntPredicate smoothed = method.solvesLines()
                    ? axis -> axis != traits.axisAcrossPlanes()
                    : axis -> traits.share(axis) > 0.49;
            Lattice semi = lattice.coarsened(halvable.and(smoothed));
            coarse = method.semi() && (affordable || !semi.hasCellsOf(lattice)) ? semi : coarse;
        }
        return coarse.hasCellsOf(lattice) ? null : coarse;
    }

    private @Nullable MgLevel rediscretized(MgLevel fine, Lattice lattice) {
        if (factory == null) {
            return null;
        }
        Grid grid = factory.grid(lattice);
        MgLevel coarse = isFaithful(grid, fine.grid) ? factory.create(grid, false) : null;
        return coarse != null && coarse.isFloating() == fine.isFloating() ? coarse : null;
    }

    /** Returns whether a coarse grid has walls where a fine one does, and Dirichlet data close to all of its. */
    public static boolean isFaithful(Grid coarse, Grid fine) {
        if (coarse.misfit().isPresent() || coarse.unknowns() == 0) {
            return false;
        }
        if (fine.isFixedBox()) {
            return true;
        }
        Lattice lattice = coarse.lattice();
        Region needed = lattice.cellsOver(fine.lattice(), fine.lattice().cellsAround(fine.anchors()));
        Region wallsNeeded = lattice.cellsOver(fine.lattice(), fine.lattice().cellsAround(fine.walls()));
        return needed.minus(lattice.growCells(lattice.cellsAround(coarse.anchors()), 1))
                        .isEmpty()
                && wallsNeeded
                        .minus(lattice.growCells(
                                lattice.cellsAround(coarse.walls().union(coarse.anchors())), 1))
                        .isEmpty();
    }

    private static Grid evenPoints(Grid fine, Lattice lattice) {
        int[] halved = new int[3];
        for (int a = 0; a < 3; a++) {
            halved[a] = fine.lattice().cells(a) == lattice.cells(a) ? 0 : 1;
        }
        return Grid.algebraic(lattice, (i, j, k) -> {
            int point = fine.layout().number(i << halved[0], j << halved[1], k << halved[2]);
            return point >= 0 && fine.kind(point).isUnknown();
        });
    }
}

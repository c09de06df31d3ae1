package org.taugrid.internal.cycle;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.equation.Kernels;
import org.taugrid.internal.grid.Lattice;
import org.taugrid.internal.grid.Layout;
import org.taugrid.internal.grid.Pass;
import org.taugrid.internal.grid.Piece;
import org.taugrid.internal.grid.Pieces;
import org.taugrid.internal.grid.Region;
import org.taugrid.internal.transfer.Interpolation;
import org.taugrid.internal.transfer.SparseMap;

/**
 * The coarse-grid correction between two levels, in the Full Approximation Scheme (Guide §8.1):
 *
 * <pre>
 *   down:  û = I u,   f̂ = L û + R (f − L u)    where the fine grid covers the coarse one
 *   up:    u += P (u_coarse − û)
 * </pre>
 *
 * Any û will do for a linear problem on a whole grid, and û = 0, the Correction Scheme, is the cheapest.
 */
final class Link {
    /** What the coarse level holds. */
    enum Scheme {
        /** The whole solution. */
        FULL_APPROXIMATION,
        /** A correction, under the problem discretized afresh. */
        CORRECTION,
        /** A correction, under the operator R A P. */
        GALERKIN
    }

    final Tier coarse;

    /** The coarse unknowns that the fine grid does not cover. */
    final Pieces exposed;

    private final Tier fine;
    private final Pieces covered;
    private final Pieces coveredByFineSlab;
    private final Transfers transfers;
    private final @Nullable Interpolation injection;
    private final SparseMap edges;
    private final double[] before;
    private final Pass.Stage injectionStage = this::injectSlab;
    private final Pass.Stage openingStage = this::openSlab;
    private final Pass.Stage closingStage = this::closeSlab;
    private double excessBefore;
    private boolean stale;

    Link(Tier fine, Tier coarse, Scheme scheme, Method method) {
        this.fine = fine;
        this.coarse = coarse;
        Lattice lattice = coarse.grid.lattice();
        List<Piece> under = Pieces.whole(coarse.grid);
        List<Piece> beside = List.of();
        if (!fine.grid.isWhole()) {
            Region interior = lattice.interior(lattice.cellsOver(fine.grid.lattice(), fine.grid.cells()));
            under = coarse.grid.pieces(interior);
            beside = coarse.grid.pieces(coarse.grid.layout().region().minus(interior));
        }
        covered = Pieces.of(coarse.grid, under);
        exposed = Pieces.of(coarse.grid, beside);
        coveredByFineSlab = new Pieces(under, fine.grid.layout().slabCount(), piece -> fineSlab(piece, scheme));
        transfers = new Transfers(fine, coarse, coveredByFineSlab, method, scheme == Scheme.GALERKIN);
        boolean full = scheme == Scheme.FULL_APPROXIMATION;
        injection = full ? new Interpolation(fine.grid, coarse.grid, 4, fine.workers) : null;
        before = new double[full ? coarse.grid.size() : 0];
        edges = Interpolation.ofEdges(coarse.grid, fine.grid, method.edgeOrder());
    }

    private int fineSlab(Piece piece, Scheme scheme) {
        int last = fine.grid.dimension() - 1;
        long fineCells = fine.grid.lattice().cells(last);
        long coarseCells = coarse.grid.lattice().cells(last);
        long index = piece.run().index(last);
        boolean doubles = fineCells == 2 * coarseCells || scheme == Scheme.GALERKIN;
        return fine.grid
                .layout()
                .slabAt(fineCells == coarseCells ? index : doubles ? 2 * index : index * fineCells / coarseCells);
    }

    /** Notes that the fine operator has changed. */
    void invalidate() {
        stale = transfers.dependsOnOperator();
    }

    /** Sets up the coarse problem. */
    void descend() {
        if (stale) {
            transfers.update();
            stale = false;
        }
        if (injection != null) {
            fine.pass.add(injectionStage, 3);
            if (coarse.isNonlinear()) {
                fine.pass.flush();
                coarse.relinearize();
            }
            coarse.work.add(covered.points() * coarse.equations.size());
        }
        transfers.queueRestriction();
        fine.pass.flush();
        coarse.pass.add(openingStage, 1);
        excessBefore = coarse.excess;
    }

    /** Corrects the fine approximation by what the coarse one has gained. */
    void ascend() {
        if (injection != null) {
            coarse.pass.add(closingStage, 0);
        }
        coarse.pass.flush();
        fine.takeAway(coarse.excess - excessBefore);
        interpolateEdges();
        transfers.queueProlongation(injection != null ? before : coarse.u);
    }

    /** Copies the fine approximation to the coarse points that it covers. */
    void inject() {
        coarse.pass.flush();
        fine.pass.add(injectionStage, 3);
        fine.pass.flush();
    }

    void interpolateEdges() {
        edges.assign(coarse.u, fine.u);
    }

    private void injectSlab(int slab, int worker) {
        for (int p = coveredByFineSlab.first(slab); p < coveredByFineSlab.first(slab + 1) && injection != null; p++) {
            Piece piece = coveredByFineSlab.get(p);
            injection.piece(fine.u, piece.run(), piece.skip(), piece.length(), coarse.u, piece.start(), worker);
        }
    }

    /** Adds L û to the restricted residuals, and remembers û. */
    private void openSlab(int slab, int worker) {
        Layout layout = coarse.grid.layout();
        int start = layout.slabStart(slab);
        if (injection == null) {
            Arrays.fill(coarse.u, start, layout.slabStart(slab + 1), 0);
            return;
        }
        System.arraycopy(coarse.u, start, before, start, layout.slabStart(slab + 1) - start);
        for (int e = 0; e < coarse.equations.size(); e++) {
            Equations equations = coarse.equations.get(e);
            for (int p = covered.first(slab); p < covered.first(slab + 1); p++) {
                Piece piece = covered.get(p);
                Kernels.combine(
                        piece.run(),
                        equations.operator.weights(piece.run()),
                        piece.skip(),
                        piece.length(),
                        1,
                        coarse.u,
                        equations.f,
                        equations.f,
                        piece.start());
            }
        }
    }

    /** Turns û into the correction. */
    private void closeSlab(int slab, int worker) {
        double[] u = coarse.u;
        double[] change = before;
        int end = coarse.grid.layout().slabStart(slab + 1);
        for (int point = coarse.grid.layout().slabStart(slab); point < end; point++) {
            change[point] = u[point] - change[point];
        }
    }
}

package org.taugrid.internal.multigrid;

import java.util.Arrays;
import java.util.List;
import org.taugrid.internal.index.Layout;
import org.taugrid.internal.index.Pass;
import org.taugrid.internal.mesh.Piece;
import org.taugrid.internal.mesh.Pieces;
import org.taugrid.internal.operator.stencil.Kernels;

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
final class CoarseGridCorrection {
    /** What the coarse level holds. */
    enum Scheme {
        /** The whole solution. */
        FULL_APPROXIMATION,
        /** A correction, under the problem discretized afresh. */
        CORRECTION,
        /** A correction, under the operator R A P. */
        GALERKIN
    }

    final MgLevel coarse;
    final CoarseFineBoundary edges;

    /** Mends the coarse right-hand side on the fine grid's edges. */
    Runnable reflux = () -> {};

    private final MgLevel fine;
    private final boolean full;
    private final Pieces covered;
    private final LevelTransfer transfer;
    private final double[] before;
    private final List<CoarseGridCorrection> alone = List.of(this);
    private final Pass.Stage openingStage = this::openSpans;
    private final Pass.Stage closingStage = this::closeSpans;
    private double excessBefore;

    /** Links a whole grid to a coarser one. */
    CoarseGridCorrection(MgLevel fine, MgLevel coarse, Scheme scheme, MultigridOptions method) {
        this(
                fine,
                coarse,
                Pieces.whole(coarse.grid),
                new CoarseFineBoundary(fine, coarse, method.edgeOrder()),
                scheme,
                method);
    }

    /** Links a grid to the coarse unknowns that take τ from it. */
    CoarseGridCorrection(
            MgLevel fine,
            MgLevel coarse,
            List<Piece> under,
            CoarseFineBoundary edges,
            Scheme scheme,
            MultigridOptions method) {
        this.fine = fine;
        this.coarse = coarse;
        full = scheme == Scheme.FULL_APPROXIMATION;
        covered = Pieces.of(coarse.grid, under);
        transfer = fine.grid.lattice().frame().equals(coarse.grid.lattice().frame())
                ? new AlignedTransfer(fine, coarse, under, scheme, method)
                : new RotatedTransfer(fine, coarse, under);
        before = new double[full ? coarse.grid.size() : 0];
        this.edges = edges;
    }

    /** Notes that the fine operator has changed. */
    void invalidate() {
        transfer.invalidate();
    }

    /** Sets up the coarse problem. */
    void descend() {
        descend(alone);
    }

    /** Sets up the problem of the parent of some grids; L û is taken once they have all given their part of û. */
    static void descend(List<CoarseGridCorrection> siblings) {
        MgLevel coarse = siblings.get(0).coarse;
        boolean relinearizes = siblings.get(0).full && coarse.isNonlinear();
        for (int n = 0; n < siblings.size() && relinearizes; n++) {
            siblings.get(n).inject();
        }
        if (relinearizes) {
            coarse.relinearize();
        }
        for (int n = 0; n < siblings.size(); n++) {
            siblings.get(n).restrict(!relinearizes);
        }
        for (int n = 0; n < siblings.size(); n++) {
            siblings.get(n).balanceFluxes();
        }
        for (int n = 0; n < siblings.size(); n++) {
            coarse.pass.add(siblings.get(n).openingStage, 1);
        }
    }

    private void restrict(boolean injects) {
        if (full) {
            coarse.pass.flush();
            coarse.work.add(covered.points() * coarse.equations.size());
        }
        if (full && injects) {
            transfer.queueInjection();
        }
        transfer.queueRestriction();
        fine.pass.flush();
        excessBefore = coarse.excess;
    }

    /** Corrects the fine approximation by what the coarse one has gained. */
    void ascend() {
        if (full) {
            coarse.pass.add(closingStage, 0);
        }
        coarse.pass.flush();
        fine.takeAway(coarse.excess - excessBefore);
        edges.interpolate();
        transfer.queueProlongation(full ? before : coarse.u);
    }

    /** Copies the fine approximation to the coarse points that it covers. */
    void inject() {
        coarse.pass.flush();
        transfer.queueInjection();
        fine.pass.flush();
    }

    void balanceFluxes() {
        reflux.run();
    }

    /** Adds L û to the restricted residuals, and remembers û. */
    private void openSpans(int firstSpan, int endSpan, int worker) {
        Layout layout = coarse.grid.layout();
        int start = layout.start(firstSpan);
        if (!full) {
            Arrays.fill(coarse.u, start, layout.start(endSpan), 0);
            return;
        }
        System.arraycopy(coarse.u, start, before, start, layout.start(endSpan) - start);

        for (int e = 0; e < coarse.equations.size(); e++) {
            StencilEquations equations = coarse.equations.get(e);
            for (int p = covered.first(firstSpan); p < covered.first(endSpan); p++) {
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
    private void closeSpans(int firstSpan, int endSpan, int worker) {
        double[] u = coarse.u;
        double[] change = before;
        int end = coarse.grid.layout().start(endSpan);
        for (int point = coarse.grid.layout().start(firstSpan); point < end; point++) {
            change[point] = u[point] - change[point];
        }
    }
}

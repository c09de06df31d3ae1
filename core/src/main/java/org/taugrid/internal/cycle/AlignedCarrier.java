package org.taugrid.internal.cycle;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.grid.Pass;
import org.taugrid.internal.grid.Piece;
import org.taugrid.internal.grid.Pieces;
import org.taugrid.internal.transfer.Interpolation;

/** Between grids with the same axes: the plugins' transfers, row by row along with the sweeps. */
final class AlignedCarrier implements Carrier {
    private final Tier fine;
    private final Tier coarse;
    private final Pieces covered;
    private final Transfers transfers;
    private final @Nullable Interpolation injection;
    private final Pass.Stage injectionStage = this::injectSpans;
    private boolean stale;

    AlignedCarrier(Tier fine, Tier coarse, List<Piece> under, Link.Scheme scheme, Method method) {
        this.fine = fine;
        this.coarse = coarse;
        covered = new Pieces(under, fine.grid.layout().spanCount(), piece -> fineSpan(piece, scheme));
        transfers = new Transfers(fine, coarse, covered, method, scheme == Link.Scheme.GALERKIN);
        injection = scheme == Link.Scheme.FULL_APPROXIMATION
                ? new Interpolation(fine.grid, coarse.grid, 4, fine.workers)
                : null;
    }

    private int fineSpan(Piece piece, Link.Scheme scheme) {
        return fine.grid
                .layout()
                .spanAt(
                        fineIndex(0, piece.i(), scheme),
                        fineIndex(1, piece.run().j, scheme),
                        fineIndex(2, piece.run().k, scheme));
    }

    private long fineIndex(int axis, long index, Link.Scheme scheme) {
        long fineCells = fine.grid.lattice().cells(axis);
        long coarseCells = coarse.grid.lattice().cells(axis);
        boolean doubles = fineCells == 2 * coarseCells || scheme == Link.Scheme.GALERKIN;
        return fineCells == coarseCells ? index : doubles ? 2 * index : index * fineCells / coarseCells;
    }

    @Override
    public void invalidate() {
        stale = transfers.dependsOnOperator();
    }

    @Override
    public void queueInjection() {
        fine.pass.add(injectionStage, 3);
    }

    private void injectSpans(int firstSpan, int endSpan, int worker) {
        for (int p = covered.first(firstSpan); p < covered.first(endSpan) && injection != null; p++) {
            Piece piece = covered.get(p);
            injection.piece(fine.u, piece.run(), piece.skip(), piece.length(), coarse.u, piece.start(), worker);
        }
    }

    @Override
    public void queueRestriction() {
        if (stale) {
            transfers.update();
            stale = false;
        }
        transfers.queueRestriction();
    }

    @Override
    public void queueProlongation(double[] correction) {
        transfers.queueProlongation(correction);
    }
}

package org.taugrid.internal.operator.stencil;

import java.util.Arrays;
import java.util.List;
import org.taugrid.internal.index.Slots;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.Run;
import org.taugrid.internal.parallel.PerWorker;
import org.taugrid.internal.parallel.Workers;
import org.taugrid.internal.transfer.TransferStencil;
import org.taugrid.internal.transfer.TransferStencil.Stretch;

/**
 * The coarse operator R A P (Hemker et al. §5). A row of R A reaches two fine points each way; it is formed for a batch
 * of coarse points at a time, and multiplied by the weights of P of each neighbour. An instance is for one thread.
 */
public final class Galerkin {
    /** Few enough points for the rows of R A to stay in the cache. */
    private static final int BATCH = 128;

    private final TransferStencil restriction;
    private final TransferStencil prolongation;
    private final StencilMatrix fine;
    private final int slots;
    private final double[][] stencils;
    private final double[][] product = new double[125][BATCH];
    private final RowAssembly rows;

    private Galerkin(TransferStencil restriction, StencilMatrix fine, TransferStencil prolongation) {
        this.restriction = restriction;
        this.fine = fine;
        this.prolongation = prolongation;
        slots = Slots.count(fine.dimension());
        rows = new RowAssembly(fine.dimension(), false);
        stencils = new double[slots][BATCH];
    }

    /** Sets the coarse weights; both transfers are laid out for all the coarse unknowns. */
    public static void multiply(
            TransferStencil restriction,
            StencilMatrix fine,
            TransferStencil prolongation,
            StencilMatrix coarse,
            Workers workers) {
        Grid grid = coarse.grid();
        List<Stretch> stretches = restriction.stretches();
        int[] firstOfRun = new int[grid.runCount() + 1];
        for (int s = 0; s < stretches.size(); s++) {
            firstOfRun[stretches.get(s).piece().run().id + 1] = s + 1;
        }
        PerWorker<Galerkin> parts = new PerWorker<>(workers, () -> new Galerkin(restriction, fine, prolongation));
        workers.forEach(grid.runCount(), fine.size(), (id, worker) -> {
            Run run = grid.run(id);
            parts.get(worker)
                    .rows(run, stretches.subList(firstOfRun[id], firstOfRun[id + 1]))
                    .storeIn(coarse, run);
        });
    }

    private RowAssembly rows(Run run, List<Stretch> stretches) {
        rows.open(run.length);
        for (Stretch stretch : stretches) {
            for (int done = 0; done < stretch.piece().length(); done += BATCH) {
                int count = Math.min(BATCH, stretch.piece().length() - done);
                restrictRows(stretch, done, count);
                for (int slot = 0; slot < slots; slot++) {
                    prolongColumn(run, stretch.piece().skip() + done, count, slot);
                }
            }
        }
        return rows;
    }

    /** Forms R A. */
    private void restrictRows(Stretch stretch, int skip, int count) {
        for (int place = slots == 9 ? 50 : 0; place < (slots == 9 ? 75 : 125); place++) {
            Arrays.fill(product[place], 0, count, 0);
        }
        int start = stretch.piece().start() + skip;
        for (int from = 0; from < slots; from++) {
            if (stretch.neighbours()[from] >= 0) {
                double[] shares = restriction.weights(from);
                int present =
                        readStencils(stretch.neighbours()[from] + skip * restriction.ratio(0), count, shares, start);
                for (int to = 0; to < slots; to++) {
                    double[] row = product[62 + distance(from) + distance(to)];
                    double[] stencil = stencils[to];
                    for (int n = 0; n < count && (present >> to & 1) != 0; n++) {
                        row[n] += stencil[n];
                    }
                }
            }
        }
    }

    /** Returns how far a slot is from the centre in a box five points wide. */
    private static int distance(int slot) {
        return Slots.offset(slot, 0) + 5 * Slots.offset(slot, 1) + 25 * Slots.offset(slot, 2);
    }

    /** Copies the stencils of evenly spaced fine points, times their shares; returns the slots written, as bits. */
    private int readStencils(int first, int count, double[] shares, int start) {
        int stride = restriction.ratio(0);
        int present = 0;
        for (int n = 0; n < count; ) {
            int point = first + n * stride;
            if (!fine.isUnknown(point)) {
                n++;
                continue;
            }
            Run run = fine.runOf(point);
            RunStencils weights = fine.weights(run);
            int end = Math.min(count, n + (run.start + run.length - point + stride - 1) / stride);
            for (int place = 0; place < weights.width(); place++) {
                double[] stencil = stencils[weights.slot(place)];
                if ((present >> weights.slot(place) & 1) == 0) {
                    present |= 1 << weights.slot(place);
                    Arrays.fill(stencil, 0, count, 0);
                }
                double[] values = weights.values;
                int step = stride * weights.stride;
                for (int m = n, at = weights.starts(0)[place] + (point - run.start) * weights.stride;
                        m < end;
                        m++, at += step) {
                    stencil[m] = shares[start + m] * values[at];
                }
            }
            n = end;
        }
        return present;
    }

    /** Multiplies R A by the weights of the coarse neighbour in a slot. */
    private void prolongColumn(Run run, int skip, int count, int slot) {
        double[] sum = rows.inSlot(slot);
        int neighbour = run.start + skip + run.steps[slot];
        int x = separation(run, slot, 0);
        int y = separation(run, slot, 1);
        int z = separation(run, slot, 2);
        for (int around = 0; around < slots && (run.steps[slot] != 0 || slot == Slots.CENTRE); around++) {
            int dx = x + Slots.offset(around, 0);
            int dy = y + Slots.offset(around, 1);
            int dz = z + Slots.offset(around, 2);
            double[] shares = prolongation.weights(around);
            if (shares.length > 0 && Math.max(Math.abs(dx), Math.max(Math.abs(dy), Math.abs(dz))) <= 2) {
                double[] row = product[62 + dx + 5 * dy + 25 * dz];
                for (int n = 0; n < count; n++) {
                    sum[skip + n] += row[n] * shares[neighbour + n];
                }
            }
        }
        double scale = restriction.volumeRatio();
        for (int n = 0; n < count; n++) {
            sum[skip + n] *= scale;
        }
    }

    /** Returns the fine steps to a coarse neighbour, which across the seam of an odd ring are one short. */
    private int separation(Run run, int slot, int axis) {
        int offset = Slots.offset(slot, axis);
        long steps = (long) offset * restriction.ratio(axis);
        long reached = run.index(axis) * restriction.ratio(axis) + steps;
        long cells = fine.grid().lattice().cells(axis);
        return cells % 2 == 1
                        && (reached < 0 || reached > cells)
                        && offset != 0
                        && fine.grid().lattice().axis(axis).isPeriodic()
                ? offset
                : (int) steps;
    }
}

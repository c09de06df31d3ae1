package org.taugrid.internal.transfer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Layout;
import org.taugrid.internal.index.Slots;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.Piece;
import org.taugrid.internal.parallel.Workers;
import org.taugrid.spi.Transfer;

/**
 * A transfer between a grid and the one made of its even points, written out: each coarse unknown has a weight for
 * every slot around the fine point under it. If an axis has an odd number of cells its last point has no coarse
 * neighbour beyond it, and the one before takes that share too.
 */
public final class TransferStencil {
    private final Grid fine;
    private final int[] halved = new int[3];
    private final double[][] weights;
    private final List<Stretch> stretches = new ArrayList<>();
    private final int[] firstOfPiece;

    // For each fine span, the stretches and slots that reach it.
    private final List<List<Reach>> reaches = new ArrayList<>();

    /**
     * Coarse unknowns in a row whose fine neighbours are evenly spaced in number.
     *
     * @param neighbours by slot, the fine point that the first of them shares with; −1 if there is none
     * @param lastOdd as bits, the axes along which the neighbours ahead have no coarse point beyond them
     */
    public record Stretch(Piece piece, int[] neighbours, int lastOdd) {}

    private record Reach(int start, int length, int slot, int target) {}

    /** Lays out the table for some coarse unknowns; the weights are yet to be {@linkplain #set set}. */
    public TransferStencil(Grid fine, Grid coarse, List<Piece> pieces) {
        this.fine = fine;
        for (int a = 0; a < fine.dimension(); a++) {
            halved[a] = fine.lattice().cells(a) == coarse.lattice().cells(a) ? 0 : 1;
        }
        weights = new double[Slots.count(fine.dimension())][];
        for (int slot = 0; slot < weights.length; slot++) {
            boolean used = true;
            for (int a = 0; a < 3; a++) {
                used &= Math.abs(Slots.offset(slot, a)) <= halved[a];
            }
            weights[slot] = new double[used ? coarse.size() : 0];
        }
        for (int span = 0; span < fine.layout().spanCount(); span++) {
            reaches.add(new ArrayList<>());
        }
        firstOfPiece = new int[pieces.size() + 1];
        for (int p = 0; p < pieces.size(); p++) {
            Piece piece = pieces.get(p);
            for (int done = 0; done < piece.length(); ) {
                done += addStretch(new Piece(piece.run(), piece.skip() + done, piece.length() - done));
            }
            firstOfPiece[p + 1] = stretches.size();
        }
    }

    /** Adds as much from the start of a piece as makes one stretch, and returns its length. */
    private int addStretch(Piece piece) {
        Lattice lattice = fine.lattice();
        Layout layout = fine.layout();
        long[] centre = {piece.i() << halved[0], piece.run().j << halved[1], piece.run().k << halved[2]};
        long length = centre[0] == 0 ? 1 : Math.min(piece.length(), (lattice.cells(0) - centre[0]) >> halved[0]);
        int[] neighbours = new int[weights.length];
        int[] spans = new int[weights.length];
        long[] at = new long[3];
        for (int slot = 0; slot < weights.length; slot++) {
            boolean between = weights[slot].length > 0;
            for (int a = 0; a < fine.dimension(); a++) {
                at[a] = lattice.wrap(a, centre[a] + Slots.offset(slot, a));
                // Across the seam of an odd ring lies another even point.
                between &= lattice.axis(a).has(at[a]) && (at[a] & halved[a]) == Math.abs(Slots.offset(slot, a));
            }
            spans[slot] = between ? layout.spanAt(at[0], at[1], at[2]) : -1;
            neighbours[slot] = spans[slot] < 0 ? -1 : layout.number(at[0], at[1], at[2]);
            if (between) {
                length = spans[slot] < 0
                        ? 1
                        : Math.min(length, 1 + ((layout.span(spans[slot]).to() - 1 - at[0]) >> halved[0]));
            }
        }
        int count = (int) Math.max(1, length);
        int lastOdd = 0;
        for (int a = 0; a < fine.dimension(); a++) {
            lastOdd |= halved[a] == 1 && centre[a] + 1 == lattice.cells(a) ? 1 << a : 0;
        }
        stretches.add(new Stretch(new Piece(piece.run(), piece.skip(), count), neighbours, lastOdd));
        for (int slot = 0; slot < weights.length; slot++) {
            if (spans[slot] >= 0) {
                reaches.get(spans[slot]).add(new Reach(piece.start(), count, slot, neighbours[slot]));
            }
        }
        return count;
    }

    /** Writes a transfer's weights; a separable one must reach no further than the next point. */
    public void set(Transfer transfer, Workers workers) {
        Transfer.Pointwise rule = pointwise(transfer);
        workers.forEach(stretches.size(), Workers.streamed(fine.size()), (s, worker) -> {
            for (int slot = 0; slot < weights.length; slot++) {
                if (stretches.get(s).neighbours[slot] >= 0) {
                    set(rule, stretches.get(s), slot);
                }
            }
        });
    }

    private void set(Transfer.Pointwise rule, Stretch stretch, int slot) {
        int dx = -Slots.offset(slot, 0);
        int dy = -Slots.offset(slot, 1);
        int dz = -Slots.offset(slot, 2);
        int dangling = stretch.lastOdd & ((dx < 0 ? 1 : 0) | (dy < 0 ? 2 : 0) | (dz < 0 ? 4 : 0));
        int start = stretch.piece.start();
        for (int n = 0; n < stretch.piece.length(); n++) {
            int point = stretch.neighbours[slot] + (n << halved[0]);
            if (fine.kind(point).isUnknown()) {
                double weight = rule.weight(point, dx, dy, dz);
                for (int beyond = dangling; beyond > 0; beyond = (beyond - 1) & dangling) {
                    weight += rule.weight(
                            point, (beyond & 1) == 0 ? dx : 1, (beyond & 2) == 0 ? dy : 1, (beyond & 4) == 0 ? dz : 1);
                }
                weights[slot][start + n] = weight;
            }
        }
    }

    private Transfer.Pointwise pointwise(Transfer transfer) {
        if (transfer instanceof Transfer.Separable rule) {
            double own = rule.weight(0);
            double next = rule.weight(1);
            return (point, dx, dy, dz) -> (dx != 0 ? next : halved[0] == 1 ? own : 1)
                    * (dy != 0 ? next : halved[1] == 1 ? own : 1)
                    * (dz != 0 ? next : halved[2] == 1 ? own : 1);
        }
        return (Transfer.Pointwise) transfer;
    }

    /** Writes the weighted means of a fine field to piece number p of a coarse one. */
    public void restrict(int p, double[] from, double[] to) {
        double scale = volumeRatio();
        int stride = 1 << halved[0];
        for (int s = firstOfPiece[p]; s < firstOfPiece[p + 1]; s++) {
            Stretch stretch = stretches.get(s);
            int start = stretch.piece.start();
            int end = start + stretch.piece.length();
            Arrays.fill(to, start, end, 0);
            for (int slot = 0; slot < weights.length; slot++) {
                double[] weight = weights[slot];
                for (int point = start, source = stretch.neighbours[slot];
                        point < end && source >= 0;
                        point++, source += stride) {
                    to[point] += scale * weight[point] * from[source];
                }
            }
        }
    }

    /** Adds the interpolation of a coarse field to some spans of a fine one. */
    public void prolong(int first, int end, double[] from, double[] to) {
        for (int span = first; span < end; span++) {
            prolong(reaches.get(span), from, to);
        }
    }

    private void prolong(List<Reach> reaching, double[] from, double[] to) {
        int stride = 1 << halved[0];
        for (int r = 0; r < reaching.size(); r++) {
            Reach reach = reaching.get(r);
            double[] weight = weights[reach.slot];
            int end = reach.start + reach.length;
            for (int point = reach.start, target = reach.target; point < end; point++, target += stride) {
                to[target] += weight[point] * from[point];
            }
        }
    }

    /** Returns a fine cell's volume over a coarse one's. */
    public double volumeRatio() {
        return 1.0 / (1 << (halved[0] + halved[1] + halved[2]));
    }

    /** Returns 2 along a halved axis, and 1 along any other. */
    public int ratio(int axis) {
        return 1 << halved[axis];
    }

    public List<Stretch> stretches() {
        return stretches;
    }

    /** Returns every coarse point's weight in a slot; empty if the slot lies along an axis that is not halved. */
    public double[] weights(int slot) {
        return weights[slot];
    }
}

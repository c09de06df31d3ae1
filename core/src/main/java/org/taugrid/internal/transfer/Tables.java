package org.taugrid.internal.transfer;

import java.util.function.IntPredicate;
import org.taugrid.internal.grid.Grid;
import org.taugrid.internal.grid.Lattice;
import org.taugrid.internal.grid.Piece;
import org.taugrid.internal.grid.Run;
import org.taugrid.internal.grid.Slots;
import org.taugrid.spi.Transfer;

/**
 * Writes out, weight by weight, a transfer between a grid and the one made of its even points. Each table has a row for
 * every point of its target, empty where there is nothing to do. If an axis has an odd number of cells its last point
 * has no coarse neighbour beyond it, and the one before it takes that share too.
 */
public final class Tables {
    private final Grid fine;
    private final Grid coarse;
    private final int[] halved = new int[3];
    private final long[] index = new long[3];
    private final int[] odd = new int[3];

    public Tables(Grid fine, Grid coarse) {
        this.fine = fine;
        this.coarse = coarse;
        for (int a = 0; a < fine.dimension(); a++) {
            halved[a] = fine.lattice().cells(a) == coarse.lattice().cells(a) ? 0 : 1;
        }
    }

    /** Returns a transfer's weights point by point; a separable one must reach no further than the next point. */
    public Transfer.Pointwise pointwise(Transfer transfer) {
        if (transfer instanceof Transfer.Separable rule) {
            double own = rule.weight(0);
            double next = rule.weight(1);
            return (point, dx, dy, dz) -> (dx != 0 ? next : halved[0] == 1 ? own : 1)
                    * (dy != 0 ? next : halved[1] == 1 ? own : 1)
                    * (dz != 0 ? next : halved[2] == 1 ? own : 1);
        }
        return (Transfer.Pointwise) transfer;
    }

    /** Returns the prolongation from the coarse points that pass a test. */
    public SparseMap prolongation(Transfer.Pointwise transfer, IntPredicate carries) {
        SparseMap table = new SparseMap(fine.size(), (int) Math.min(2e9, Math.pow(1.5, halvings()) * fine.unknowns()));
        for (int id = 0; id < fine.runCount(); id++) {
            Run run = fine.run(id);
            int[] rowStarts = new int[4];
            for (int row = 0; row < 4; row++) {
                long j = (run.j >> halved[1]) + (row & 1);
                rowStarts[row] = coarse.layout().number(run.i >> halved[0], j, (run.k >> halved[2]) + (row >> 1));
            }
            for (int n = 0; n < run.length; n++) {
                startRowsThrough(table, run.start + n);
                locate(run.i + n, run.j, run.k);
                int oddAxes = odd[0] | odd[1] << 1 | odd[2] << 2;
                for (int corner = 0; corner <= oddAxes; corner++) {
                    if ((corner & ~oddAxes) == 0) {
                        int source = corner(run, corner, rowStarts[corner >> 1]);
                        double weight =
                                source >= 0 && carries.test(source) ? weight(transfer, run.start + n, corner) : 0;
                        if (weight != 0) {
                            table.add(source, weight);
                        }
                    }
                }
            }
        }
        startRowsThrough(table, fine.size() - 1);
        return table;
    }

    /** Returns the number of a coarse point around the located fine one, given that of the first in its row. */
    private int corner(Run run, int corner, int rowStart) {
        long i = (index[0] >> halved[0]) + (corner & 1);
        return run.length > 1 && rowStart >= 0 && i < coarse.lattice().axis(0).points()
                ? rowStart + (int) (i - (run.i >> halved[0]))
                : coarse.layout()
                        .number(i, (run.j >> halved[1]) + (corner >> 1 & 1), (run.k >> halved[2]) + (corner >> 2));
    }

    /** Returns the restriction to some coarse unknowns, each of which has a fine unknown on it. */
    public SparseMap restriction(Transfer.Pointwise transfer, Iterable<Piece> covered) {
        SparseMap table =
                new SparseMap(coarse.size(), (int) Math.min(2e9, Math.pow(3, halvings()) * coarse.unknowns()));
        for (Piece piece : covered) {
            Run centres = fine.run(0);
            long j = piece.run().j << halved[1];
            long k = piece.run().k << halved[2];
            int first = fine.layout().number(piece.i() << halved[0], j, k);
            for (int n = 0; n < piece.length(); n++) {
                startRowsThrough(table, piece.start() + n);
                int centre = first + (n << halved[0]);
                centres = centre >= centres.start && centre < centres.start + centres.length
                        ? centres
                        : fine.runOf(centre);
                if (fine.kind(centre).isUnknown()) {
                    gather(transfer, centres, centre, table);
                }
            }
        }
        startRowsThrough(table, coarse.size() - 1);
        return table;
    }

    private void gather(Transfer.Pointwise transfer, Run run, int centre, SparseMap table) {
        Lattice lattice = fine.lattice();
        double scale = 1.0 / (1 << halvings());
        for (int slot = 0; slot < run.steps.length; slot++) {
            int dx = Slots.offset(slot, 0);
            int dy = Slots.offset(slot, 1);
            int dz = Slots.offset(slot, 2);
            int point = centre + run.steps[slot];
            locate(
                    lattice.wrap(0, run.i + centre - run.start + dx),
                    lattice.wrap(1, run.j + dy),
                    lattice.wrap(2, run.k + dz));
            boolean between = odd[0] == dx * dx && odd[1] == dy * dy && odd[2] == dz * dz;
            if (between
                    && (point != centre || slot == Slots.CENTRE)
                    && fine.kind(point).isUnknown()) {
                double weight = weight(transfer, point, (dx < 0 ? 1 : 0) | (dy < 0 ? 2 : 0) | (dz < 0 ? 4 : 0));
                if (weight != 0) {
                    table.add(point, scale * weight);
                }
            }
        }
    }

    private int halvings() {
        return halved[0] + halved[1] + halved[2];
    }

    private void locate(long i, long j, long k) {
        index[0] = i;
        index[1] = j;
        index[2] = k;
        for (int a = 0; a < 3; a++) {
            odd[a] = (int) (index[a] & halved[a]);
        }
    }

    /** Returns the weight between the located fine point and a corner around it, with that of any missing beyond. */
    private double weight(Transfer.Pointwise transfer, int point, int corner) {
        int dangling = 0;
        for (int a = 0; a < fine.dimension(); a++) {
            dangling |= odd[a] == 1 && index[a] == fine.lattice().cells(a) ? 1 << a : 0;
        }
        double sum = 0;
        for (int extra = 0; extra <= dangling && (corner & dangling) == 0; extra++) {
            if ((extra & ~dangling) == 0) {
                int own = corner | extra;
                sum += transfer.weight(
                        point, odd[0] * Slots.side(own, 0), odd[1] * Slots.side(own, 1), odd[2] * Slots.side(own, 2));
            }
        }
        return sum;
    }

    private static void startRowsThrough(SparseMap table, int point) {
        while (table.rows() <= point) {
            table.startRow(table.rows());
        }
    }
}

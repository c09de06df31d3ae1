package org.taugrid.internal.multigrid;

import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Layout;
import org.taugrid.internal.index.Region;
import org.taugrid.internal.index.Slots;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.Piece;
import org.taugrid.internal.mesh.PointKind;
import org.taugrid.internal.operator.stencil.RunStencils;
import org.taugrid.internal.transfer.SparseMap;

/**
 * Balances the flux of a smooth solution across the edges of patches, to fourth order.
 *
 * <p>A second-order scheme carries the flux a u′ with an error of a h² u‴ / 12. Where the mesh size halves, three
 * quarters of that are lost or gained, and act as a source along the edge. Along a thin layer that
 * spreads an error far larger than the layer's own. So it is put back
 * at the parent's points on the edge, with u‴ from the parent's third difference.
 */
final class Reflux implements Runnable {
    /** Third differences over the points from two before the edge to two inside it: centred, or else from one before. */
    private static final double[][] DIFFERENCES = {{-0.5, 1, 0, -1, 0.5}, {0, -1, 3, -3, 1}};

    private static final double SHARE = 3.0 / 4 / 12;

    private final MgLevel coarse;
    private final SparseMap sources = new SparseMap(0, 0);
    private final double[] applied;

    /** Takes the parent's points that the patches cover, and those that no patch does. */
    Reflux(MgLevel fine, MgLevel coarse, Region covered, Region exposed) {
        this.coarse = coarse;
        Lattice lattice = coarse.grid.lattice();
        Layout inside = new Layout(lattice, covered);
        for (Piece piece : coarse.grid.pieces(lattice.growPoints(covered, 1).intersection(exposed))) {
            RunStencils weights = coarse.target().operator.weights(piece.run());
            for (int n = 0; n < piece.length(); n++) {
                sources.startRow(piece.start() + n);
                for (int a = 0; a < lattice.dimension(); a++) {
                    // The smaller weight has the least of convection in it.
                    double weight = Math.min(
                            0,
                            Math.max(
                                    weights.inSlot(piece.skip() + n, Slots.along(a, -1)),
                                    weights.inSlot(piece.skip() + n, Slots.along(a, 1))));
                    for (int inward = -1;
                            inward <= 1 && fine.grid.lattice().cells(a) != lattice.cells(a);
                            inward += 2) {
                        addTerm(new long[] {piece.i() + n, piece.run().j, piece.run().k}, a, inward, weight, inside);
                    }
                }
            }
        }
        applied = new double[sources.rows()];
    }

    private void addTerm(long[] edge, int axis, int inward, double weight, Layout covered) {
        Grid grid = coarse.grid;
        long[] at = edge.clone();
        at[axis] += inward;
        if (covered.number(at[0], at[1], at[2]) < 0) {
            return;
        }
        int[] points = new int[5];
        for (int n = 0; n < points.length; n++) {
            at[axis] = edge[axis] + (long) (n - 2) * inward;
            int point = grid.layout().number(at[0], at[1], at[2]);
            // The solution may be singular at the boundary, and then its third difference says nothing.
            boolean smooth = point >= 0
                    && (grid.kind(point).isUnknown() || grid.kind(point) == PointKind.EDGE)
                    && (n % 4 == 0 || !grid.isBarrier(point));
            if (!smooth && n > 0) {
                return;
            }
            points[n] = smooth ? point : -1;
        }
        double[] difference = DIFFERENCES[points[0] < 0 ? 1 : 0];
        for (int n = points[0] < 0 ? 1 : 0; n < points.length; n++) {
            sources.add(points[n], SHARE * weight * difference[n]);
        }
    }

    /** Brings the parent's right-hand side up to date with its approximation. */
    @Override
    public void run() {
        for (int row = 0; row < applied.length; row++) {
            double value = sources.sum(row, coarse.u);
            for (int e = 0; e < coarse.equations.size(); e++) {
                coarse.equations.get(e).f[sources.target(row)] += value - applied[row];
            }
            applied[row] = value;
        }
    }
}

package org.taugrid.internal.multigrid.amr;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Layout;
import org.taugrid.internal.index.Region;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.Piece;
import org.taugrid.internal.mesh.PointKind;
import org.taugrid.internal.mesh.Run;
import org.taugrid.internal.operator.LevelOperator;
import org.taugrid.internal.transfer.SparseMap;

/**
 * Balances the flux of a smooth solution across the edges of patches, to fourth order. A scheme whose weights have the
 * moments Mₚ = Σ w kᵖ along an axis carries its flux with the error
 *
 * <pre>
 *   h (M₃ δ²u / 6 + M₄ δ³u / 24),    which for diffusion is −a h² u‴ / 12.
 * </pre>
 *
 * Where the mesh size halves, three quarters of that are lost or gained, and act as a source along the edge. Along a thin
 * layer that spreads an error far larger than the layer's own. So it is put back at the parent's points on the edge.
 */
final class Reflux implements Runnable {
    /** Third differences over the points from two before the edge to two inside it: centred, or else from one before. */
    private static final double[][] THIRD_DIFFERENCES = {{-0.5, 1, 0, -1, 0.5}, {0, -1, 3, -3, 1}};

    private static final double[] SECOND_DIFFERENCE = {0, 1, -2, 1, 0};
    private static final double LOST = 3.0 / 4;

    private final LevelOperator coarse;

    /** By equation and field. */
    private final SparseMap[][] sources;

    private final double[][] applied;

    /** Takes the parent's points that the patches cover, and those that no patch does. */
    Reflux(Lattice fine, LevelOperator coarse, Region covered, Region exposed) {
        this.coarse = coarse;
        sources = new SparseMap[coarse.fields()][coarse.fields()];
        Stream.of(sources).forEach(maps -> Arrays.setAll(maps, field -> new SparseMap(0, 0)));
        List<SparseMap> all = Stream.of(sources).flatMap(Stream::of).toList();
        Lattice lattice = coarse.grid.lattice();
        Layout inside = new Layout(lattice, covered);
        for (Piece piece : coarse.grid.pieces(lattice.growPoints(covered, 1).intersection(exposed))) {
            for (int n = 0; n < piece.length(); n++) {
                for (SparseMap map : all) {
                    map.startRow(piece.start() + n);
                }
                for (int side = 0; side < 2 * lattice.dimension(); side++) {
                    if (fine.cells(side / 2) != lattice.cells(side / 2)) {
                        addTerms(piece.run(), piece.skip() + n, side / 2, 2 * (side % 2) - 1, inside);
                    }
                }
            }
        }
        applied = new double[coarse.fields()][sources[0][0].rows()];
    }

    private void addTerms(Run run, int n, int axis, int inward, Layout covered) {
        int[] points = lineThrough(new long[] {run.i + n, run.j, run.k}, axis, inward, covered);
        for (int pair = 0; pair < sources.length * sources.length && points.length > 0; pair++) {
            int equation = pair / sources.length;
            int field = pair % sources.length;
            double odd = LOST / 6 * inward * coarse.moment(equation, field, run, n, axis, 3);
            double even = LOST / 24 * coarse.moment(equation, field, run, n, axis, 4);
            double[] third = THIRD_DIFFERENCES[points[0] < 0 ? 1 : 0];
            for (int m = points[0] < 0 ? 1 : 0; m < points.length && (odd != 0 || even != 0); m++) {
                sources[equation][field].add(points[m], even * third[m] + odd * SECOND_DIFFERENCE[m]);
            }
        }
    }

    /** Returns the five points across the edge, the first −1 if it is missing; none if no patch lies inward, or others are. */
    private int[] lineThrough(long[] edge, int axis, int inward, Layout covered) {
        Grid grid = coarse.grid;
        long[] at = edge.clone();
        at[axis] += inward;
        int[] points = new int[covered.number(at[0], at[1], at[2]) < 0 ? 0 : 5];
        for (int n = 0; n < points.length; n++) {
            at[axis] = edge[axis] + (long) (n - 2) * inward;
            int point = grid.layout().number(at[0], at[1], at[2]);
            // The solution may be singular at the boundary, and then its third difference says nothing.
            boolean smooth = point >= 0
                    && (grid.kind(point).isUnknown() || grid.kind(point) == PointKind.EDGE)
                    && (n % 4 == 0 || grid.isSmoothAt(point));
            if (!smooth && n > 0) {
                return new int[0];
            }
            points[n] = smooth ? point : -1;
        }
        return points;
    }

    /** Brings the parent's right-hand side up to date with its approximation. */
    @Override
    public void run() {
        for (int equation = 0; equation < sources.length; equation++) {
            for (int row = 0; row < applied[equation].length; row++) {
                double value = 0;
                for (int field = 0; field < sources.length; field++) {
                    value += sources[equation][field].sum(row, coarse.u[field]);
                }
                for (double[] f : coarse.rightSides(equation)) {
                    f[sources[equation][0].target(row)] += value - applied[equation][row];
                }
                applied[equation][row] = value;
            }
        }
    }
}

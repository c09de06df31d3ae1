package org.taugrid.internal.transfer;

import org.taugrid.internal.index.Axis;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Layout;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.PointKind;

/**
 * Interpolates at single places on a grid, minding its geometry. It takes the most nearly centred block of points that
 * all hold values and that no slit or coefficient jump runs through, lowering the order if it must; beside a curved
 * cut it extrapolates. For one thread.
 */
public final class Interpolator {
    private static final int MAX_ORDER = 6;

    private final Grid grid;
    private final Lattice lattice;
    private final int order;
    private final long[] cell = new long[3];
    private final double[] fraction = new double[3];
    private final int[] back = new int[3];
    private final int[] nodes = new int[3];
    private final int[] reaches = new int[3];
    private final int[] block = new int[MAX_ORDER * MAX_ORDER * MAX_ORDER];

    private boolean metBarrier;

    public Interpolator(Grid grid, int order) {
        this.grid = grid;
        this.lattice = grid.lattice();
        this.order = Math.min(order, MAX_ORDER);
    }

    /** Adds, to a map's last row, the weights at a point of another lattice. */
    public void atPoint(Lattice other, long i, long j, long k, SparseMap into) {
        for (int a = 0; a < lattice.dimension(); a++) {
            long index = a == 0 ? i : a == 1 ? j : k;
            long own = lattice.cells(a);
            long theirs = other.cells(a);
            if (theirs == 2 * own || theirs == own) {
                cell[a] = theirs == own ? index : index >> 1;
                fraction[a] = theirs == own ? 0 : (double) (index & 1) / 2;
                continue;
            }
            // Reduced first, since on deep lattices the product would overflow.
            long common = theirs % own == 0 ? own : own % theirs == 0 ? theirs : 1;
            long scaled = index * (own / common);
            long divisor = theirs / common;
            cell[a] = scaled / divisor;
            fraction[a] = (double) (scaled % divisor) / (double) divisor;
        }
        emit(into);
    }

    /** Adds, to a map's last row, the weights at a position in one of the grid's cells. */
    public void atPosition(double[] position, SparseMap into) {
        for (int a = 0; a < lattice.dimension(); a++) {
            Axis axis = lattice.axis(a);
            cell[a] = axis.cellAt(position[a]);
            fraction[a] = (position[a] - axis.coordinate(cell[a])) / axis.spacing();
            if (fraction[a] >= 1) {
                cell[a]++;
                fraction[a] = 0;
            }
        }
        emit(into);
    }

    /** Returns a field's value at a position in one of the grid's cells. */
    public double valueAt(double[] position, double[] field) {
        return weightsAt(position).sum(0, field);
    }

    /** Returns the weights at such a position, as a map of one row. */
    public SparseMap weightsAt(double[] position) {
        SparseMap weights = new SparseMap(1, 16);
        weights.startRow(0);
        atPosition(position, weights);
        return weights;
    }

    private void emit(SparseMap into) {
        boolean found = false;
        for (int size = order; size >= 2 && !found; size--) {
            // In a narrow wedge at a curved cut, a parabola from beside the place is better than a line through it.
            found = (size == 2 && order > 2 && !touchesBarrier() && (search(3, 1, true) || search(3, 1, false)))
                    || search(size, 0, true);
        }
        if (!(found || search(3, 1, false) || search(2, 1, false))) {
            // Nothing sound is near: the cell's corners, whatever they hold.
            for (int a = 0; a < 3; a++) {
                nodes[a] = fraction[a] == 0 ? 1 : 2;
                back[a] = 0;
            }
            gather(false);
        }
        double[] x = Lagrange.sharedWeights(nodes[0], back[0] + fraction[0]);
        double[] y = Lagrange.sharedWeights(nodes[1], back[1] + fraction[1]);
        double[] z = Lagrange.sharedWeights(nodes[2], back[2] + fraction[2]);
        int n = 0;
        for (double alongZ : z) {
            for (double alongY : y) {
                for (double alongX : x) {
                    if (block[n] >= 0) {
                        into.add(block[n], alongX * alongY * alongZ);
                    }
                    n++;
                }
            }
        }
    }

    /**
     * Tries blocks of a size, nearest first, that may miss the place by {@code beyond} cells. If {@code onLines}, a
     * place on a lattice line is interpolated along that line.
     */
    private boolean search(int size, int beyond, boolean onLines) {
        int centred = (size - 1) / 2;
        int reach = Math.max(centred, size - 2 - centred) + beyond;
        for (int a = 0; a < 3; a++) {
            nodes[a] = a >= lattice.dimension() || (onLines && fraction[a] == 0) ? 1 : size;
            reaches[a] = nodes[a] == 1 ? 0 : reach;
        }
        for (int distance = 0; distance <= reaches[0] + reaches[1] + reaches[2]; distance++) {
            for (int dz = -reaches[2]; dz <= reaches[2]; dz++) {
                for (int dy = -reaches[1]; dy <= reaches[1]; dy++) {
                    int dx = distance - Math.abs(dy) - Math.abs(dz);
                    if (dx >= 0
                            && dx <= reaches[0]
                            && (fits(centred, dx, dy, dz, beyond) || (dx > 0 && fits(centred, -dx, dy, dz, beyond)))) {
                        return true;
                    }
                }
            }
        }
        return false;
    }

    private boolean touchesBarrier() {
        boolean touches = false;
        for (int corner = 0; corner < 1 << lattice.dimension(); corner++) {
            int point =
                    grid.layout().number(cell[0] + (corner & 1), cell[1] + (corner >> 1 & 1), cell[2] + (corner >> 2));
            touches |= point >= 0 && (grid.isBarrier(point) || grid.kind(point) == PointKind.TWO_FACED);
        }
        return touches;
    }

    private boolean fits(int centred, int dx, int dy, int dz, int beyond) {
        for (int a = 0; a < 3; a++) {
            back[a] = nodes[a] == 1 ? 0 : centred + (a == 0 ? dx : a == 1 ? dy : dz);
            if (nodes[a] > 1 && (back[a] < -beyond || back[a] > nodes[a] - 2 + beyond)) {
                return false;
            }
        }
        return gather(true) && !(metBarrier && spansBarrier());
    }

    private boolean gather(boolean strict) {
        Layout layout = grid.layout();
        long from = cell[0] - back[0];
        int n = 0;
        metBarrier = false;
        for (int z = 0; z < nodes[2]; z++) {
            for (int y = 0; y < nodes[1]; y++) {
                long j = cell[1] - back[1] + y;
                long k = cell[2] - back[2] + z;
                int span = layout.spanAt(from, j, k);
                int first = span < 0
                        ? -1
                        : layout.start(span)
                                + (int) (lattice.wrap(0, from)
                                        - layout.span(span).from());
                for (int x = 0; x < nodes[0]; x++) {
                    int point =
                            span >= 0 && first + x < layout.start(span + 1) ? first + x : layout.number(from + x, j, k);
                    if (strict && (point < 0 || !grid.kind(point).hasValue())) {
                        return false;
                    }
                    metBarrier |= strict && grid.isBarrier(point);
                    block[n++] = point;
                }
            }
        }
        return true;
    }

    /** Returns whether a line of the block passes through a barrier, rather than ending on one or running along it. */
    private boolean spansBarrier() {
        int count = nodes[0] * nodes[1] * nodes[2];
        for (int a = 0, stride = 1; a < 3; stride *= nodes[a++]) {
            for (int outer = 0; outer < count && nodes[a] > 2; outer += stride * nodes[a]) {
                for (int first = outer; first < outer + stride; first++) {
                    if (crosses(first, stride, nodes[a])) {
                        return true;
                    }
                }
            }
        }
        return false;
    }

    private boolean crosses(int first, int stride, int length) {
        boolean inner = false;
        boolean all = true;
        for (int n = 0; n < length; n++) {
            boolean barrier = grid.isBarrier(block[first + n * stride]);
            inner |= barrier && n > 0 && n < length - 1;
            all &= barrier && !grid.isStair(block[first + n * stride]);
        }
        return inner && !all;
    }
}

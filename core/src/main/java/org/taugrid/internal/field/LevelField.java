package org.taugrid.internal.field;

import java.util.List;
import org.taugrid.internal.index.Span;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.Piece;
import org.taugrid.internal.parallel.Workers;
import org.taugrid.internal.transfer.Interpolation;

/**
 * A field on one grid of a tree.
 *
 * @param exposed the unknowns that no finer grid covers
 */
public record LevelField(Grid grid, double[] values, List<Piece> exposed) {
    public LevelField with(double[] other) {
        return new LevelField(grid, other, exposed);
    }

    /** Returns the field interpolated to another grid over the same ground, with that grid's Dirichlet values. */
    public double[] on(Grid other, int order, Workers workers) {
        double[] result = Interpolation.carried(grid, values, other, order, workers);
        other.imposeBoundaryValues(result);
        return result;
    }

    /** Copies the values to the points that another grid shares with this one, if they have one lattice. */
    public void copyTo(Grid other, double[] into) {
        if (grid.lattice().hasCellsOf(other.lattice())) {
            for (Span span :
                    other.layout().region().intersection(grid.layout().region()).spans()) {
                int from = grid.layout().number(span.from(), span.j(), span.k());
                System.arraycopy(
                        values, from, into, other.layout().number(span.from(), span.j(), span.k()), span.length());
            }
        }
    }
}

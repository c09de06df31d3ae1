package org.taugrid.internal.field;

import java.util.List;
import org.taugrid.internal.grid.Grid;
import org.taugrid.internal.grid.Piece;

/**
 * A field on one grid of a tree.
 *
 * @param exposed the unknowns that no finer grid covers
 */
public record Sheet(Grid grid, double[] values, List<Piece> exposed) {
    public Sheet with(double[] other) {
        return new Sheet(grid, other, exposed);
    }
}

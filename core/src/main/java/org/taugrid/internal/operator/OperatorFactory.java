package org.taugrid.internal.operator;

import org.jspecify.annotations.Nullable;
import org.taugrid.internal.geometry.Geometry;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Region;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.problem.Problem;

/** Makes the grids and operators of one problem. */
public interface OperatorFactory {
    /** Returns the problem whose cuts and boundary types shape the grids, and whose fields they hold. */
    Problem outline();

    /** Returns a factory with the same discretization for another problem. */
    OperatorFactory on(Problem other);

    /** May be called from several threads at once. */
    default Grid grid(Lattice lattice, Region cells) {
        return Grid.of(lattice, cells, new Geometry(outline()));
    }

    default Grid grid(Lattice lattice) {
        return grid(lattice, lattice.allCells());
    }

    /** Returns the user's grid, once it is known to show all the boundary. */
    Grid checkedGrid(Lattice lattice);

    /** Returns whether a coarse grid shows the boundary as a fine one does. */
    boolean isFaithful(Grid coarse, Grid fine);

    /**
     * Returns an operator with no right-hand side loaded yet.
     *
     * @param start the first approximation, whose boundary values are then set; without one, a constant
     * @param measuresTau whether {@link LevelOperator#truncationErrors} will be wanted after a finer grid has changed f
     */
    LevelOperator create(Grid grid, double @Nullable [][] start, boolean measuresTau);

    /** Returns whether the operators {@linkplain LevelOperator#solveFromAfar need a start} that only smaller grids can give. */
    default boolean needsStart() {
        return false;
    }

    default boolean correctsDefect() {
        return false;
    }
}

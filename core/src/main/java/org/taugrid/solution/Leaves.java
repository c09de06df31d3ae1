package org.taugrid.solution;

/**
 * The cells of one grid that lie in the domain and that no finer grid covers, with their corners. It is a view that
 * copies little, so a large grid can be streamed to a file. Implemented by the engine alone.
 */
public interface Leaves {
    /** Returns 2 or 3. */
    int dimension();

    /** Returns the grid's depth in the tree; the coarsest grid has 0. */
    int level();

    /** Returns the number of corners. */
    long pointCount();

    /** Returns the number of cells. */
    long cellCount();

    /** Visits the corners in the order in which they are numbered. */
    void forEachPoint(PointVisitor visitor);

    /** Visits the cells. */
    void forEachCell(CellVisitor visitor);

    /** Receives corners. */
    @FunctionalInterface
    interface PointVisitor {
        /** Receives a corner and the fields there; the array is reused. */
        void visit(double x, double y, double z, double[] fields);
    }

    /** Receives cells. */
    @FunctionalInterface
    interface CellVisitor {
        /**
         * Receives the numbers of a cell's 4 or 8 corners; the array is reused. Bit {@code axis} of a position in the
         * array is set for the corners at the high end of that axis. A cell that a cut passes through comes in pieces,
         * some of whose corners may be one.
         */
        void visit(int[] corners);
    }
}

package org.taugrid.problem;

/**
 * A 5-, 7- or 9-point matrix on a rectangular grid of unknowns, numbered from 0 with x running fastest. All entries
 * start at zero.
 */
public final class GridMatrix {
    /** The most unknowns that a matrix may have. */
    public static final int MAX_UNKNOWNS = Integer.MAX_VALUE / 10;

    private final int nx;
    private final int ny;
    private final double[] entries;

    /** A zero matrix for nx × ny unknowns. */
    public GridMatrix(int nx, int ny) {
        if (nx < 1 || ny < 1 || (long) nx * ny > MAX_UNKNOWNS) {
            throw new InputException("grid", nx + "x" + ny + " must hold 1 to " + MAX_UNKNOWNS + " unknowns");
        }
        this.nx = nx;
        this.ny = ny;
        entries = new double[9 * nx * ny];
    }

    /** Returns the number of unknowns along x. */
    public int nx() {
        return nx;
    }

    /** Returns the number of unknowns along y. */
    public int ny() {
        return ny;
    }

    /** Returns whether two unknowns are the same or neighbours on the grid, diagonals included. */
    public boolean fits(int row, int column) {
        return Math.min(row, column) >= 0
                && Math.max(row, column) < nx * ny
                && Math.abs(column % nx - row % nx) <= 1
                && Math.abs(column / nx - row / nx) <= 1;
    }

    /** Adds a finite value to an entry, which must {@linkplain #fits fit} the grid. */
    public GridMatrix add(int row, int column, double value) {
        if (!fits(row, column) || !Double.isFinite(value)) {
            throw new InputException(
                    "matrix entry (" + row + ", " + column + ")",
                    Double.isFinite(value) ? "not neighbours on a " + nx + "x" + ny + " grid" : "not finite");
        }
        entries[slot(row, column % nx - row % nx, column / nx - row / nx)] += value;
        return this;
    }

    /** Returns the entry in a row for the neighbour at (dx, dy), each of them −1, 0 or 1. */
    public double weight(int row, int dx, int dy) {
        return entries[slot(row, dx, dy)];
    }

    private static int slot(int row, int dx, int dy) {
        return 9 * row + 3 * dy + dx + 4;
    }
}

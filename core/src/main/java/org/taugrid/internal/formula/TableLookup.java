package org.taugrid.internal.formula;

import org.taugrid.problem.Expression;

/**
 * A table laid over a box, with its first row and first layer at the top. Each entry fills a cell, or else is the value at a
 * corner of cells within which it is multilinear. Beyond the box it has the value of the nearest edge.
 */
public final class TableLookup implements Lookup, Expression {
    /** A linear table's bounds are sharp on a box of at most so many cells each way, so that they close in as it shrinks. */
    private static final int FEW_CELLS = 3;

    private final Tabulation entries;
    private final double[] box;
    private final boolean linear;
    private final String origin;

    /** Takes the low and the high end of each of the table's axes in turn. */
    public TableLookup(Tabulation entries, double[] box, boolean linear, String origin) {
        this.entries = entries;
        this.box = box.clone();
        this.linear = linear;
        this.origin = origin;
    }

    @Override
    public double at(double x, double y, double z) {
        return linear
                ? interpolated(place(0, x), place(1, y), place(2, z))
                : entries.at(cell(0, x), cell(1, y), cell(2, z));
    }

    @Override
    public boolean bound(double[] low, double[] high, double[] bounds) {
        if (linear) {
            double[] from = {place(0, low[0]), place(1, high[1]), place(2, high[2])};
            double[] to = {place(0, high[0]), place(1, low[1]), place(2, low[2])};
            boundLinear(from, to, bounds);
            return false;
        }
        entries.extremes(
                cell(0, low[0]),
                cell(0, high[0]),
                cell(1, high[1]),
                cell(1, low[1]),
                cell(2, high[2]),
                cell(2, low[2]),
                bounds);
        return bounds[0] != bounds[1];
    }

    /** A multilinear function has its extremes at corners: here those of the cells, clipped to the box. */
    private void boundLinear(double[] from, double[] to, double[] bounds) {
        int[] first = new int[3];
        int[] last = new int[3];
        boolean few = true;
        for (int axis = 0; axis < 3; axis++) {
            first[axis] = (int) from[axis];
            last[axis] = (int) Math.ceil(to[axis]);
            few &= last[axis] - first[axis] <= FEW_CELLS;
        }
        if (!few) {
            entries.extremes(first[0], last[0], first[1], last[1], first[2], last[2], bounds);
            return;
        }
        bounds[0] = Double.POSITIVE_INFINITY;
        bounds[1] = Double.NEGATIVE_INFINITY;
        for (int k = first[2]; k <= last[2]; k++) {
            for (int j = first[1]; j <= last[1]; j++) {
                for (int i = first[0]; i <= last[0]; i++) {
                    double value =
                            interpolated(clamp(i, from[0], to[0]), clamp(j, from[1], to[1]), clamp(k, from[2], to[2]));
                    bounds[0] = Math.min(bounds[0], value);
                    bounds[1] = Math.max(bounds[1], value);
                }
            }
        }
    }

    /** Returns how far along an axis of the box a coordinate lies, from 0 to 1. */
    private double share(int axis, double coordinate) {
        return axis < entries.dimension()
                ? clamp((coordinate - box[2 * axis]) / (box[2 * axis + 1] - box[2 * axis]), 0, 1)
                : 0;
    }

    /** A line between two cells belongs to the one with the greater coordinate. */
    private int cell(int axis, double coordinate) {
        int last = entries.count(axis) - 1;
        int cell = Math.min(last, (int) (share(axis, coordinate) * (last + 1)));
        return axis == 0 ? cell : last - cell;
    }

    /** Returns the fractional column, row or layer of a linear table. */
    private double place(int axis, double coordinate) {
        double share = share(axis, coordinate);
        return (axis == 0 ? share : 1 - share) * (entries.count(axis) - 1);
    }

    private double interpolated(double column, double row, double layer) {
        int k = (int) layer;
        double near = inLayer(column, row, k);
        return layer > k ? between(near, inLayer(column, row, k + 1), layer - k) : near;
    }

    private double inLayer(double column, double row, int k) {
        int j = (int) row;
        double near = inRow(column, j, k);
        return row > j ? between(near, inRow(column, j + 1, k), row - j) : near;
    }

    private double inRow(double column, int j, int k) {
        int i = (int) column;
        double near = entries.at(i, j, k);
        return column > i ? between(near, entries.at(i + 1, j, k), column - i) : near;
    }

    private static double between(double from, double to, double share) {
        return from + share * (to - from);
    }

    private static double clamp(double value, double low, double high) {
        return Math.max(low, Math.min(high, value));
    }

    @Override
    public boolean isPiecewiseConstant() {
        return !linear;
    }

    @Override
    public int dimension() {
        return entries.dimension();
    }

    @Override
    public Evaluator evaluator() {
        return (x, y, z, fields) -> at(x, y, z);
    }

    @Override
    public boolean variesInSpace() {
        return true;
    }

    @Override
    public boolean dependsOnSolution() {
        return false;
    }

    @Override
    public String origin() {
        return origin;
    }
}

package org.taugrid.cli.internal.report;

import java.util.BitSet;
import org.taugrid.solution.Leaves;

/**
 * What one grid adds to a flat picture.
 *
 * @param columns the two coordinates in the picture, then the quantities, with a row for each corner
 * @param blocks as {@link Blocks} gives them, with rows for corners
 */
record Drawing(int level, double[][] columns, int[] blocks) {
    /** Draws a grid in the plane. */
    static Drawing of(Leaves grid, int stride, Samples samples) {
        Blocks joiner = new Blocks(stride);
        grid.forEachCell(joiner);
        int[] blocks = joiner.finish();
        BitSet corners = renumber(blocks);
        return new Drawing(grid.level(), without(2, samples.take(grid, corners)), blocks);
    }

    /** Returns the typical width of a cell the short way across; the mean is by area, so slivers count for little. */
    double thickness() {
        double total = 0;
        double weighted = 0;
        double[] x = columns[0];
        double[] y = columns[1];
        for (int at = 0; at < blocks.length; at += Blocks.SIZE) {
            int a = blocks[at];
            int b = blocks[at + 1];
            int c = blocks[at + 2];
            int d = blocks[at + 3];
            double area = Math.abs((x[d] - x[a]) * (y[c] - y[b]) - (y[d] - y[a]) * (x[c] - x[b])) / 2;
            if (area > 0) {
                double along = Math.max(distance(a, b), distance(c, d)) / blocks[at + 4];
                double across = Math.max(distance(a, c), distance(b, d)) / blocks[at + 5];
                total += area;
                weighted += area * (area / blocks[at + 4] / blocks[at + 5] / Math.max(along, across));
            }
        }
        return weighted / total;
    }

    private double distance(int one, int other) {
        double x = columns[0][one] - columns[0][other];
        double y = columns[1][one] - columns[1][other];
        return Math.sqrt(x * x + y * y);
    }

    /** Numbers the blocks' corners from 0 in their old order, and returns the old numbers. */
    static BitSet renumber(int[] blocks) {
        BitSet corners = new BitSet();
        for (int at = 0; at < blocks.length; at += Blocks.SIZE) {
            for (int n = 0; n < 4; n++) {
                corners.set(blocks[at + n]);
            }
        }
        Samples.Rows rows = new Samples.Rows(corners);
        for (int at = 0; at < blocks.length; at += Blocks.SIZE) {
            for (int n = 0; n < 4; n++) {
                blocks[at + n] = rows.of(blocks[at + n]);
            }
        }
        return corners;
    }

    /** Drops the coordinate that points out of the picture. */
    static double[][] without(int axis, double[][] columns) {
        double[][] rest = new double[columns.length - 1][];
        for (int n = 0; n < rest.length; n++) {
            rest[n] = columns[n < axis ? n : n + 1];
        }
        return rest;
    }
}

package org.taugrid.internal.operator.block;

/**
 * Relaxes all m fields of an open line whose driver reaches one point along it, by block elimination:
 *
 * <pre>
 *   [Cₙ | yₙ] = (Dₙ − Lₙ Cₙ₋₁)⁻¹ [Uₙ | rₙ − Lₙ yₙ₋₁],    xₙ = yₙ − Cₙ xₙ₊₁.
 * </pre>
 *
 * Rows are exchanged only within a point, so it declines a line on which a pivot is lost. For one thread.
 */
final class BlockTridiagonal {
    /** A row's weights are scaled to about 1, so a pivot under this has lost half of a double's digits. */
    private static final double LOST = 1e-8;

    private static final int TOO_FAR = -1;

    private final BlockEquations equations;
    private final int m;

    /** By axis and key, a weight's column in [D | U | r | L | others]. */
    private final int[][] columns;

    /** The current point's equations, in those columns. */
    private final double[][] block;

    /** [C | y] of the points so far, row after row. */
    private double[] eliminated = {};

    BlockTridiagonal(BlockEquations equations) {
        this.equations = equations;
        m = equations.count;
        int reach = equations.mesh.stated.reach;
        int width = 2 * reach + 1;
        block = new double[m][3 * m + 2];
        columns = new int[2][width * width * m];
        for (int key = 0; key < columns[0].length; key++) {
            int[] offset = {key / m % width - reach, key / m / width - reach};
            for (int axis = 0; axis < 2; axis++) {
                int along = offset[axis];
                columns[axis][key] = offset[1 - axis] != 0
                        ? 3 * m + 1
                        : Math.abs(along) > 1 ? TOO_FAR : key % m + (along < 0 ? 2 * m + 1 : along * m);
            }
        }
    }

    /** Improves a line's part of the changes that are to remove the residuals, or returns false and leaves them. */
    boolean relax(int[] points, int axis, double[] changes) {
        int size = m * (m + 1);
        eliminated = eliminated.length < points.length * size ? new double[points.length * size] : eliminated;
        for (int n = 0; n < points.length; n++) {
            for (int field = 0; field < m; field++) {
                if (!gather(points[n], field, columns[axis], changes)) {
                    return false;
                }
                if (n > 0) {
                    subtractBefore(block[field], (n - 1) * size);
                }
            }
            if (!invert(n * size)) {
                return false;
            }
        }
        double[] x = eliminated;
        for (int n = points.length - 1; n >= 0; n--) {
            for (int field = 0, row = n * size; field < m; field++, row += m + 1) {
                double value = x[row + m];
                for (int k = 0, next = (n + 1) * size + m; k < m && n + 1 < points.length; k++, next += m + 1) {
                    value -= x[row + k] * x[next];
                }
                x[row + m] = value;
                changes[points[n] * m + field] += value;
            }
        }
        return true;
    }

    private boolean gather(int point, int field, int[] columnOf, double[] changes) {
        double[] own = block[field];
        for (int k = 0; k < own.length; k++) {
            own[k] = 0;
        }
        DriverRows rows = equations.driverAt(point);
        int row = equations.driverRow(point, field);
        int[] steps = equations.mesh.columnSteps[point];
        int[] keys = rows.keys[row];
        float[] weights = rows.weights;
        double left = equations.residual(field, point) / rows.scale(row);
        int entry = rows.starts[row];
        for (int key : keys) {
            if (columnOf[key] == TOO_FAR) {
                return false;
            }
            own[columnOf[key]] = weights[entry];
            left -= weights[entry++] * changes[point * m + steps[key]];
        }
        own[2 * m] = left;
        return true;
    }

    private void subtractBefore(double[] own, int before) {
        for (int k = 0, row = before; k < m; k++, row += m + 1) {
            double factor = own[2 * m + 1 + k];
            if (factor != 0) {
                for (int column = 0; column < m; column++) {
                    own[column] -= factor * eliminated[row + column];
                }
                own[2 * m] -= factor * eliminated[row + m];
            }
        }
    }

    /** Gauss–Jordan elimination with partial pivoting. */
    private boolean invert(int at) {
        for (int k = 0; k < m; k++) {
            int pivot = k;
            for (int row = k + 1; row < m; row++) {
                pivot = Math.abs(block[row][k]) > Math.abs(block[pivot][k]) ? row : pivot;
            }
            double[] top = block[pivot];
            block[pivot] = block[k];
            block[k] = top;
            if (!(Math.abs(top[k]) > LOST)) {
                return false;
            }
            double inverse = 1 / top[k];
            for (int row = 0; row < m; row++) {
                double[] own = block[row];
                double factor = own[k] * inverse;
                if (row != k && factor != 0) {
                    for (int column = k + 1; column <= 2 * m; column++) {
                        own[column] -= factor * top[column];
                    }
                }
            }
            top[k] = inverse;
        }
        for (int k = 0; k < m; k++) {
            for (int column = 0; column <= m; column++) {
                eliminated[at + k * (m + 1) + column] = block[k][k] * block[k][m + column];
            }
        }
        return true;
    }
}

package org.taugrid.cases;

import java.nio.file.Path;
import java.util.List;
import org.taugrid.internal.formula.Formula;
import org.taugrid.internal.formula.TableLookup;
import org.taugrid.internal.formula.Tabulation;
import org.taugrid.problem.Domain;
import org.taugrid.problem.Expression;
import org.taugrid.problem.InputException;

/**
 * Numbers in rows and columns, and perhaps layers, as a function of position. Columns run along x; the first row and the
 * first layer are at the top, where y and z are greatest. The engine finds every jump between entries. Immutable.
 *
 * <pre>{@code
 * Problem.on(domain).diffusion(DataTable.read(Path.of("rock.csv")).constantOver(domain))
 * }</pre>
 */
public final class DataTable {
    private static final String ARRAY = "the array";

    private final Tabulation entries;
    private final String origin;
    private final List<String> warnings;

    private DataTable(Tabulation entries, String origin, List<String> warnings) {
        this.entries = entries;
        this.origin = origin;
        this.warnings = warnings;
    }

    /** Copies {@code rows[row][column]}. In 3D it is the same at every z. */
    public static DataTable of(double[][] rows) {
        return of(new double[][][] {rows}, 2);
    }

    /** Copies {@code layers[layer][row][column]}. */
    public static DataTable of(double[][][] layers) {
        return of(layers, 3);
    }

    private static DataTable of(double[][][] layers, int dimension) {
        int rows = layers.length == 0 ? 0 : layers[0].length;
        int columns = rows == 0 ? 0 : layers[0][0].length;
        double[] values = new double[TableLimits.entries(ARRAY, layers.length, rows, columns)];
        int filled = 0;
        for (double[][] layer : layers) {
            for (double[] row : layer) {
                if (row.length != columns) {
                    throw new InputException(ARRAY, "has rows of " + columns + " and of " + row.length + " entries");
                }
            }
            if (layer.length != rows) {
                throw new InputException(ARRAY, "has layers of " + rows + " and of " + layer.length + " rows");
            }
            for (double[] row : layer) {
                System.arraycopy(row, 0, values, filled, columns);
                filled += columns;
            }
        }
        int[] shape = dimension == 2 ? new int[] {rows, columns} : new int[] {layers.length, rows, columns};
        return new DataTable(TableLimits.finite(ARRAY, values, shape), ARRAY, List.of());
    }

    /**
     * Reads a CSV table, a NumPy {@code .npy} array, or a PNG picture's grey levels from 0 to 1.
     *
     * @throws InputException if it is malformed, or has over 2²⁴ entries or 256 MiB
     */
    public static DataTable read(Path file) {
        TableFile read = TableFile.read(file, file.toString());
        return new DataTable(
                read.entries(),
                file.toString(),
                read.doubts().stream().map(doubt -> file + ": " + doubt).toList());
    }

    /** Returns what may have been misread in its file. */
    public List<String> warnings() {
        return warnings;
    }

    /** Returns the function that fills a box with one constant cell for each entry. Beyond the box it is as on the edge. */
    public Expression constantOver(Domain box) {
        return over(box, false);
    }

    /** Returns the function that is linear between the entries, of which the outermost lie on the edges of a box. */
    public Expression linearOver(Domain box) {
        return over(box, true);
    }

    private Expression over(Domain box, boolean linear) {
        if (!box.map().isEmpty()) {
            throw new InputException(origin, "needs a box in x and y, not a body-fitted domain");
        }
        if (entries.dimension() > box.dimension()) {
            throw new InputException(origin, "is a 3D array, but the box is 2D");
        }
        double[] ends = new double[2 * entries.dimension()];
        for (int axis = 0; axis < entries.dimension(); axis++) {
            ends[2 * axis] = box.min(axis);
            ends[2 * axis + 1] = box.max(axis);
        }
        return Formula.of(new TableLookup(entries, ends, linear, origin), origin);
    }
}

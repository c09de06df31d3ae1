package org.taugrid.cases;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import org.taugrid.problem.GridMatrix;
import org.taugrid.problem.InputException;

/**
 * Reads and writes the Matrix Market format: coordinate or array, real or integer, general or with a symmetry, plain or
 * compressed with gzip or bzip2. Entries given more than once are added. Wrong input is an {@link InputException} that names the
 * line.
 */
public final class MatrixMarket {
    private static final int BYTES_PER_UNKNOWN = 9 * Double.BYTES;

    private MatrixMarket() {}

    /** Reads a 5-, 7- or 9-point matrix on a grid of nx × ny unknowns, numbered with x running fastest. */
    public static GridMatrix readMatrix(Path file, int nx, int ny) {
        try (InputStream in = Encodings.open(file);
                Tokens tokens = new Tokens(file, in)) {
            Entries entries = new Entries(tokens);
            long unknowns = (long) nx * ny;
            if (entries.rows != unknowns || entries.columns != unknowns) {
                throw tokens.fault("the matrix is " + entries.rows + " x " + entries.columns + ", but a " + nx + "x"
                        + ny + " grid has " + unknowns + " unknowns");
            }
            if (unknowns > Runtime.getRuntime().maxMemory() / BYTES_PER_UNKNOWN) {
                throw tokens.fault("the matrix needs " + (unknowns / 1024 * BYTES_PER_UNKNOWN >> 10)
                        + " MiB of memory, and there are "
                        + (Runtime.getRuntime().maxMemory() >> 20));
            }
            return fill(new GridMatrix(nx, ny), entries, tokens);
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    /** Reads a column or a row of a given size. */
    public static double[] readVector(Path file, int size) {
        try (InputStream in = Encodings.open(file);
                Tokens tokens = new Tokens(file, in)) {
            Entries entries = new Entries(tokens);
            if (Math.min(entries.rows, entries.columns) != 1 || Math.max(entries.rows, entries.columns) != size) {
                throw tokens.fault(
                        "holds " + entries.rows + " x " + entries.columns + " values, but " + size + " x 1 are needed");
            }
            double[] vector = new double[size];
            while (entries.next()) {
                int index = (int) (entries.row + entries.column);
                vector[index] += entries.value;
                requireFinite(vector[index], tokens);
            }
            return vector;
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    /**
     * Writes a column, with digits enough to read back the same numbers.
     *
     * @throws UncheckedIOException if the file cannot be written
     */
    public static void writeVector(Path file, double[] vector) {
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write("%%MatrixMarket matrix array real general\n" + vector.length + " 1\n");
            for (double value : vector) {
                out.write(Double.toString(value));
                out.write('\n');
            }
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write " + file, e);
        }
    }

    private static GridMatrix fill(GridMatrix matrix, Entries entries, Tokens tokens) throws IOException {
        int nx = matrix.nx();
        BitSet stored = new BitSet();
        while (entries.next()) {
            if (entries.value == 0) {
                continue;
            }
            int row = (int) entries.row;
            int column = (int) entries.column;
            if (!matrix.fits(row, column)) {
                throw tokens.fault(misfit(row, column, nx, matrix.ny()));
            }
            int dx = column % nx - row % nx;
            int dy = column / nx - row / nx;
            matrix.add(row, column, entries.value);
            requireFinite(matrix.weight(row, dx, dy), tokens);
            if (entries.mirror != 0 && row != column) {
                // Either triangle will do, but with both it is unclear whether the two are to be added.
                int offset = 3 * dy + dx;
                stored.set(9 * row + 4 + offset);
                if (stored.get(9 * column + 4 - offset)) {
                    throw tokens.fault("entry " + pair(row, column) + " and its mirror image are both stored; with a"
                            + " symmetry store one triangle, or else write 'general' in the header");
                }
                matrix.add(column, row, entries.mirror * entries.value);
            }
        }
        return matrix;
    }

    private static String misfit(int row, int column, int nx, int ny) {
        boolean fitsTurned = Math.abs(column % ny - row % ny) <= 1 && Math.abs(column / ny - row / ny) <= 1;
        return "entry " + pair(row, column) + " joins the points " + pair(row % nx, row / nx) + " and "
                + pair(column % nx, column / nx) + ", which are not neighbours on a " + nx + "x" + ny
                + " grid with x running fastest" + (fitsTurned ? "; they are on a " + ny + "x" + nx + " grid" : "");
    }

    /** Counts from 1, as the file does. */
    private static String pair(int first, int second) {
        return "(" + (first + 1) + ", " + (second + 1) + ")";
    }

    private static void requireFinite(double sum, Tokens tokens) {
        if (!Double.isFinite(sum)) {
            throw tokens.fault("the values given for this entry add up to infinity");
        }
    }

    private static InputException unreadable(Path file, IOException e) {
        return e instanceof EOFException
                ? new InputException(file.toString(), "the compressed file is cut short")
                : Encodings.unreadable(file, e);
    }
}

package org.taugrid.cases;

import java.io.IOException;
import java.util.List;
import org.taugrid.internal.text.Keys;
import org.taugrid.internal.text.Typography;

/** The header of a Matrix Market file, and then its stored entries one at a time. */
final class Entries {
    /** What the entry across the diagonal is, as a multiple of the stored one; 0 if each is stored. */
    final int mirror;

    final long rows;
    final long columns;

    /** The current entry, counted from 0. */
    long row = -1;

    long column;
    double value;

    private final Tokens tokens;
    private final boolean dense;
    private final boolean vector;
    private final double announced;
    private long read;

    Entries(Tokens tokens) throws IOException {
        this.tokens = tokens;
        String banner = tokens.nextLine(false) ? Keys.lower(tokens.word()) : "";
        if (!banner.equals("%%matrixmarket") && !banner.equals("%matrixmarket")) {
            throw tokens.fault("not a Matrix Market file, which starts like"
                    + " '%%MatrixMarket matrix coordinate real general' or '%%MatrixMarket matrix array real general'");
        }
        vector = oneOf("matrix", "vector").equals("vector");
        dense = oneOf("coordinate", "array").equals("array");
        oneOf("real", "integer", "double", "unsigned-integer");
        String symmetry = tokens.hasWord() ? oneOf("general", "symmetric", "skew-symmetric", "hermitian") : "general";
        mirror = symmetry.equals("general") ? 0 : symmetry.equals("skew-symmetric") ? -1 : 1;
        tokens.endLine();

        if (!tokens.nextLine(true)) {
            throw tokens.fault("the file ends before the line of sizes");
        }
        rows = tokens.count("the number of rows");
        columns = vector ? 1 : tokens.count("the number of columns");
        if (dense) {
            announced = mirror == 0 ? (double) rows * (double) columns : (double) rows * (double) (rows + mirror) / 2;
        } else {
            announced = (double) tokens.count("the number of entries");
        }
        tokens.endLine();
        if (mirror != 0 && rows != columns) {
            throw tokens.fault("a " + symmetry + " matrix must be square, not " + rows + " x " + columns);
        }
    }

    /** Moves to the next entry, and returns false after the last. */
    boolean next() throws IOException {
        boolean more = tokens.nextLine(true);
        if (more != (double) read < announced) {
            String size = Typography.number(announced);
            throw tokens.fault(
                    more
                            ? "more entries than the " + size + " that the line of sizes announces"
                            : "the file ends after " + read + " of its " + size + " entries");
        }
        if (!more) {
            return false;
        }
        if (dense) {
            stepDownColumn();
        } else {
            row = index("the row", rows);
            column = vector ? 0 : index("the column", columns);
        }
        value = tokens.number("the value");
        tokens.endLine();
        if (mirror < 0 && row == column && value != 0) {
            throw tokens.fault("a skew-symmetric matrix has zeros on its diagonal");
        }
        read++;
        return true;
    }

    /** An array is stored by columns; with a symmetry, each starts on the diagonal or just under it. */
    private void stepDownColumn() {
        if (read == 0 || ++row == rows) {
            column += read == 0 ? 0 : 1;
            row = mirror == 0 ? 0 : mirror > 0 ? column : column + 1;
        }
    }

    private long index(String meaning, long size) throws IOException {
        long index = tokens.count(meaning);
        if (index < 1 || index > size) {
            throw tokens.fault(meaning + " is " + index + ", but counts from 1 to " + size);
        }
        return index - 1;
    }

    private String oneOf(String... words) throws IOException {
        String word = Keys.lower(tokens.word());
        if (!List.of(words).contains(word)) {
            throw tokens.fault("the header has " + (word.isEmpty() ? "nothing" : Typography.quote(word))
                    + " where one of " + String.join(", ", words) + " is needed");
        }
        return word;
    }
}

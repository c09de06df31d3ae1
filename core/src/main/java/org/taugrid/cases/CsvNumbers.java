package org.taugrid.cases;

import java.util.Arrays;
import java.util.BitSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.text.Typography;
import org.taugrid.problem.InputException;

/**
 * Collects the numbers of a CSV table, in whichever locale it was saved. A file has one decimal mark. An entry such as 1,234
 * takes its meaning from the others, or else from the separator, and is refused if neither tells.
 */
final class CsvNumbers {
    private static final String MARKS = ".,";
    private static final int NONE = -1;
    private static final int LONGEST_ENTRY = 400;
    private static final Pattern PLAIN = Pattern.compile("[+-]?(\\d+[.,]?\\d*|[.,]\\d+)([eEdD][+-]?\\d+)?");
    private static final Pattern AMBIGUOUS = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");
    private static final Pattern GROUPED =
            Pattern.compile("[+-]?[1-9]\\d{0,2}([., '’])\\d{3}(?:\\1\\d{3})*(?:(?!\\1)[.,]\\d+)?");

    private final String place;
    private final char separator;
    private double[] values = new double[64];
    private int count;

    /** For the point and the comma: the first entry in which it is surely the decimal mark, and the first that is ambiguous. */
    private final @Nullable Cell[] sure = new Cell[2];

    private final @Nullable Cell[] unsure = new Cell[2];

    /** The ambiguous entries, which are held as decimals until the end. */
    private final BitSet[] undecided = {new BitSet(), new BitSet()};

    private final boolean[] groups = new boolean[2];

    private record Cell(String text, int line, int column) {}

    CsvNumbers(String place, char separator) {
        this.place = place;
        this.separator = separator;
    }

    void add(String text, int line, int column) {
        Cell cell = new Cell(text, line, column);
        if (count == TableLimits.MAX_ENTRIES) {
            throw new InputException(place + ":" + line, TableLimits.ENTRIES);
        }
        if (text.isEmpty()) {
            throw new InputException(place + ":" + line, "column " + column + " is empty; every entry needs a number");
        }
        double value = text.length() > LONGEST_ENTRY ? Double.NaN : parse(cell);
        if (!Double.isFinite(value)) {
            throw refusal(
                    cell,
                    "is not a finite number"
                            + (count == 0 ? "; a table holds numbers alone, with no title or header" : ""));
        }
        if (count == values.length) {
            values = Arrays.copyOf(values, 2 * count);
        }
        values[count++] = value;
    }

    /** Returns NaN for what is no number. */
    private double parse(Cell cell) {
        String text = cell.text;
        if (AMBIGUOUS.matcher(text).matches()) {
            int mark = markIn(text);
            unsure[mark] = unsure[mark] == null ? cell : unsure[mark];
            undecided[mark].set(count);
            return Double.parseDouble(text.replace(',', '.'));
        }
        if (!PLAIN.matcher(text).matches()) {
            Matcher grouped = GROUPED.matcher(text);
            if (!grouped.matches()) {
                return Double.NaN;
            }
            int grouping = MARKS.indexOf(grouped.group(1));
            if (grouping != NONE) {
                groups[grouping] = true;
                settle(1 - grouping, cell);
            }
            text = text.replace(grouped.group(1), "");
        }
        if (markIn(text) != NONE) {
            settle(markIn(text), cell);
        }
        return Double.parseDouble(text.replace(',', '.').replace('d', 'e').replace('D', 'e'));
    }

    private static int markIn(String text) {
        return text.indexOf('.') >= 0 ? 0 : text.indexOf(',') >= 0 ? 1 : NONE;
    }

    private void settle(int mark, Cell cell) {
        Cell other = sure[1 - mark];
        if (other != null) {
            throw refusal(
                    cell,
                    "has another decimal mark than " + Typography.quote(other.text) + " on line " + other.line
                            + "; use points or commas throughout");
        }
        sure[mark] = sure[mark] == null ? cell : sure[mark];
    }

    double[] finish() {
        for (int mark = 0; mark < 2; mark++) {
            Cell first = unsure[mark];
            if (first == null || sure[mark] != null) {
                continue;
            }
            boolean usual = (separator == ';') == (MARKS.charAt(mark) == ',');
            if (groups[mark]) {
                undecided[mark].stream().forEach(n -> values[n] = Math.rint(1000 * values[n]));
            } else if (!usual || sure[1 - mark] != null) {
                throw refusal(
                        first,
                        "may be a decimal or have a thousands separator; save the table without such separators,"
                                + " or with a fourth decimal place");
            }
        }
        return Arrays.copyOf(values, count);
    }

    private InputException refusal(Cell cell, String cause) {
        return new InputException(
                place + ":" + cell.line, Typography.quote(cell.text) + " in column " + cell.column + " " + cause);
    }
}

package org.taugrid.cases;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.taugrid.internal.formula.Tabulation;
import org.taugrid.internal.text.Typography;
import org.taugrid.problem.InputException;

/** Reads a rectangle of numbers as spreadsheets and programs save it. Empty rows and columns around it are passed over. */
final class CsvTable {
    /** In the order of preference, since a comma may be a decimal mark; without any of them, spaces separate. */
    private static final String SEPARATORS = ";\t|,";

    private static final int LONGEST_ROW = 1 << 20;
    private static final Pattern DECLARED = Pattern.compile("(?i)\"?sep=(.)\"?\\W*");
    private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");
    private static final Pattern SPLIT_NUMBER = Pattern.compile("-?\\d+(,\\d+)?");
    private static final Pattern SPACES = Pattern.compile(" +");

    private final String place;
    private final char separator;
    private final CSVFormat format;
    private final CsvNumbers numbers;
    private int rows;
    private int columns;
    private int firstLine;
    private int margin;
    private int emptyLine;

    private CsvTable(String place, char separator) {
        this.place = place;
        this.separator = separator;
        format = CSVFormat.RFC4180
                .builder()
                .setDelimiter(separator)
                .setIgnoreSurroundingSpaces(true)
                .get();
        numbers = new CsvNumbers(place, separator);
    }

    /** Returns the entries, and adds what may have been misread to the doubts. */
    static Tabulation read(byte[] bytes, String place, List<String> doubts) {
        String text = decode(bytes, place);
        Matcher declared = DECLARED.matcher(text.lines().findFirst().orElse(""));
        boolean isDeclared = declared.matches() && (SEPARATORS + " ").contains(declared.group(1));
        CsvTable table = new CsvTable(place, isDeclared ? declared.group(1).charAt(0) : separator(text));
        Iterator<String> lines = text.lines().iterator();
        for (int number = 1; lines.hasNext(); number++) {
            String line = lines.next();
            if (!isComment(line) && !(isDeclared && number == 1)) {
                table.add(line, number);
            }
        }
        TableLimits.entries(place, table.rows, table.columns);
        double[] values = table.numbers.finish();
        if (!isDeclared && table.columns == 2 && mayBeOneColumn(text)) {
            doubts.add("was read as two columns; if it is one column with decimal commas, make 'sep=;' its first line,"
                    + " and otherwise 'sep=,'");
        }
        if (table.rows > 1
                && table.columns > 2
                && IntStream.range(0, table.columns).allMatch(n -> values[n] == n)
                && !isDeclared) {
            doubts.add(
                    "its first row, 0, 1, 2 ..., was read as data; remove it if it is a header, and otherwise make 'sep="
                            + table.separator + "' the first line");
        }
        return new Tabulation(values, table.rows, table.columns);
    }

    private static String decode(byte[] bytes, String place) {
        Charset charset = Encodings.detect(bytes);
        String text = new String(bytes, charset);
        if (charset.equals(StandardCharsets.UTF_8) && text.indexOf('\uFFFD') >= 0) {
            text = new String(bytes, Charset.forName("windows-1252"));
        }
        // DOS ends a file with Ctrl-Z, and some programs pad it with zeros.
        int end = text.length();
        while (end > 0 && (text.charAt(end - 1) == 0x1A || text.charAt(end - 1) == 0)) {
            end--;
        }
        // Python's csv module doubles the CR on Windows.
        text = text.substring(text.startsWith("\uFEFF") ? 1 : 0, end).replace("\r\r\n", "\n");
        if (text.indexOf(0) >= 0) {
            throw new InputException(place, "not a CSV table, a .npy array or a PNG picture");
        }
        return text;
    }

    /** As NumPy writes them. The space tells one from a spreadsheet's {@code #N/A}. */
    private static boolean isComment(String line) {
        return line.startsWith("# ") || line.equals("#");
    }

    /** Takes the separator from the first line of data; every other must then have as many entries. */
    private static char separator(String text) {
        String first = text.lines()
                .filter(line -> !isComment(line) && line.chars().anyMatch(Character::isLetterOrDigit))
                .findFirst()
                .orElse("");
        String bare = QUOTED.matcher(first).replaceAll("0").strip();
        // A tab beside a comma only pads it.
        bare = bare.replace(",\t", ",").replace("\t,", ",");
        for (int n = 0; n < SEPARATORS.length(); n++) {
            if (bare.indexOf(SEPARATORS.charAt(n)) >= 0) {
                return SEPARATORS.charAt(n);
            }
        }
        return bare.indexOf(' ') >= 0 ? ' ' : ',';
    }

    private static boolean mayBeOneColumn(String text) {
        return text.lines()
                .filter(line -> !isComment(line) && !line.isBlank())
                .allMatch(line -> SPLIT_NUMBER.matcher(line.strip()).matches());
    }

    private void add(String line, int number) {
        List<String> cells = cells(line, number);
        int end = cells.size();
        while (end > 0 && cells.get(end - 1).isEmpty()) {
            end--;
        }
        if (end == 0) {
            // A spreadsheet saves a row of empty cells with its separators; a line without any is only spacing.
            boolean isRow = columns == 1 || cells.size() > 1;
            emptyLine = isRow && rows > 0 && emptyLine == 0 ? number : emptyLine;
            return;
        }
        if (emptyLine > 0) {
            throw new InputException(place + ":" + emptyLine, "an empty row within the table; fill it or remove it");
        }
        int start = 0;
        while (cells.get(start).isEmpty() && (rows == 0 || start < margin)) {
            start++;
        }
        if (rows == 0) {
            firstLine = number;
            margin = start;
            columns = end - start;
        }
        for (int column = start; column < end; column++) {
            numbers.add(cells.get(column), number, column + 1);
        }
        if (start != margin || end - start != columns) {
            throw new InputException(
                    place + ":" + number,
                    "has entries in " + span(start, end) + ", but line " + firstLine + " in "
                            + span(margin, margin + columns) + "; every row must be as long");
        }
        rows++;
    }

    private static String span(int start, int end) {
        return end == start + 1 ? "column " + end : "columns " + (start + 1) + " to " + end;
    }

    private List<String> cells(String line, int number) {
        String row = separator == ' ' ? SPACES.matcher(line.strip()).replaceAll(" ") : line;
        if (row.chars().filter(c -> c == separator).count() >= LONGEST_ROW) {
            throw new InputException(place + ":" + number, "a row may have at most 1,048,576 entries");
        }
        List<String> cells = new ArrayList<>();
        try (CSVParser parser = CSVParser.parse(row, format)) {
            for (CSVRecord record : parser) {
                record.forEach(cell -> cells.add(Typography.plain(cell)));
            }
        } catch (IOException | UncheckedIOException e) {
            throw new InputException(place + ":" + number, "its quotation marks do not enclose whole entries");
        }
        return cells;
    }
}

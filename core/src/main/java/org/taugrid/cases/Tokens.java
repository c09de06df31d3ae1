package org.taugrid.cases;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.file.Path;
import java.util.Arrays;
import org.taugrid.internal.text.Commas;
import org.taugrid.internal.text.Typography;
import org.taugrid.problem.InputException;

/** The words and numbers of a Matrix Market file, line by line, with no object made for a short number. */
final class Tokens implements Closeable {
    private static final int BUFFER = 1 << 16;
    private static final int LONGEST_WORD = 1024;
    private static final int END = -1;

    /** Whole numbers below this, and the powers of ten in the table, are doubles exactly. */
    private static final long EXACT_DIGITS = 1L << 53;

    private static final double[] TENS = {
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
        1e20, 1e21, 1e22
    };

    private final Path file;
    private final Reader reader;
    private final char[] buffer = new char[BUFFER];
    private final char[] word = new char[LONGEST_WORD];
    private int at;
    private int filled;
    private int length;
    private long line = 1;

    /** Reads a file's bytes, which may be compressed. */
    Tokens(Path file, InputStream bytes) throws IOException {
        this.file = file;
        PushbackInputStream in = new PushbackInputStream(bytes, Compression.HEAD);
        byte[] head = head(in);
        InputStream unpacked = Compression.unpacked(file, head, in);
        if (unpacked != in) {
            in = new PushbackInputStream(unpacked, Compression.HEAD);
            head = head(in);
            Compression.refuseArchive(file, head);
        }
        reader =
                new InputStreamReader(in, Encodings.detect(Arrays.copyOf(head, Math.min(head.length, Encodings.HEAD))));
    }

    private static byte[] head(PushbackInputStream in) throws IOException {
        byte[] head = in.readNBytes(Compression.HEAD);
        in.unread(head);
        return head;
    }

    /** Goes to the next word, over blank lines and, if told to, comments. Returns false at the end of the file. */
    boolean nextLine(boolean skipComments) throws IOException {
        for (int c = skipSpaces(); c != END; c = skipSpaces()) {
            if (c == '%' && skipComments) {
                while (!endsLine(peek())) {
                    at++;
                }
            } else if (endsLine(c)) {
                at++;
                line += c == '\r' && peek() == '\n' ? 0 : 1;
            } else {
                return true;
            }
        }
        return false;
    }

    /** Returns whether this line has another word before any comment. */
    boolean hasWord() throws IOException {
        int c = skipSpaces();
        return !endsLine(c) && c != '%';
    }

    /** Returns the next word of this line, which is empty if there is none. */
    String word() throws IOException {
        scan();
        return new String(word, 0, length);
    }

    /** Returns the next word of this line as a finite number. */
    double number(String meaning) throws IOException {
        if (!hasWord()) {
            throw fault("the line ends where " + meaning + " should follow");
        }
        scan();
        double value = parse();
        if (!Double.isFinite(value)) {
            String text = new String(word, 0, length);
            throw fault(Typography.quote(text) + " is not a finite number (" + meaning + ")"
                    + (text.contains(",") ? "; spaces go between numbers, and " + Commas.ADVICE : ""));
        }
        return value;
    }

    /** Returns the next word of this line as a whole number that is not negative. */
    long count(String meaning) throws IOException {
        double value = number(meaning);
        if (value < 0 || value >= EXACT_DIGITS || value != Math.rint(value)) {
            throw fault(meaning + " cannot be " + Typography.quote(new String(word, 0, length)));
        }
        return (long) value;
    }

    /** Refuses anything but a comment on the rest of this line. */
    void endLine() throws IOException {
        if (hasWord()) {
            throw fault("the line should end before " + Typography.quote(word()));
        }
    }

    /** Returns the exception that blames the current line. */
    InputException fault(String cause) {
        return new InputException(file + ":" + line, cause);
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }

    /** Returns the word as a decimal number, with Fortran's D for E allowed; NaN if it is none. */
    private double parse() {
        int n = word[0] == '-' || word[0] == '+' ? 1 : 0;
        long digits = 0;
        int count = 0;
        int scale = 0;
        boolean fraction = false;
        for (; n < length && (isDigit(word[n]) || (word[n] == '.' && !fraction)); n++) {
            if (word[n] == '.') {
                fraction = true;
            } else {
                count++;
                // Zeros that pad a fraction would push a short number off the quick path.
                boolean padding = fraction && word[n] == '0' && digits >= EXACT_DIGITS / 10 && onlyZerosFrom(n);
                digits = padding ? digits : Math.min(10 * digits + word[n] - '0', EXACT_DIGITS);
                scale -= fraction && !padding ? 1 : 0;
            }
        }
        if (n < length && "eEdD".indexOf(word[n]) >= 0) {
            int mark = n++;
            boolean negative = n < length && word[n] == '-';
            n += n < length && (negative || word[n] == '+') ? 1 : 0;
            int first = n;
            int exponent = 0;
            for (; n < length && isDigit(word[n]); n++) {
                exponent = Math.min(10 * exponent + word[n] - '0', 100_000);
            }
            if (n == first || n < length) {
                return Double.NaN;
            }
            word[mark] = 'e';
            scale += negative ? -exponent : exponent;
        }
        if (count == 0 || n < length) {
            return Double.NaN;
        }
        if (digits == EXACT_DIGITS || Math.abs(scale) >= TENS.length) {
            return Double.parseDouble(new String(word, 0, length));
        }
        // One operation on two exact doubles rounds correctly (Clinger 1990).
        double size = scale < 0 ? digits / TENS[-scale] : digits * TENS[scale];
        return word[0] == '-' ? -size : size;
    }

    private boolean onlyZerosFrom(int from) {
        int n = from;
        while (n < length && word[n] == '0') {
            n++;
        }
        return n == length || !isDigit(word[n]);
    }

    private void scan() throws IOException {
        length = 0;
        for (int c = skipSpaces(); !endsLine(c) && !isSpace(c); c = peek()) {
            if (length == LONGEST_WORD) {
                throw fault("a word is longer than " + LONGEST_WORD + " characters; is this a text file?");
            }
            word[length++] = c == '−' ? '-' : (char) c;
            at++;
        }
    }

    private int skipSpaces() throws IOException {
        while (isSpace(peek())) {
            at++;
        }
        return peek();
    }

    private int peek() throws IOException {
        if (at >= filled) {
            at = 0;
            filled = Math.max(reader.read(buffer), 0);
        }
        return at < filled ? buffer[at] : END;
    }

    private static boolean endsLine(int c) {
        return c == '\n' || c == '\r' || c == END;
    }

    private static boolean isSpace(int c) {
        return c <= ' '
                ? c == ' ' || c == '\t' || c == '\f' || c == 0x1A
                : c > 127 && (Character.isSpaceChar(c) || Character.getType(c) == Character.FORMAT);
    }

    private static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }
}

package org.taugrid.internal.text;

import java.util.ArrayList;
import java.util.List;
import org.taugrid.problem.InputException;

/** Tells the commas of a list from those that may be part of a number. */
public final class Commas {
    /** How to mend a comma within a number. */
    public static final String ADVICE =
            "a number takes a decimal point (0.5), no decimal comma and no thousands separator";

    private Commas() {}

    /** Splits a list at the commas outside brackets, and refuses it if some of them may lie within numbers. */
    public static List<String> split(String text, String origin) {
        List<String> items = new ArrayList<>();
        boolean tight = false;
        boolean spaced = false;
        boolean grouping = false;
        int depth = 0;
        int start = 0;
        for (int n = 0; n < text.length(); n++) {
            char c = text.charAt(n);
            depth += c == '(' ? 1 : c == ')' ? -1 : 0;
            if (c == ',' && depth == 0) {
                String item = text.substring(start, n).strip();
                if (mayBeInNumber(text, n)) {
                    tight = true;
                    int digits = digitsFrom(text, n + 1);
                    boolean thousands = digits == 3 && item.length() == 1 && !item.equals("0");
                    grouping |= thousands || (digits > 1 && text.charAt(n + 1) == '0');
                }
                spaced |= text.startsWith(" ", n + 1);
                items.add(item);
                start = n + 1;
            }
        }
        items.add(text.substring(start).strip());
        if (grouping || (tight && spaced)) {
            throw new InputException(
                    origin,
                    Typography.quote(text) + " is ambiguous: put a space after each comma of a list; " + ADVICE);
        }
        if (items.contains("")) {
            throw new InputException(origin, "the list " + Typography.quote(text) + " has an empty item");
        }
        return items;
    }

    /** Returns whether the comma at an index stands between a whole number and a digit. */
    public static boolean mayBeInNumber(String text, int comma) {
        int before = comma;
        while (before > 0 && isDigit(text.charAt(before - 1))) {
            before--;
        }
        boolean whole = before < comma
                && (before == 0 || (text.charAt(before - 1) != '.' && !Character.isLetter(text.charAt(before - 1))));
        int digits = digitsFrom(text, comma + 1);
        return whole && digits > 0 && !text.startsWith(".", comma + 1 + digits);
    }

    private static int digitsFrom(String text, int start) {
        int end = start;
        while (end < text.length() && isDigit(text.charAt(end))) {
            end++;
        }
        return end - start;
    }

    private static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }
}

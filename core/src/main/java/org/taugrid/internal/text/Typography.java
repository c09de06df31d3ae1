package org.taugrid.internal.text;

/** Turns what word processors and papers put on the clipboard into what a keyboard would have typed. */
public final class Typography {
    private static final String SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺";
    private static final String BASELINE = "0123456789-+";
    private static final int LONGEST_QUOTE = 60;

    private Typography() {}

    /** Returns the text with plain spaces, and without the marks that cannot be seen and shape no letter. */
    public static String plainSpaces(String text) {
        StringBuilder plain = new StringBuilder(text.length());
        for (int n = 0; n < text.length(); n++) {
            char c = text.charAt(n);
            if (Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\u0085') {
                plain.append(' ');
            } else if (Character.getType(c) != Character.FORMAT || isJoiner(c)) {
                plain.append(c);
            }
        }
        return plain.toString();
    }

    /** Returns the text stripped, with plain spaces, operators and exponents. */
    public static String plain(String text) {
        String spaced = plainSpaces(text);
        StringBuilder plain = new StringBuilder(spaced.length());
        for (int n = 0; n < spaced.length(); n++) {
            char c = spaced.charAt(n);
            if (c < 128) {
                plain.append(c);
            } else if (SUPERSCRIPTS.indexOf(c) >= 0) {
                boolean first = n == 0 || SUPERSCRIPTS.indexOf(spaced.charAt(n - 1)) < 0;
                boolean last = n + 1 == spaced.length() || SUPERSCRIPTS.indexOf(spaced.charAt(n + 1)) < 0;
                plain.append(first ? "^(" : "").append(BASELINE.charAt(SUPERSCRIPTS.indexOf(c)));
                plain.append(last ? ")" : "");
            } else if (!isJoiner(c)) {
                plain.append(typed(c));
            }
        }
        return plain.toString().strip();
    }

    /** Returns a value without the quotation marks around it, if it has them and no others. */
    public static String unquoted(String value) {
        int last = value.length() - 1;
        if (last < 1 || "\"'“‘„".indexOf(value.charAt(0)) < 0 || "\"'”’“".indexOf(value.charAt(last)) < 0) {
            return value;
        }
        return value.indexOf(value.charAt(last), 1) == last
                ? value.substring(1, last).strip()
                : value;
    }

    /** Returns the user's text as a message shows it: in quotes, short, and with no control characters. */
    public static String quote(String text) {
        return "'" + brief(text) + "'";
    }

    /** Returns the user's text cut short, with no control characters. */
    public static String brief(String text) {
        StringBuilder shown = new StringBuilder();
        for (int n = 0; n < Math.min(text.length(), LONGEST_QUOTE); n++) {
            shown.append(Character.isISOControl(text.charAt(n)) ? '?' : text.charAt(n));
        }
        return shown.append(text.length() > LONGEST_QUOTE ? "..." : "").toString();
    }

    /** Returns the text that reads back as exactly this number, with no fraction if it is whole. */
    public static String number(double value) {
        return value == Math.rint(value) && Math.abs(value) < 1e15
                ? Long.toString((long) value)
                : Double.toString(value);
    }

    private static boolean isJoiner(char c) {
        return c == '\u200C' || c == '\u200D';
    }

    private static String typed(char c) {
        return switch (c) {
            case '−', '‐', '‑', '‒', '–', '—' -> "-";
            case '×', '·', '⋅', '∗', '∙' -> "*";
            case '÷', '∕', '⁄' -> "/";
            case '≤', '⩽' -> "<=";
            case '≥', '⩾' -> ">=";
            case '≠' -> "!=";
            case '√' -> " sqrt ";
            case 'ﬁ' -> "fi";
            case 'ﬂ' -> "fl";
            default -> String.valueOf(c >= '！' && c <= '～' ? (char) (c - '！' + '!') : c);
        };
    }
}

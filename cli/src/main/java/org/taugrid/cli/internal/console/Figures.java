package org.taugrid.cli.internal.console;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Numbers for people, alike in every locale. {@code String.format} would load locale data at every start. */
public final class Figures {
    private static final String NONE = "-";

    private Figures() {}

    /** Returns a number such as {@code 1.23e-05}. */
    public static String scientific(double value) {
        if (!Double.isFinite(value) || value == 0) {
            return value == 0 ? "0" : NONE;
        }
        BigDecimal rounded = new BigDecimal(value, new MathContext(3));
        int exponent = rounded.precision() - rounded.scale() - 1;
        String mantissa = rounded.scaleByPowerOfTen(-exponent)
                .setScale(2, RoundingMode.UNNECESSARY)
                .toPlainString();
        return mantissa + (exponent < 0 ? "e-" : "e+") + twoDigits(Math.abs(exponent));
    }

    /** Returns a number with so many decimals. */
    public static String fixed(double value, int decimals) {
        return Double.isFinite(value)
                ? new BigDecimal(value)
                        .setScale(decimals, RoundingMode.HALF_EVEN)
                        .toPlainString()
                : NONE;
    }

    /** Returns a whole number such as {@code 1,048,576}. */
    public static String count(double value) {
        StringBuilder digits = new StringBuilder(fixed(value, 0));
        for (int at = digits.length() - 3; at > 0; at -= 3) {
            digits.insert(at, ',');
        }
        return digits.toString();
    }

    /** Returns a time such as {@code 2:05}. */
    public static String clock(long seconds) {
        return seconds / 60 + ":" + twoDigits((int) (seconds % 60));
    }

    public static String alignRight(String text, int width) {
        return " ".repeat(Math.max(0, width - text.length())) + text;
    }

    public static String alignLeft(String text, int width) {
        return text + " ".repeat(Math.max(0, width - text.length()));
    }

    private static String twoDigits(int value) {
        return (value < 10 ? "0" : "") + value;
    }
}

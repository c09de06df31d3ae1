package org.taugrid.solution;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.OptionalDouble;

/**
 * A number read off a solution, with its error bar.
 *
 * @param error an estimate of the distance from the true value, and no bound; empty if the solve gave nothing to tell it by
 */
public record Measurement(double value, OptionalDouble error) {
    /** Returns the value to its meaningful digits, as in {@code 0.214076 ± 0.000012} or {@code (3.10 ± 0.25)e-9}. */
    @Override
    public String toString() {
        double bar = error.orElse(0);
        if (!(Double.isFinite(value) && Double.isFinite(bar) && bar > 0)) {
            return Double.toString(value);
        }
        BigDecimal rounded = BigDecimal.valueOf(bar).round(new MathContext(2, RoundingMode.UP));
        int decimals = rounded.scale() + 2 - rounded.precision();
        BigDecimal shown = BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_EVEN);
        BigDecimal size = shown.abs().max(rounded);
        int exponent = size.precision() - size.scale() - 1;
        int shift = exponent < -4 || exponent > 6 ? exponent : 0;
        String both = shown.movePointLeft(shift).toPlainString() + " ± "
                + rounded.setScale(decimals, RoundingMode.UNNECESSARY)
                        .movePointLeft(shift)
                        .toPlainString();
        return shift == 0 ? both : "(" + both + ")e" + shift;
    }
}

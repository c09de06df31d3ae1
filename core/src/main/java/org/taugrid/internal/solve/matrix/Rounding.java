package org.taugrid.internal.solve.matrix;

import java.math.BigDecimal;
import java.math.MathContext;
import org.taugrid.internal.index.Slots;
import org.taugrid.problem.GridMatrix;

/** How far the entries of a matrix may be from what was meant, as told by the digits that they were written with. */
final class Rounding {
    /** Entries with more digits than this are doubles in full. */
    private static final int FULL_DIGITS = 13;

    /** C, C++ and Fortran print six digits unless told otherwise, and seldom are told fewer than five. */
    private static final int USUAL_DIGITS = 6;

    private static final int FEWEST_DIGITS = 5;

    /** The significant digits of the longest entry, and of the longest off the diagonal. */
    private int digits;

    private int couplingDigits;

    /** The most places after the decimal point. */
    private int decimals = Integer.MIN_VALUE;

    private boolean areFloats = true;

    Rounding(GridMatrix matrix) {
        MathContext ofDoubles = new MathContext(15);
        for (int row = 0; row < matrix.nx() * matrix.ny() && (digits <= FULL_DIGITS || areFloats); row++) {
            for (int slot = 0; slot < 9; slot++) {
                double entry = matrix.weight(row, Slots.offset(slot, 0), Slots.offset(slot, 1));
                if (entry != 0) {
                    BigDecimal text = BigDecimal.valueOf(entry).round(ofDoubles).stripTrailingZeros();
                    digits = Math.max(digits, text.precision());
                    couplingDigits = slot == Slots.CENTRE ? couplingDigits : Math.max(couplingDigits, text.precision());
                    decimals = Math.max(decimals, text.scale());
                    areFloats &= Math.abs(entry - (float) entry) <= Math.pow(10, -text.scale());
                }
            }
        }
    }

    /**
     * Returns the most that rounding may have moved an entry. If only the diagonal has long entries the others are exact,
     * as in 4.000001 and −1, which is no rounded singular row.
     */
    double of(double entry, boolean isDiagonal) {
        int written = digits < FEWEST_DIGITS ? USUAL_DIGITS : digits;
        boolean allRounded = couplingDigits >= FEWEST_DIGITS && (couplingDigits >= written - 1 || areFloats);
        if (entry == 0 || !(allRounded || isDiagonal)) {
            return 0;
        }
        double unit = Math.pow(10, Math.floor(Math.log10(Math.abs(entry))) + 1 - written);
        // A diagonal that was summed in floats has been rounded once for each term.
        double floatUnit = areFloats ? Math.ulp((float) entry) * (allRounded && isDiagonal ? 4 : 1) : 0;
        return (allRounded ? Math.max(unit, Math.pow(10, -decimals)) + floatUnit : Math.max(unit, floatUnit)) / 2;
    }
}

package org.taugrid.cases;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.taugrid.internal.formula.Tabulation;
import org.taugrid.problem.InputException;

/** What every table must be, whatever it is read from: not empty, not too large, and finite. */
final class TableLimits {
    static final int MAX_ENTRIES = 1 << 24;
    static final int MAX_BYTES = 1 << 28;
    static final String ENTRIES = "a table may have at most 16,777,216 entries (4096 x 4096, or 256 x 256 x 256)";

    private TableLimits() {}

    /** Returns the number of entries of a shape, before anything of that size is allocated. */
    static int entries(String place, long... shape) {
        double count = 1;
        for (long length : shape) {
            count *= (double) length;
        }
        if (count == 0) {
            throw new InputException(place, "holds no numbers");
        }
        if (count > MAX_ENTRIES) {
            String size = Arrays.stream(shape).mapToObj(Long::toString).collect(Collectors.joining(" x "));
            throw new InputException(place, "is " + size + ", but " + ENTRIES);
        }
        return (int) count;
    }

    /** Returns the table of an array, or names its first entry that is not finite as an array is indexed. */
    static Tabulation finite(String place, double[] values, int... shape) {
        for (int n = 0; n < values.length; n++) {
            if (!Double.isFinite(values[n])) {
                int[] index = new int[shape.length];
                int rest = n;
                for (int axis = shape.length - 1; axis >= 0; axis--) {
                    index[axis] = rest % shape[axis];
                    rest /= shape[axis];
                }
                throw new InputException(
                        place, "the entry " + Arrays.toString(index) + " is " + values[n] + ", but must be finite");
            }
        }
        return new Tabulation(values, shape);
    }
}

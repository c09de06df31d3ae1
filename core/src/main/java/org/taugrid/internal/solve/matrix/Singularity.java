package org.taugrid.internal.solve.matrix;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.index.Slots;
import org.taugrid.internal.iterate.StopReason;
import org.taugrid.problem.GridMatrix;
import org.taugrid.problem.InputException;

/**
 * Finds the two ways in which a matrix from a conservation law is singular. If its rows sum to zero, A 1 = 0 and the
 * solution has no level. If the columns of some coupled unknowns do, 1ᵀ A = 0 and a solution needs 1ᵀ b = 0. A sum is
 * zero if the {@link Rounding} of its entries could account for it.
 */
final class Singularity {
    /** What a sum of nine doubles, each the result of a few operations, may be off by. */
    private static final double ROUND_OFF = 1e-13;

    /** No rounding that is allowed for makes a sum as large as this share of its terms. */
    private static final double CLEARLY_NOT_ZERO = 1e-3;

    private final GridMatrix matrix;
    private final int size;
    private @Nullable Rounding rounding;
    private double doubt;

    Singularity(GridMatrix matrix) {
        this.matrix = matrix;
        size = matrix.nx() * matrix.ny();
    }

    boolean rowsSumToZero() {
        return sumToZero(IntStream.range(0, size).toArray(), false);
    }

    /** Returns the share of their terms by which rounding may have upset the sums last found to be zero; 0 if none did. */
    double doubt() {
        return doubt;
    }

    /** Refuses a right-hand side that does not sum to zero, within a tolerance, over unknowns whose columns do. */
    void requireCompatible(double[] rightSide, double tolerance) {
        BitSet seen = new BitSet();
        int[] queue = new int[size];
        for (int first = 0; first < size; first = seen.nextClearBit(first)) {
            int[] part = coupledTo(first, seen, queue);
            if (sumToZero(part, true)) {
                double sum =
                        IntStream.of(part).mapToDouble(row -> rightSide[row]).sum();
                double gross = IntStream.of(part)
                        .mapToDouble(row -> Math.abs(rightSide[row]))
                        .sum();
                if (Math.abs(sum) > Math.max(tolerance, doubt) * gross) {
                    throw new InputException(
                            "right-hand side",
                            "incompatible with this singular matrix: "
                                    + (part.length == size
                                            ? "its columns"
                                            : "the columns of the " + part.length + " unknowns coupled to row "
                                                    + (first + 1))
                                    + " sum to zero" + (doubt > 0 ? " but for rounding" : "")
                                    + ", so their entries here must too, but those sum to " + StopReason.figure(sum));
                }
            }
        }
    }

    private int[] coupledTo(int first, BitSet seen, int[] queue) {
        int count = 1;
        queue[0] = first;
        seen.set(first);
        for (int done = 0; done < count; done++) {
            for (int slot = 0; slot < 9; slot++) {
                int other = neighbour(queue[done], slot);
                if (other >= 0
                        && !seen.get(other)
                        && (entry(queue[done], slot, false) != 0 || entry(queue[done], slot, true) != 0)) {
                    seen.set(other);
                    queue[count++] = other;
                }
            }
        }
        return Arrays.copyOf(queue, count);
    }

    private boolean sumToZero(int[] lines, boolean columns) {
        doubt = 0;
        double worst = 0;
        for (int n = 0; n < lines.length && worst < CLEARLY_NOT_ZERO; n++) {
            worst = Math.max(worst, Math.abs(sum(lines[n], columns)) / Math.abs(entry(lines[n], Slots.CENTRE, false)));
        }
        if (worst <= ROUND_OFF || !(worst < CLEARLY_NOT_ZERO)) {
            return worst <= ROUND_OFF;
        }
        rounding = rounding != null ? rounding : new Rounding(matrix);
        for (int line : lines) {
            double diagonal = Math.abs(entry(line, Slots.CENTRE, false));
            double allowed = ROUND_OFF * diagonal;
            for (int slot = 0; slot < 9; slot++) {
                allowed += rounding.of(entry(line, slot, columns), slot == Slots.CENTRE);
            }
            if (Math.abs(sum(line, columns)) > allowed) {
                doubt = 0;
                return false;
            }
            doubt = Math.max(doubt, allowed / diagonal);
        }
        return true;
    }

    private double sum(int line, boolean isColumn) {
        double sum = 0;
        for (int slot = 0; slot < 9; slot++) {
            sum += entry(line, slot, isColumn);
        }
        return sum;
    }

    private double entry(int line, int slot, boolean isColumn) {
        int row = isColumn ? neighbour(line, slot) : line;
        int own = isColumn ? Slots.opposite(slot) : slot;
        return row < 0 ? 0 : matrix.weight(row, Slots.offset(own, 0), Slots.offset(own, 1));
    }

    private int neighbour(int row, int slot) {
        int other = row + Slots.offset(slot, 0) + matrix.nx() * Slots.offset(slot, 1);
        int i = row % matrix.nx() + Slots.offset(slot, 0);
        return i >= 0 && i < matrix.nx() && other >= 0 && other < size ? other : -1;
    }
}

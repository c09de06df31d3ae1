package org.taugrid.internal.operator.block;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.parallel.Workers;

/** A band matrix that is factored in place, by elimination with scaled partial pivoting. Its storage is reused. */
final class BandMatrix {
    /** Pivots are applied to the columns beyond them this many at a time, so that each entry is loaded and stored once for all. */
    private static final int PANEL = 4;

    /**
     * Each row is a ring, in which a column has the same slot in every row. The slots of eliminated columns are cleared, and so
     * make room for the fill that exchanges bring.
     */
    private double[][] rows = new double[0][];

    /** By pivot, the multiples of its row that were taken off those under it. */
    private double[][] multipliers = new double[0][];

    private int[] slots = new int[0];
    private double[] scales = new double[0];
    private int[] pivots = new int[0];
    private int[] ends = new int[0];
    private int size;
    private int half;
    private int ring;

    /** Makes it the zero matrix with so many diagonals on either side of the main one. */
    void reset(int count, int halfWidth) {
        size = count;
        half = halfWidth;
        ring = 2 * half + 1 + PANEL;
        if (rows.length < size) {
            rows = new double[size][0];
            multipliers = new double[size][0];
            slots = new int[size];
            scales = new double[size];
            pivots = new int[size];
            ends = new int[size];
        }
        for (int row = 0, slot = 0; row < size; row++, slot = slot + 1 == ring ? 0 : slot + 1) {
            if (rows[row].length < ring || multipliers[row].length < half) {
                rows[row] = new double[ring];
                multipliers[row] = new double[half];
            }
            Arrays.fill(rows[row], 0, ring, 0);
            slots[row] = slot;
            scales[row] = 0;
            ends[row] = row + 1;
        }
    }

    void add(int row, int column, double weight) {
        rows[row][slots[column]] += weight;
        scales[row] += Math.abs(weight);
        ends[row] = Math.max(ends[row], column + 1);
    }

    void transpose() {
        for (int row = 0; row < size; row++) {
            ends[row] = Math.min(size, row + half + 1);
            for (int column = row + 1; column < ends[row]; column++) {
                double kept = rows[row][slots[column]];
                rows[row][slots[column]] = rows[column][slots[row]];
                rows[column][slots[row]] = kept;
            }
            scales[row] = Arrays.stream(rows[row], 0, ring).map(Math::abs).sum();
        }
    }

    /** Factors it, a wide one on any threads given. An unknown that no equation determines gets the value zero in every solve. */
    void factor(@Nullable Workers workers) {
        for (int first = 0; first < size; ) {
            int beyond = Math.min(size, first + PANEL);
            int end = first;
            // An exchange needs whole rows up to date, so it begins a panel.
            for (; end < beyond; end++) {
                pivots[end] = pivotFor(end);
                if (pivots[end] != end && end > first) {
                    break;
                }
                exchange(end, pivots[end]);
                eliminateInPanel(end, beyond);
            }
            applyPanel(first, end, beyond, workers);
            first = end;
        }
    }

    private int pivotFor(int k) {
        int slot = slots[k];
        int pivot = k;
        for (int row = k + 1; row <= Math.min(size - 1, k + half); row++) {
            // An exchange widens the band, so it must gain something.
            if (Math.abs(rows[row][slot]) * scales[pivot] > 4 * Math.abs(rows[pivot][slot]) * scales[row]) {
                pivot = row;
            }
        }
        return pivot;
    }

    private void exchange(int upper, int lower) {
        double[] kept = rows[upper];
        rows[upper] = rows[lower];
        rows[lower] = kept;
        int end = ends[upper];
        ends[upper] = ends[lower];
        ends[lower] = end;
        double scale = scales[upper];
        scales[upper] = scales[lower];
        scales[lower] = scale;
    }

    private void eliminateInPanel(int k, int beyond) {
        double[] top = rows[k];
        int slot = slots[k];
        top[slot] = top[slot] == 0 ? 0 : 1 / top[slot];
        for (int row = k + 1; row <= Math.min(size - 1, k + half); row++) {
            double[] own = rows[row];
            double factor = own[slot] * top[slot];
            own[slot] = 0;
            multipliers[k][row - k - 1] = factor;
            if (factor != 0) {
                for (int column = k + 1; column < beyond; column++) {
                    own[slots[column]] -= factor * top[slots[column]];
                }
                ends[row] = Math.max(ends[row], ends[k]);
            }
        }
    }

    /** Takes the rows from {@code first} up to {@code end} off those under them, in the columns from {@code beyond} on. */
    private void applyPanel(int first, int end, int beyond, @Nullable Workers workers) {
        int last = Math.min(size, end + half);
        // Threads stay awake from one panel to the next, so small tasks pay.
        int parts = workers == null ? 1 : workers.shares(4L * half * half);
        if (workers == null || parts == 1) {
            apply(first, end, beyond, first + 1, last, 1);
        } else {
            apply(first, end, beyond, first + 1, end, 1);
            // A row stays with one part, and so mostly in one cache.
            workers.run(
                    parts,
                    (part, worker) -> apply(first, end, beyond, end + Math.floorMod(part - end, parts), last, parts));
        }
    }

    private void apply(int first, int end, int beyond, int fromRow, int toRow, int step) {
        int reach = 0;
        for (int k = first; k < end; k++) {
            reach = Math.max(reach, ends[k] - beyond);
        }
        for (int row = fromRow; row < toRow && reach > 0; row += step) {
            double a = multiplier(first, end, row);
            double b = multiplier(first + 1, end, row);
            double c = multiplier(first + 2, end, row);
            double d = multiplier(first + 3, end, row);
            if (a != 0 || b != 0 || c != 0 || d != 0) {
                int slot = slots[beyond];
                subtract(rows[row], first, end - 1, a, b, c, d, slot, Math.min(slot + reach, ring));
                subtract(rows[row], first, end - 1, a, b, c, d, 0, slot + reach - ring);
            }
        }
    }

    private double multiplier(int k, int end, int row) {
        return k < end && row > k && row <= k + half ? multipliers[k][row - k - 1] : 0;
    }

    private void subtract(double[] own, int first, int last, double a, double b, double c, double d, int from, int to) {
        double[] ofA = rows[first];
        double[] ofB = rows[Math.min(last, first + 1)];
        double[] ofC = rows[Math.min(last, first + 2)];
        double[] ofD = rows[Math.min(last, first + 3)];
        for (int slot = from; slot < to; slot++) {
            own[slot] -= (a * ofA[slot] + b * ofB[slot]) + (c * ofC[slot] + d * ofD[slot]);
        }
    }

    /** Replaces a right-hand side by the solution. */
    void solve(double[] x) {
        for (int k = 0; k < size; k++) {
            double value = x[pivots[k]];
            x[pivots[k]] = x[k];
            x[k] = value;
            double[] under = multipliers[k];
            for (int n = 0, count = Math.min(half, size - 1 - k); n < count; n++) {
                x[k + 1 + n] -= under[n] * value;
            }
        }
        for (int k = size - 1; k >= 0; k--) {
            int slot = slots[k];
            int end = slot + ends[k] - k;
            double sum = dot(rows[k], slot + 1, Math.min(end, ring), x, k - slot)
                    + dot(rows[k], 0, end - ring, x, k - slot + ring);
            x[k] = (x[k] - sum) * rows[k][slot];
        }
    }

    private static double dot(double[] row, int from, int to, double[] x, int shift) {
        double even = 0;
        double odd = 0;
        int slot = from;
        for (; slot + 1 < to; slot += 2) {
            even += row[slot] * x[slot + shift];
            odd += row[slot + 1] * x[slot + 1 + shift];
        }
        return even + odd + (slot < to ? row[slot] * x[slot + shift] : 0);
    }
}

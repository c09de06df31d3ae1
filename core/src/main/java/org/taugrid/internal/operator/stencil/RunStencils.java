package org.taugrid.internal.operator.stencil;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.index.Slots;
import org.taugrid.internal.index.SplitOrder;

/**
 * The stencils of one run, in the least room that holds them: a star or a full box, once or for each point. Weights that vary
 * lie in rows, one for each place, with a spare entry at either end. In a symmetric operator a point's weight on a neighbour
 * is the neighbour's on it, so a place may borrow the opposite row of the run that lies that way.
 */
public final class RunStencils {
    /** The slots of a star, in the order stored; 2D has the first five. */
    private static final int[] STAR = {
        Slots.CENTRE, Slots.WEST, Slots.EAST, Slots.SOUTH, Slots.NORTH, Slots.BELOW, Slots.ABOVE
    };

    private static final int[] PLACE_IN_STAR = IntStream.range(0, Slots.count(3))
            .map(slot -> IntStream.range(0, STAR.length)
                    .filter(place -> STAR[place] == slot)
                    .findAny()
                    .orElse(-1))
            .toArray();

    /** By width, the starts of a constant stencil. */
    private static final int[][] IN_ORDER = IntStream.rangeClosed(0, Slots.count(3))
            .mapToObj(width -> IntStream.range(0, width).toArray())
            .toArray(int[][]::new);

    /** The array that holds the weights, and perhaps those of other runs. */
    final double[] values;

    /** How far apart the weights of successive points lie: 1, or 0 if they share one stencil. */
    final int stride;

    /** The places, as bits, whose rows are borrowed. */
    int borrowed;

    // By place, where point 0's weight is; once the rows are split, point 1's too.
    private final int[] starts;
    private int[] oddStarts;

    // What the kernels of a constant star last took; a race only makes one twice.
    private @Nullable Scaled combining;
    private @Nullable Scaled relaxing;

    private record Scaled(double factor, double[] weights) {}

    /** One stencil for all points. */
    RunStencils(double[] values) {
        this.values = values;
        stride = 0;
        starts = IN_ORDER[values.length];
        oddStarts = starts;
    }

    RunStencils(double[] values, int[] starts) {
        this.values = values;
        this.starts = starts;
        stride = 1;
        oddStarts = starts;
    }

    static int slot(int width, int place) {
        return width <= STAR.length ? STAR[place] : place;
    }

    /** Returns the place of a slot; −1 if there is none. */
    static int place(int width, int slot) {
        int place = width <= STAR.length ? PLACE_IN_STAR[slot] : slot;
        return place < width ? place : -1;
    }

    /** Puts rows of so many points into {@link SplitOrder}. Those borrowed are left to their owners, which must do the same. */
    void split(int count, double[] room) {
        if (isConstant() || isSplit()) {
            return;
        }
        SplitOrder order = new SplitOrder(count + 2);
        oddStarts = new int[starts.length];
        for (int place = 0; place < starts.length; place++) {
            boolean own = (borrowed >> place & 1) == 0;
            int first = own ? 1 : 1 + Slots.offset(slot(place), 0);
            int row = starts[place] - first;
            if (own) {
                order.split(values, row, room);
            }
            starts[place] = row + order.position(first);
            oddStarts[place] = row + order.position(first + 1);
        }
    }

    boolean borrows(int slot) {
        return place(starts.length, slot) >= 0 && (borrowed >> place(starts.length, slot) & 1) != 0;
    }

    boolean isSplit() {
        return oddStarts != starts;
    }

    /** The weights of the run's point n are at {@code starts(n)[place] + offset(n)}. */
    int[] starts(int n) {
        return (n & 1) == 0 ? starts : oddStarts;
    }

    int offset(int n) {
        return isSplit() ? n >> 1 : n * stride;
    }

    /** Returns the weights with which a constant star gives f + sign × A u; the last is that of f. */
    double[] combining(double sign) {
        Scaled known = combining;
        if (known == null || known.factor != sign) {
            known = new Scaled(sign, scaled(sign, sign * values[0], 1));
            combining = known;
        }
        return known.weights;
    }

    /** Returns those with which it gives u + ω (f − A u) / diagonal. */
    double[] relaxing(double omega) {
        Scaled known = relaxing;
        if (known == null || known.factor != omega) {
            known = new Scaled(omega, scaled(-omega / values[0], 1 - omega, omega / values[0]));
            relaxing = known;
        }
        return known.weights;
    }

    private double[] scaled(double neighbours, double centre, double rightSide) {
        double[] scaled = new double[values.length + 1];
        Arrays.setAll(
                scaled, place -> place == 0 ? centre : place == values.length ? rightSide : neighbours * values[place]);
        return scaled;
    }

    public boolean isStar() {
        return starts.length <= STAR.length;
    }

    public boolean isConstant() {
        return stride == 0;
    }

    /** Returns how many weights a point has: 5 or 7 for a star, 9 or 27 for a box. */
    public int width() {
        return starts.length;
    }

    /** Returns the slot of a point's weight number {@code place}. */
    public int slot(int place) {
        return slot(starts.length, place);
    }

    /** Returns weight number {@code place} of the run's point n. */
    public double at(int n, int place) {
        return values[starts(n)[place] + offset(n)];
    }

    /** Returns the weight in a slot at the run's point n. */
    public double inSlot(int n, int slot) {
        int place = place(starts.length, slot);
        return place < 0 ? 0 : at(n, place);
    }

    /** Writes the weights in a slot of {@code count} points, after the run's first {@code skip}, to {@code into[at…]}. */
    public void copySlot(int slot, int skip, int count, double[] into, int at) {
        int place = place(starts.length, slot);
        if (place < 0 || isConstant()) {
            Arrays.fill(into, at, at + count, inSlot(0, slot));
        } else if (isSplit()) {
            for (int n = 0; n < count; n++) {
                into[at + n] = at(skip + n, place);
            }
        } else {
            System.arraycopy(values, starts[place] + skip, into, at, count);
        }
    }

    public double diagonal(int n) {
        return at(n, isStar() ? 0 : Slots.CENTRE);
    }

    /** Returns whether the diagonal is large enough, at the run's point n, for Gauss–Seidel to be safe there. */
    public boolean isDominant(int n) {
        double sum = 0;
        for (int place = 0; place < starts.length; place++) {
            sum += Math.abs(at(n, place));
        }
        return sum < 2.6 * diagonal(n);
    }
}

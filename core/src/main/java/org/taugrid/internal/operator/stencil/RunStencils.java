package org.taugrid.internal.operator.stencil;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.index.Slots;
import org.taugrid.internal.simd.VectorKernels;

/** The stencils of one run, in the least room that holds them: a star or a full box, once or for each point. */
public final class RunStencils {
    /** The slots of a star, in the order stored; 2D has the first five. */
    private static final int[] STAR = {
        Slots.CENTRE, Slots.WEST, Slots.EAST, Slots.SOUTH, Slots.NORTH, Slots.BELOW, Slots.ABOVE
    };

    private static final int[] FLAT_STAR = Arrays.copyOf(STAR, 5);
    private static final int[] BOX = IntStream.range(0, Slots.count(3)).toArray();
    private static final int[] FLAT_BOX = Arrays.copyOf(BOX, Slots.count(2));
    private static final int[] PLACE_IN_STAR = placesInStar();

    /** Shorter runs are not worth an array for each place. */
    private static final int LONG_RUN = 16;

    /** The weights stored for a point: 5 or 7 for a star, 9 or 27 for a box. */
    final int width;

    /** How far apart the weights of successive points lie: 1, or 0 if they share one stencil. */
    final int stride;

    /** How far apart the weights of one point lie. */
    final int pitch;

    /** Empty if there is a {@link #star}. */
    final double[] values;

    final VectorKernels.Varying varying;

    /** The weights of a long run whose star varies. */
    final VectorKernels.@Nullable Star star;

    /** Whether other runs may hold some of the star's arrays, which must then never change. */
    private final boolean lent;

    private RunStencils(int width, int points, VectorKernels.@Nullable Star star, boolean lent) {
        this.width = width;
        this.star = star;
        this.lent = lent;
        stride = points == 1 ? 0 : 1;
        pitch = points;
        values = new double[star == null ? points * width : 0];
        varying = new VectorKernels.Varying(values, pitch, slots(width), isStar() ? 0 : Slots.CENTRE);
    }

    private static int[] slots(int width) {
        return width == 5 ? FLAT_STAR : width == 7 ? STAR : width == 9 ? FLAT_BOX : BOX;
    }

    private static int[] placesInStar() {
        int[] places = new int[Slots.count(3)];
        Arrays.fill(places, -1);
        for (int place = 0; place < STAR.length; place++) {
            places[STAR[place]] = place;
        }
        return places;
    }

    /**
     * Packs full boxes for {@code count} points. A run's first weights share what they can with the stars of the rows before
     * it; later ones, as of a nonlinear problem, go into the room of the last.
     */
    static RunStencils pack(
            int dimension,
            double[] boxes,
            int count,
            @Nullable RunStencils last,
            Supplier<List<VectorKernels.@Nullable Star>> before) {
        int slots = Slots.count(dimension);
        int end = count * slots;
        int points = Arrays.equals(boxes, 0, end - slots, boxes, slots, end) ? 1 : count;
        int width = areStars(boxes, slots, points) ? 2 * dimension + 1 : slots;
        boolean inRows = width < slots && points >= LONG_RUN;
        if (inRows && last == null) {
            return new RunStencils(
                    width, points, StarRows.sharing(slots(width), boxes, slots, points, before.get()), true);
        }
        RunStencils result = last != null && points > 1 && last.width == width && last.pitch == points && !last.lent
                ? last
                : new RunStencils(
                        width, points, inRows ? new VectorKernels.Star(new double[width][points], 0) : null, false);
        for (int place = 0; place < width; place++) {
            double[] into = result.array(place);
            int start = result.start(place);
            int slot = result.slot(place);
            for (int n = 0; n < points; n++) {
                into[start + n] = boxes[n * slots + slot];
            }
        }
        return result;
    }

    private static boolean areStars(double[] boxes, int slots, int points) {
        for (int at = 0; at < points * slots; at += slots) {
            for (int slot = 0; slot < slots; slot++) {
                if (boxes[at + slot] != 0 && PLACE_IN_STAR[slot] < 0) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Returns the array that holds a place's weights, {@link #stride} apart from {@link #start} on. */
    double[] array(int place) {
        return star == null ? values : star.rows()[place];
    }

    int start(int place) {
        return star == null ? place * pitch : place == 2 ? star.eastShift() : 0;
    }

    public boolean isStar() {
        return width <= STAR.length;
    }

    public boolean isConstant() {
        return stride == 0;
    }

    /** Returns how many weights a point has. */
    public int width() {
        return width;
    }

    /** Returns the slot of a point's weight number {@code place}. */
    public int slot(int place) {
        return isStar() ? STAR[place] : place;
    }

    /** Returns weight number {@code place} of the run's point n. */
    public double at(int n, int place) {
        return star == null ? values[n * stride + place * pitch] : array(place)[start(place) + n];
    }

    /** Returns the weight in a slot at the run's point n. */
    public double inSlot(int n, int slot) {
        int place = isStar() ? PLACE_IN_STAR[slot] : slot;
        return place < 0 || place >= width ? 0 : at(n, place);
    }

    /** Writes the weights in a slot of {@code count} points, after the run's first {@code skip}, to {@code into[at…]}. */
    public void copySlot(int slot, int skip, int count, double[] into, int at) {
        int place = isStar() ? PLACE_IN_STAR[slot] : slot;
        if (place < 0 || place >= width || stride == 0) {
            Arrays.fill(into, at, at + count, inSlot(0, slot));
            return;
        }
        System.arraycopy(array(place), start(place) + skip, into, at, count);
    }

    public double diagonal(int n) {
        return at(n, isStar() ? 0 : Slots.CENTRE);
    }

    /** Returns whether the diagonal is large enough, at the run's point n, for Gauss–Seidel to be safe there. */
    public boolean isDominant(int n) {
        double sum = 0;
        for (int place = 0; place < width; place++) {
            sum += Math.abs(at(n, place));
        }
        return sum < 2.6 * diagonal(n);
    }
}

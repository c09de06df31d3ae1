package org.taugrid.internal.index;

import org.taugrid.internal.simd.VectorLoop;

/**
 * A row with its even points first, and then its odd ones. The points of one colour then lie together, so that a red-black
 * sweep and the transfers are plain loops over consecutive values.
 *
 * @param length the points of a row
 */
public record SplitOrder(int length) {
    /** Returns the number of even points, which is where the odd ones begin. */
    public int evens() {
        return (length + 1) >> 1;
    }

    /** Returns the position of a row's point i. */
    public int position(int i) {
        return (i & 1) * evens() + (i >> 1);
    }

    /** Returns the position of a point among rows that follow one another. */
    public int number(int point) {
        int i = point % length;
        return point - i + position(i);
    }

    /** Puts the row at {@code values[start…]} into this order, given room for it. */
    public void split(double[] values, int start, double[] room) {
        System.arraycopy(values, start, room, 0, length);
        int pairs = length >> 1;
        int odd = start + evens();
        for (int n = VectorLoop.SPLIT.lanes(pairs).split(room, 0, pairs, values, start, odd); n < pairs; n++) {
            values[start + n] = room[2 * n];
            values[odd + n] = room[2 * n + 1];
        }
        values[start + position(length - 1)] = room[length - 1];
    }

    /** Puts it back. */
    public void merge(double[] values, int start, double[] room) {
        System.arraycopy(values, start, room, 0, length);
        int pairs = length >> 1;
        int odd = evens();
        for (int n = VectorLoop.MERGE.lanes(pairs).merge(room, 0, odd, pairs, values, start); n < pairs; n++) {
            values[start + 2 * n] = room[n];
            values[start + 2 * n + 1] = room[odd + n];
        }
        values[start + length - 1] = room[position(length - 1)];
    }
}

package org.taugrid.internal.index;

/** Numbers the 9 or 27 offsets around a point, x running fastest. The plane dz = 0 comes first, so 2D is a prefix. */
public final class Slots {
    public static final int CENTRE = 4;
    public static final int WEST = 3;
    public static final int EAST = 5;
    public static final int SOUTH = 1;
    public static final int NORTH = 7;
    public static final int BELOW = 13;
    public static final int ABOVE = 22;

    private Slots() {}

    public static int count(int dimension) {
        return dimension == 2 ? 9 : 27;
    }

    public static int of(int dx, int dy, int dz) {
        return CENTRE + dx + 3 * dy + (dz == 0 ? 0 : dz < 0 ? 9 : 18);
    }

    public static int along(int axis, int offset) {
        return of(axis == 0 ? offset : 0, axis == 1 ? offset : 0, axis == 2 ? offset : 0);
    }

    /** Returns a slot's offset along an axis. */
    public static int offset(int slot, int axis) {
        return axis == 0 ? slot % 3 - 1 : axis == 1 ? slot / 3 % 3 - 1 : slot < 9 ? 0 : slot < 18 ? -1 : 1;
    }

    public static int opposite(int slot) {
        return of(-offset(slot, 0), -offset(slot, 1), -offset(slot, 2));
    }

    /** Returns +1 if a cell around a point lies on its high side along an axis, and −1 if on its low side. */
    public static int side(int cell, int axis) {
        return 2 * (cell >> axis & 1) - 1;
    }
}

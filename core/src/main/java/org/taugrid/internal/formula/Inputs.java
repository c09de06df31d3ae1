package org.taugrid.internal.formula;

/** Where an evaluator finds things in its array: the m fields, then three derivatives of each, then the outward normal. */
public final class Inputs {
    private Inputs() {}

    public static int count(int fields) {
        return 4 * fields + 3;
    }

    public static int slope(int fields, int field, int axis) {
        return fields + 3 * field + axis;
    }

    public static int normal(int fields, int axis) {
        return 4 * fields + axis;
    }
}

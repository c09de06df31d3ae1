package org.taugrid.internal.field;

/** The ways to measure an error. */
public enum Norm {
    MAX,
    L2,
    L1;

    /** Returns the norm over two separate parts of the domain, given that over each. */
    public double join(double one, double other) {
        return this == MAX ? Math.max(one, other) : this == L2 ? Math.hypot(one, other) : one + other;
    }
}

package org.taugrid.internal.formula;

/** A function of position that a formula holds as one operation, such as a polygon or a table. Safe for several threads. */
public interface Lookup {
    double at(double x, double y, double z);

    /**
     * Writes a lower and an upper bound over a closed box to {@code bounds}, and returns whether the value may jump within it. The
     * box may be flat, or a line.
     */
    boolean bound(double[] low, double[] high, double[] bounds);

    /** Returns whether its derivative is zero wherever it has one. */
    boolean isPiecewiseConstant();

    /** Returns 3 if it varies along z, and otherwise 2. */
    int dimension();
}

package org.taugrid.internal.transfer;

/** The values on a grid's spans, which need not all exist at once. */
public interface RowSource {
    /** Returns the array that holds them. */
    double[] values();

    /** Makes a span's values present, and returns where in the array they start. */
    int locate(int span);
}

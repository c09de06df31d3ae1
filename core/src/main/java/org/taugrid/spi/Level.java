package org.taugrid.spi;

/**
 * A grid's equations and its current approximation, for a smoother to work on. The whole-grid operations are the
 * engine's tuned kernels; it may put them off in order to run several in one pass over memory.
 */
public interface Level extends Matrix {
    /**
     * Relaxes the points whose indices have an even sum and then the others, scaling each change by a weight. Where
     * diagonal neighbours are coupled, each colour is taken in alternate rows so that the order within it is free.
     */
    void relaxRedBlack(double weight);

    /** Relaxes the unknowns one by one, in the order of their numbers or its reverse. */
    void relaxInOrder(boolean forward, double weight);

    /** Writes the residual f − A u of every unknown into an array of {@link #size} entries. */
    void residual(double[] into);

    /** Adds weight × change to every unknown. */
    void correct(double[] change, double weight);

    /**
     * Returns access to single unknowns for one sweep, which counts as an evaluation of every equation. Ask again in
     * each sweep.
     */
    Points points();

    /** Single unknowns, and runs of them. */
    interface Points {
        /** Returns an unknown's residual at the current approximation. */
        double residual(int point);

        /** Adds to an unknown. */
        void correct(int point, double change);

        /** Writes the residuals of up to {@link Matrix#runLength} unknowns, from a point on, to {@code into[at…]}. */
        void residuals(int point, int count, double[] into, int at);

        /** Adds {@code change[at…]} to up to {@link Matrix#runLength} unknowns, from a point on. */
        void correct(int point, int count, double[] change, int at);
    }
}

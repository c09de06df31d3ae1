package org.taugrid.internal.operator;

/** Counts evaluations of a discrete equation at a point. It belongs to the thread that drives the solve. */
public final class Work {
    private long evaluations;

    public void add(long count) {
        evaluations += count;
    }

    public long total() {
        return evaluations;
    }

    public void reset() {
        evaluations = 0;
    }
}

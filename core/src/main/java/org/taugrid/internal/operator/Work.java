package org.taugrid.internal.operator;

import java.util.concurrent.atomic.AtomicLong;

/** Counts evaluations of a discrete equation at a point, from any thread. */
public final class Work {
    private final AtomicLong evaluations = new AtomicLong();

    public void add(long count) {
        evaluations.addAndGet(count);
    }

    public long total() {
        return evaluations.get();
    }

    public void reset() {
        evaluations.set(0);
    }
}

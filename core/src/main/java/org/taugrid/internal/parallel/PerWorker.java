package org.taugrid.internal.parallel;

import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Supplier;

/** Scratch space for each worker, made when first asked for. */
public final class PerWorker<T> {
    private final AtomicReferenceArray<T> values;
    private final Supplier<T> maker;

    public PerWorker(Workers workers, Supplier<T> maker) {
        this.values = new AtomicReferenceArray<>(workers.size());
        this.maker = maker;
    }

    public T get(int worker) {
        T value = values.get(worker);
        if (value == null) {
            value = maker.get();
            values.set(worker, value);
        }
        return value;
    }
}

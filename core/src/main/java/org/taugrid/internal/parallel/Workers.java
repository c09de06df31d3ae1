package org.taugrid.internal.parallel;

import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The threads of one run. A cycle hands out hundreds of batches that last microseconds, so a batch allocates nothing
 * and idle threads spin briefly before they sleep. They end by themselves when left idle.
 */
public final class Workers {
    private static final Task NONE = (index, worker) -> {};
    private static final int SPINS = 4000;
    private static final long IDLE_NANOS = 500_000_000;

    /** Below this many points at some 10 ns each, waking a thread costs more than it saves. */
    private static final int POINTS_PER_TASK = 16_384;

    /** Measured: sweeps gain from a second thread from 512² points on, and lose up to a third of their speed at 256². */
    private static final int STREAMED_PER_POINT = 8;

    private final int pointsPerTask;
    private final @Nullable Thread[] threads;
    private final AtomicBoolean busy = new AtomicBoolean();
    private final AtomicInteger unclaimed = new AtomicInteger();
    private final AtomicInteger unfinished = new AtomicInteger();
    private final @Nullable Throwable[] failures;
    private final int[] failedTasks;
    private Task task = NONE;
    private int count;

    /** One of a batch of independent jobs. */
    @FunctionalInterface
    public interface Task {
        /** Does job {@code index}; no two jobs run at once with the same {@code worker}. */
        void run(int index, int worker);
    }

    public Workers(int size) {
        this(size, POINTS_PER_TASK);
    }

    private Workers(int size, int pointsPerTask) {
        this.pointsPerTask = pointsPerTask;
        threads = new Thread[size];
        failures = new Throwable[size];
        failedTasks = new int[size];
    }

    /** Returns threads that share even work too small to pay, so that a quick test shows whether any bit depends on them. */
    public static Workers eager(int size) {
        return new Workers(size, POINTS_PER_TASK / 32);
    }

    public int size() {
        return threads.length;
    }

    /** Returns as how many points those count that a kernel only streams through, at about a nanosecond each. */
    public static long streamed(long points) {
        return points / STREAMED_PER_POINT;
    }

    /** Returns how many tasks it pays to cut work on so many points into, up to one for each thread. */
    public int shares(long points) {
        return (int) Math.max(1, Math.min(size(), points / pointsPerTask));
    }

    /** Runs many small jobs that touch so many points in all, in stretches of neighbouring ones. */
    public void forEach(int jobs, long points, Task job) {
        int stretches = shares(points) == 1 ? 1 : Math.min(jobs, 8 * size());
        run(stretches, (stretch, worker) -> {
            int end = (int) ((stretch + 1L) * jobs / stretches);
            for (int index = (int) ((long) stretch * jobs / stretches); index < end; index++) {
                job.run(index, worker);
            }
        });
    }

    /**
     * Runs a batch and waits for it. Of several failures, that of the lowest task is thrown. While one batch is under
     * way another, perhaps from within it, runs on its caller alone; the two must share no scratch space.
     */
    public void run(int tasks, Task batch) {
        if (tasks == 1 || size() == 1 || !busy.compareAndSet(false, true)) {
            for (int index = 0; index < tasks; index++) {
                batch.run(index, 0);
            }
            return;
        }
        try {
            share(tasks, batch);
        } finally {
            task = NONE; // or it would keep a whole hierarchy alive
            busy.set(false);
        }
    }

    /** Runs jobs of very unequal sizes, which may start batches of their own; one that outweighs the rest runs alone. */
    public void forEachLarge(int jobs, IntUnaryOperator sizeOf, IntConsumer job) {
        List<Integer> order = IntStream.range(0, jobs)
                .boxed()
                .sorted(Comparator.comparingInt(n -> -sizeOf.applyAsInt(n)))
                .toList();
        long left = IntStream.range(0, jobs).mapToLong(sizeOf::applyAsInt).sum();
        int alone = 0;
        for (; alone < jobs && (long) size() * sizeOf.applyAsInt(order.get(alone)) > left; alone++) {
            left -= sizeOf.applyAsInt(order.get(alone));
            job.accept(order.get(alone));
        }
        int first = alone;
        if (first < jobs) {
            run(jobs - first, (index, worker) -> job.accept(order.get(first + index)));
        }
    }

    private void share(int tasks, Task batch) {
        task = batch;
        count = tasks;
        unfinished.set(tasks);
        unclaimed.set(tasks);
        for (int worker = 1; worker < Math.min(tasks, size()); worker++) {
            wake(worker);
        }
        drain(0);
        for (int spins = 0; unfinished.get() > 0; spins++) {
            if (spins < SPINS) {
                Thread.onSpinWait();
            } else {
                LockSupport.parkNanos(20_000);
            }
        }
        rethrow();
    }

    private void wake(int worker) {
        Thread thread = threads[worker];
        if (thread == null || !thread.isAlive()) {
            thread = new Thread(() -> serve(worker), "taugrid-" + worker);
            thread.setDaemon(true);
            threads[worker] = thread;
            thread.start();
        } else {
            LockSupport.unpark(thread);
        }
    }

    private void serve(int worker) {
        long lastBusy = System.nanoTime();
        while (System.nanoTime() - lastBusy < IDLE_NANOS) {
            for (int spins = 0; spins < SPINS && unclaimed.get() == 0; spins++) {
                Thread.onSpinWait();
            }
            if (unclaimed.get() > 0) {
                drain(worker);
                lastBusy = System.nanoTime();
            } else {
                LockSupport.parkNanos(IDLE_NANOS);
            }
        }
    }

    private void drain(int worker) {
        for (int left = unclaimed.get(); left > 0; left = unclaimed.get()) {
            if (unclaimed.compareAndSet(left, left - 1)) {
                int index = count - left;
                try {
                    task.run(index, worker);
                } catch (Throwable failure) {
                    if (failures[worker] == null) {
                        failures[worker] = failure;
                        failedTasks[worker] = index;
                    }
                }
                unfinished.decrementAndGet();
            }
        }
    }

    private void rethrow() {
        Throwable first = null;
        int firstTask = Integer.MAX_VALUE;
        for (int worker = 0; worker < size(); worker++) {
            if (failures[worker] != null && failedTasks[worker] < firstTask) {
                first = failures[worker];
                firstTask = failedTasks[worker];
            }
            failures[worker] = null;
        }
        if (first instanceof Error error) {
            throw error;
        }
        if (first != null) {
            throw first instanceof RuntimeException exception ? exception : new IllegalStateException(first);
        }
    }
}

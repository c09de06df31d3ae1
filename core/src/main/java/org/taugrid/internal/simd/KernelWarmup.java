package org.taugrid.internal.simd;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/** Runs vector loops on dummy rows, on a thread of its own, until the JIT has compiled them. Nothing waits for it. */
public final class KernelWarmup implements Runnable {
    /** Compiling costs about as much as the loops save on this many points. */
    private static final long WORTHWHILE = 4_000_000;

    private static final int ROW = 1024;
    /** An uncompiled loop is slow, and on a long row would be compiled twice, so it is given two vectors or less. */
    private static final int SHORT_ROW = 8;

    private static final long COMPILED_ROW_NANOS = 2500;
    /** The launcher has the loops compiled after a few dozen calls. In another JVM that takes 15,000, so after these turns they come faster. */
    private static final int EASY_TURNS = 30;

    private static final long PATIENCE_NANOS = 10_000_000_000L;

    private static final AtomicLong POINTS = new AtomicLong();
    private static final Set<VectorLoop> BEGUN = ConcurrentHashMap.newKeySet();

    private final Set<VectorLoop> loops;
    private final double[] u = new double[4 * ROW];
    private final double[] f = new double[4 * ROW];
    private final double[] out = new double[4 * ROW];
    private final double[] weights = new double[9 * ROW];
    private final int[] steps = new int[27];
    private int turn;
    private int calls;

    private KernelWarmup(Set<VectorLoop> loops) {
        this.loops = loops;
        Arrays.fill(weights, 1);
    }

    /** Notes that some loops are about to serve a solve, and has them compiled if this process's solves add up to enough. */
    public static void expect(Set<VectorLoop> loops, double points) {
        if (POINTS.addAndGet((long) points) < WORTHWHILE) {
            return;
        }
        Set<VectorLoop> fresh = EnumSet.noneOf(VectorLoop.class);
        for (VectorLoop loop : loops) {
            if (BEGUN.add(loop)) {
                fresh.add(loop);
            }
        }
        if (!fresh.isEmpty()) {
            Thread thread = new Thread(new KernelWarmup(fresh), "taugrid-warm-up");
            thread.setDaemon(true);
            thread.start();
        }
    }

    @Override
    public void run() {
        long start = System.nanoTime();
        Optional<VectorKernels> found = VectorModule.load();
        if (found.isEmpty()) {
            return;
        }
        VectorKernels lanes = found.get();

        Set<VectorLoop> waiting = EnumSet.copyOf(loops);
        while (!waiting.isEmpty() && System.nanoTime() - start < PATIENCE_NANOS) {
            for (VectorLoop loop : EnumSet.copyOf(waiting)) {
                if (runsFast(lanes, loop)) {
                    loop.ready = lanes;
                    waiting.remove(loop);
                }
            }
            turn++;
            LockSupport.parkNanos(turn < 10 ? 500_000 : 10_000_000);
        }
    }

    /** Each look also brings a loop nearer to being compiled; lengths and stencils vary, so that it is ready for any. */
    private boolean runsFast(VectorKernels lanes, VectorLoop loop) {
        long least = Long.MAX_VALUE;
        for (int n = 0; n < (turn < 4 ? 10 : turn < EASY_TURNS ? 2 : 200); n++) {
            least = Math.min(least, play(lanes, loop, SHORT_ROW + n % 3, n % 2 == 0 ? 5 : 7));
        }
        return least < COMPILED_ROW_NANOS / 10
                && play(lanes, loop, 4 * SHORT_ROW, 5) < COMPILED_ROW_NANOS / 4
                && Math.min(play(lanes, loop, ROW, 5), play(lanes, loop, ROW, 5)) < COMPILED_ROW_NANOS;
    }

    /** Returns the nanoseconds that a loop takes over a row, with so many terms in each sum where that is open. */
    private long play(VectorKernels lanes, VectorLoop loop, int count, int terms) {
        int[] starts = new int[terms];
        boolean relaxes = calls++ % 5 < 2;
        long before = System.nanoTime();
        switch (loop) {
            case STAR_5 -> lanes.star5(ROW, count, steps, weights, u, f, out, 0);
            case STAR_7 -> lanes.star7(ROW, count, steps, weights, u, f, out, 0);
            case STAR -> lanes.star(ROW, count, steps, weights, starts, 0, 1, relaxes, u, f, out, 0);
            case BOX -> lanes.box(ROW, count, steps, weights, starts, 0, 1, u, f, out, 0);
            case ADD_2 -> lanes.add2(f, 0, 1, u, steps, weights, 0, count, out, 0);
            case ADD_4 -> lanes.add4(f, 0, 1, u, steps, weights, 0, count, out, 0);
            case SPLIT -> lanes.split(u, 0, count, out, 0, ROW);
            case MERGE -> lanes.merge(u, 0, ROW, count, out, 0);
            case HALVE -> lanes.halve(u, 1, count, 1, 1, out, 0);
            case DOUBLE_LINEAR -> lanes.doubleLinear(u, 1, count, 1, 1, out, 0);
            case DOUBLE_CUBIC -> lanes.doubleCubic(u, 1, count, 1, 1, 1, out, 0);
            case SQUARES -> lanes.squares(u, count, 1, out);
        }
        return System.nanoTime() - before;
    }
}

package org.taugrid.internal.simd;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/** Runs vector loops on dummy rows, on a thread of its own, until the JIT has compiled them. Nothing waits for it. */
public final class Rehearsal implements Runnable {
    /** Compiling costs about as much as the loops save on this many points. */
    private static final long WORTHWHILE = 4_000_000;

    private static final int ROW = 256;
    private static final int CALLS = 3;
    private static final double COMPILED_NANOS_A_POINT = 3;
    private static final long PATIENCE_NANOS = 10_000_000_000L;

    private static final AtomicLong POINTS = new AtomicLong();
    private static final Set<Loop> BEGUN = ConcurrentHashMap.newKeySet();

    private final Set<Loop> loops;
    private final double[] u = new double[4 * ROW];
    private final double[] f = new double[4 * ROW];
    private final double[] out = new double[4 * ROW];
    private final double[] weights = new double[9 * ROW];
    private final int[] steps = new int[27];
    private int turn;

    private Rehearsal(Set<Loop> loops) {
        this.loops = loops;
        Arrays.fill(weights, 1);
    }

    /** Notes that some loops are about to serve a solve, and has them compiled if this process's solves add up to enough. */
    public static void expect(Set<Loop> loops, double points) {
        if (POINTS.addAndGet((long) points) < WORTHWHILE) {
            return;
        }
        Set<Loop> fresh = EnumSet.noneOf(Loop.class);
        for (Loop loop : loops) {
            if (BEGUN.add(loop)) {
                fresh.add(loop);
            }
        }
        if (!fresh.isEmpty()) {
            Thread thread = new Thread(new Rehearsal(fresh), "taugrid-rehearsal");
            thread.setDaemon(true);
            thread.start();
        }
    }

    @Override
    public void run() {
        long start = System.nanoTime();
        Optional<Lanes> found = VectorModule.load();
        if (found.isEmpty()) {
            return;
        }
        Lanes lanes = found.get();

        Set<Loop> waiting = EnumSet.copyOf(loops);
        while (!waiting.isEmpty() && System.nanoTime() - start < PATIENCE_NANOS) {
            for (Loop loop : EnumSet.copyOf(waiting)) {
                if (runsFast(lanes, loop)) {
                    loop.ready = lanes;
                    waiting.remove(loop);
                }
            }
            LockSupport.parkNanos(2_000_000);
        }
    }

    /** Each look also brings a loop a few calls nearer to being compiled. */
    private boolean runsFast(Lanes lanes, Loop loop) {
        long least = Long.MAX_VALUE;
        for (int call = 0; call < CALLS; call++) {
            play(lanes, loop, turn++);
            long before = System.nanoTime();
            play(lanes, loop, 0);
            least = Math.min(least, System.nanoTime() - before);
        }
        return least < COMPILED_NANOS_A_POINT * ROW;
    }

    /** The lengths vary, so that the compiled loops are ready for any. */
    private void play(Lanes lanes, Loop loop, int call) {
        int count = call % 8 == 7 ? 16 + call % 61 : ROW - call % 61;
        Lanes.Varying varying = new Lanes.Varying(weights, ROW, new int[call % 2 == 0 ? 5 : 3 + call % 7], 0);
        switch (loop) {
            case RELAX_5 -> lanes.relax5(ROW, count, steps, weights, u, f);
            case RELAX_7 -> lanes.relax7(ROW, count, steps, weights, 1, u, f);
            case RELAX -> lanes.relax(ROW, count, steps, varying, 0, 1, u, f);
            case COMBINE_5 -> lanes.combine5(ROW, count, steps, weights, 1, u, f, out, 0);
            case COMBINE_7 -> lanes.combine7(ROW, count, steps, weights, 1, u, f, out, 0);
            case COMBINE -> lanes.combine(ROW, count, steps, varying, 0, 1, u, f, out, 0);
            case BLEND -> lanes.blend(u, steps, weights, 1 + (call + 2) % 5, count, out);
            case HALVE -> lanes.halve(u, 1, count, 1, 1, out, 0);
            case DOUBLE_LINEAR -> lanes.doubleLinear(u, 1, count, 1, 1, out, 0);
            case DOUBLE_CUBIC -> lanes.doubleCubic(u, 1, count, 1, 1, 1, out, 0);
            case SQUARES -> lanes.squares(u, count, 1, out);
        }
    }
}

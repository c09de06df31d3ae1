package org.taugrid.plugins.standard.internal.krylov;

import org.taugrid.spi.Accelerator;

/** Loops over the vectors of an iteration, in blocks of a fixed size so that no sum depends on the threads. */
final class BlockedVectors {
    private static final int SIZE = 2048;

    private final Accelerator.Iteration iteration;
    private final int count;
    private final double[][] parts;

    /** Work on the entries from one index up to another, which may write some sums over them. */
    @FunctionalInterface
    interface Loop {
        void run(int from, int to, double[] sums);
    }

    BlockedVectors(Accelerator.Iteration iteration, int sums) {
        this.iteration = iteration;
        count = (iteration.size() + SIZE - 1) / SIZE;
        parts = new double[count][sums];
    }

    /** Runs a loop on every block, and returns the totals of its sums. */
    double[] run(Loop loop) {
        int size = iteration.size();
        iteration.inParallel(count, block -> loop.run(block * SIZE, Math.min(size, (block + 1) * SIZE), parts[block]));
        double[] totals = new double[parts[0].length];
        for (double[] part : parts) {
            for (int n = 0; n < totals.length; n++) {
                totals[n] += part[n];
            }
        }
        return totals;
    }

    static double dot(double[] one, double[] other, int from, int to) {
        double even = 0;
        double odd = 0;
        int n = from;
        for (; n + 1 < to; n += 2) {
            even += one[n] * other[n];
            odd += one[n + 1] * other[n + 1];
        }
        return even + odd + (n < to ? one[n] * other[n] : 0);
    }
}

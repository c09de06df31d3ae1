package org.taugrid.benchmarks.internal;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Prints the bytes a second of a += s b on arrays far beyond the caches: two reads and a write, as in a sweep. */
public final class Bandwidth {
    private static final int LENGTH = 1 << 24;

    private Bandwidth() {}

    public static void main(String[] all) {
        double[][] arrays = new double[2 * Programs.CORES][LENGTH];
        for (double[] array : arrays) {
            Arrays.fill(array, 1);
        }
        long least = Long.MAX_VALUE;
        for (int pass = 0; pass < 20; pass++) {
            long start = System.nanoTime();
            IntStream.range(0, Programs.CORES).parallel().forEach(core -> add(arrays[2 * core], arrays[2 * core + 1]));
            least = Math.min(least, System.nanoTime() - start);
        }
        System.out.println("{\"bandwidth\": " + 24e9 * LENGTH * Programs.CORES / (double) least + "}");
    }

    private static void add(double[] a, double[] b) {
        for (int i = 0; i < a.length; i++) {
            a[i] += 0.5 * b[i];
        }
    }
}

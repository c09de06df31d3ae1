package org.taugrid.spi;

import java.util.function.IntConsumer;

/** A Krylov method around the cycle. */
public interface Accelerator extends Plugin {
    /** Starts on an iteration; each run of what it returns makes one accelerated cycle. */
    Runnable accelerate(Iteration iteration);

    /** The whole grid tree, seen as a vector that cycles improve. */
    interface Iteration {
        /** Returns the length of the vectors. */
        int size();

        /** Makes one multigrid cycle from the current approximation. */
        void cycle();

        /** Copies the current approximation out. */
        void read(double[] into);

        /** Replaces the current approximation. */
        void write(double[] from);

        /** Writes the current residual, scaled so that its 2-norm is the one that the solve is judged by. */
        void residual(double[] into);

        /** Returns whether the equations change with the approximation, so that what old cycles showed goes stale. */
        default boolean isNonlinear() {
            return false;
        }

        /** Runs independent tasks, numbered from 0, on the run's threads. */
        default void inParallel(int count, IntConsumer task) {
            for (int index = 0; index < count; index++) {
                task.accept(index);
            }
        }
    }
}

package org.taugrid.spi;

/** A relaxation scheme. */
public interface Smoother extends Plugin {
    /** Sets the scheme up on one grid. */
    Relaxation prepare(Level level);

    /** The scheme on one grid. */
    @FunctionalInterface
    interface Relaxation {
        /** Makes one sweep. */
        void sweep();

        /** Takes in the weights: called before the first sweep, and again when a nonlinear problem changes them. */
        default void update() {}
    }
}

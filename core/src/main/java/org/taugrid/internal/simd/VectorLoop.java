package org.taugrid.internal.simd;

import java.util.EnumSet;
import java.util.Set;

/**
 * The vector loops. Until the JIT has compiled one it is a hundred times slower than its scalar form, so each is used only
 * once a {@link KernelWarmup} has seen it run fast. Like the compiled code, that holds for the whole process; it changes no result.
 */
@SuppressWarnings("ImmutableEnumChecker")
public enum VectorLoop {
    RELAX_5,
    COMBINE_5,
    RELAX_7,
    COMBINE_7,
    RELAX_STAR,
    COMBINE_STAR,
    RELAX,
    COMBINE,
    BLEND,
    DOUBLE_LINEAR,
    HALVE,
    DOUBLE_CUBIC,
    SQUARES;

    /** Shorter rows are not worth the call. */
    private static final int SHORTEST = 16;

    volatile VectorKernels ready = VectorKernels.NONE;

    /** Returns what to give a row of so many points to first. */
    public VectorKernels lanes(int count) {
        return count < SHORTEST ? VectorKernels.NONE : ready;
    }

    /** Returns the loops of a cycle. */
    public static Set<VectorLoop> of(int dimension, boolean varies) {
        Set<VectorLoop> loops = EnumSet.range(BLEND, SQUARES);
        loops.addAll(
                varies
                        ? EnumSet.range(RELAX_STAR, COMBINE)
                        : dimension == 2 ? Set.of(RELAX_5, COMBINE_5) : Set.of(RELAX_7, COMBINE_7));
        return loops;
    }
}

package org.taugrid.internal.simd;

import java.util.EnumSet;
import java.util.Set;

/**
 * The vector loops. Until the JIT has compiled one it is a hundred times slower than its scalar form, so each is used only
 * once a {@link KernelWarmup} has seen it run fast. Like the compiled code, that holds for the whole process; it changes no result.
 */
@SuppressWarnings("ImmutableEnumChecker")
public enum VectorLoop {
    STAR_5,
    STAR_7,
    STAR,
    BOX,
    ADD_2,
    ADD_4,
    SPLIT,
    MERGE,
    SQUARES,
    HALVE,
    DOUBLE_LINEAR,
    DOUBLE_CUBIC;

    /** Shorter rows are not worth the call. */
    private static final int SHORTEST = 16;

    volatile VectorKernels ready = VectorKernels.NONE;

    /** Returns what to give a row of so many points to first. */
    public VectorKernels lanes(int count) {
        return count < SHORTEST ? VectorKernels.NONE : ready;
    }

    /** Returns the loops that any cycle needs, and with {@code all} those for patches and sturdy parts too. */
    public static Set<VectorLoop> of(int dimension, boolean varies, boolean all) {
        Set<VectorLoop> loops = EnumSet.range(ADD_2, all ? DOUBLE_CUBIC : SQUARES);
        loops.add(dimension == 2 ? STAR_5 : STAR_7);
        if (varies) {
            loops.add(STAR);
        }
        if (all && varies) {
            loops.add(BOX);
        }
        return loops;
    }
}

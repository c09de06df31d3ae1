package org.taugrid.internal.multigrid;

import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.taugrid.problem.InputException;
import org.taugrid.spi.Prolongation;
import org.taugrid.spi.Restriction;
import org.taugrid.spi.Smoother;

/**
 * What a hierarchy is built from.
 *
 * @param smoother none if the operators bring their own relaxation
 * @param galerkin whether coarse operators are R A P, rather than the problem discretized afresh wherever that is sound
 * @param symmetric whether the finest equations are linear, symmetric and definite
 * @param coarsest a grid with no more unknowns than this is solved directly
 * @param edgeOrder the points through which a patch's edge values are interpolated
 * @param refusals makes the exception that blames a key for a cause
 */
public record MultigridOptions(
        @Nullable Smoother smoother,
        Restriction restriction,
        Prolongation prolongation,
        boolean galerkin,
        Axes halved,
        boolean symmetric,
        int coarsest,
        int edgeOrder,
        BiFunction<String, String, InputException> refusals) {
    /** The axes that coarsening halves (Guide §4.2.1). */
    public enum Axes {
        ALL,
        /** Those that are strongly coupled. */
        STRONG,
        /** Those of a strong plane, for a smoother that copes with any one strong axis. */
        STRONG_PLANES
    }

    public boolean isSemi() {
        return halved != Axes.ALL;
    }

    public MultigridOptions withCoarsest(int unknowns) {
        return new MultigridOptions(
                smoother, restriction, prolongation, galerkin, halved, symmetric, unknowns, edgeOrder, refusals);
    }
}

package org.taugrid.internal.multigrid;

import java.util.function.BiFunction;
import org.taugrid.problem.InputException;
import org.taugrid.spi.Prolongation;
import org.taugrid.spi.Restriction;
import org.taugrid.spi.Smoother;

/**
 * What a hierarchy is built from.
 *
 * @param galerkin whether coarse operators are R A P, rather than the problem discretized afresh wherever that is sound
 * @param semi whether only the strongly coupled axes are coarsened (Guide §4.2.1)
 * @param solvesLines whether the smoother copes with any one strong axis, so that only strong planes need that
 * @param symmetric whether the finest equations are linear, symmetric and definite
 * @param coarsest a grid with no more unknowns than this is solved directly
 * @param edgeOrder the points through which a patch's edge values are interpolated
 * @param refusals makes the exception that blames a key for a cause
 */
public record MultigridOptions(
        Smoother smoother,
        Restriction restriction,
        Prolongation prolongation,
        boolean galerkin,
        boolean semi,
        boolean solvesLines,
        boolean symmetric,
        int coarsest,
        int edgeOrder,
        BiFunction<String, String, InputException> refusals) {}

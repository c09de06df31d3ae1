package org.taugrid.spi;

/**
 * Says what the discrete equation is at one interior point, by its {@link Weights} or by its {@link Residual}.
 * Boundaries, patches, levels and threads are the engine's business. A system of equations is an {@link EquationSystem}.
 */
public sealed interface Discretization extends Plugin
        permits Discretization.Weights, Discretization.Residual, EquationSystem {
    /** Returns the order of accuracy on smooth solutions. */
    int order();

    /**
     * A discretization by stencil weights. If a coefficient depends on u, the site gives its value at the current
     * approximation. If it reads nothing that varies in space, one answer may serve a whole grid.
     */
    non-sealed interface Weights extends Discretization {
        /** Adds the weights of −div(A grad u) + b·grad u + c u, not multiplied through by any power of h. */
        void stencil(Site site, Stencil stencil);

        /**
         * Adds the same weights for a row of points at once, which sets varying coefficients up several times faster, and returns
         * true; or returns false to be asked point by point. {@link #stencil} still serves boundaries and short rows, and gives any
         * weights on the source.
         */
        default boolean stencils(SiteRow sites, StencilRow stencils) {
            return false;
        }
    }

    /** A discretization, linear or not, by its residual. The engine differentiates it numerically. */
    non-sealed interface Residual extends Discretization {
        /** Returns f − L(u) at the site. */
        double residual(Site site, Neighbourhood u);
    }
}

package org.taugrid.spi;

/** What a problem asks of a plugin. A discretization is chosen before there are stencils to judge sturdiness from. */
public interface Demand {
    /** Returns 2 or 3. */
    int dimension();

    /** Returns whether A is one constant multiple of the identity and b and c are zero. */
    boolean isPoisson();

    /**
     * Returns whether the cheapest parts will not do: the stencils show jumps, strong convection or anisotropy that
     * coarsening does not cure, or convergence has been slow.
     */
    boolean isHard();

    /** Returns whether the discrete problem is linear, symmetric and, as far as can be seen, definite. */
    boolean isSymmetric();

    /**
     * Returns whether convection dominates, so that the problem's discretization is unstable. What is wanted is then a
     * second one to relax with, or a part of a cycle that transfers the residuals of the first.
     */
    boolean needsStability();
}

package org.taugrid.plugins.standard.internal.transfer;

import org.taugrid.spi.Coarsening;
import org.taugrid.spi.Demand;
import org.taugrid.spi.Plugin;
import org.taugrid.spi.Prolongation;
import org.taugrid.spi.Restriction;
import org.taugrid.spi.Transfer;

/**
 * Transfers by {@link OperatorWeights}. For a symmetric matrix the two are adjoint.
 *
 * <p>Under convection the restriction follows the transpose, which sends residuals downstream, and the prolongation the
 * symmetric part. Were they adjoint, each Galerkin operator would have twice the cross-stream viscosity of the one
 * before, and an error that is constant along closed streamlines would be only half corrected. Keeping the viscosity
 * makes ever coarser operators less stable, so where that shows the prolongation turns toward the adjoint.
 */
public abstract class OperatorTransfer implements Plugin {
    private OperatorTransfer() {}

    @Override
    public String name() {
        return "operator";
    }

    @Override
    public int bid(Demand demand) {
        return demand.isHard() ? 20 : 0;
    }

    /** The prolongation. */
    public static final class Up extends OperatorTransfer implements Prolongation {
        @Override
        public String help() {
            return "interpolation that satisfies the equations: the flux is continuous across jumps";
        }

        @Override
        public Transfer prolongation(Coarsening coarsening) {
            return new OperatorWeights(
                    coarsening, coarsening.isSymmetric() ? Stencils.View.OWN : Stencils.View.SYMMETRIC);
        }
    }

    /** The restriction. */
    public static final class Down extends OperatorTransfer implements Restriction {
        @Override
        public String help() {
            return "the adjoint of the interpolation that satisfies the transposed equations";
        }

        @Override
        public Transfer restriction(Coarsening coarsening) {
            return coarsening
                    .prolongation()
                    .filter(up -> coarsening.isSymmetric() && up instanceof OperatorWeights)
                    .orElseGet(() -> new OperatorWeights(
                            coarsening, coarsening.isSymmetric() ? Stencils.View.OWN : Stencils.View.TRANSPOSED));
        }
    }
}

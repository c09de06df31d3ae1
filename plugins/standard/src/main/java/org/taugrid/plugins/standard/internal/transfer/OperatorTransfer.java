package org.taugrid.plugins.standard.internal.transfer;

import org.taugrid.spi.Coarsening;
import org.taugrid.spi.Demand;
import org.taugrid.spi.Plugin;
import org.taugrid.spi.Prolongation;
import org.taugrid.spi.Restriction;
import org.taugrid.spi.Transfer;

/** Interpolation by {@link OperatorWeights}, and its adjoint. */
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
            return "interpolation that satisfies the equations: continuous flux across jumps, and from upstream";
        }

        @Override
        public Transfer prolongation(Coarsening coarsening) {
            return new OperatorWeights(coarsening, false);
        }
    }

    /**
     * The restriction, which takes its weights from the symmetric part of the matrix. If it leaned upstream as the
     * prolongation does, each Galerkin operator would have twice the cross-stream viscosity of the one before, and
     * errors that are constant along closed streamlines would be only half corrected.
     */
    public static final class Down extends OperatorTransfer implements Restriction {
        @Override
        public String help() {
            return "the adjoint of operator-dependent interpolation, made from the symmetric part of the equations";
        }

        @Override
        public Transfer restriction(Coarsening coarsening) {
            return coarsening
                    .prolongation()
                    .filter(up -> coarsening.isSymmetric() && up instanceof OperatorWeights)
                    .orElseGet(() -> new OperatorWeights(coarsening, !coarsening.isSymmetric()));
        }
    }
}

package org.taugrid.internal.multigrid;

import java.util.Objects;
import org.taugrid.internal.mesh.Run;
import org.taugrid.internal.operator.stencil.Kernels;
import org.taugrid.spi.Smoother;

/** The parts of a cycle on one level, to be run one at a time by an analysis. */
public record TwoGridProbe(MgLevel tier) {
    /** Gives a level that is in no hierarchy a smoother. */
    public void use(Smoother smoother) {
        tier.useSmoother(smoother);
    }

    public void relax(int sweeps) {
        tier.relax(sweeps);
    }

    /** Makes a coarse-grid correction in which the next coarser level is solved directly. */
    public void correctExactly() {
        CoarseGridCorrection down = Objects.requireNonNull(tier.down);
        down.descend();
        down.coarse.solveLinearized();
        down.ascend();
    }

    /** Linearizes a nonlinear problem about the current approximation. */
    public void linearize() {
        if (tier.isNonlinear()) {
            tier.relinearize();
        }
    }

    /** Changes the right-hand side so that the current approximation is the exact discrete solution. */
    public void makeExact() {
        linearize();
        double[] u = tier.solution();
        for (StencilEquations equations : tier.equations) {
            for (int id = 0; id < tier.grid.runCount(); id++) {
                Run run = tier.grid.run(id);
                for (int n = 0; n < run.length; n++) {
                    equations.f[run.start + n] = Kernels.product(run, equations.operator.weights(run), n, u);
                }
            }
        }
    }
}

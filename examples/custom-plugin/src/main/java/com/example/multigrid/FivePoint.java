package com.example.multigrid;

import java.util.Optional;
import org.taugrid.spi.Demand;
import org.taugrid.spi.Discretization;
import org.taugrid.spi.Site;
import org.taugrid.spi.Stencil;

/** The plainest scheme for −k Δu = f. It runs on the same kernels as the bundled one, and gives the same bits. */
public final class FivePoint implements Discretization.Weights {
    @Override
    public String name() {
        return "five-point";
    }

    @Override
    public String help() {
        return "second differences for Poisson's equation";
    }

    @Override
    public int order() {
        return 2;
    }

    @Override
    public Optional<String> objection(Demand demand) {
        return demand.isPoisson() ? Optional.empty() : Optional.of("it is for Poisson's equation only");
    }

    @Override
    public void stencil(Site site, Stencil stencil) {
        for (int axis = 0; axis < site.dimension(); axis++) {
            double weight = site.diffusion(axis, axis) / (site.spacing(axis) * site.spacing(axis));
            stencil.addAlong(axis, -1, -weight);
            stencil.addAlong(axis, 0, 2 * weight);
            stencil.addAlong(axis, 1, -weight);
        }
    }
}

package org.taugrid.plugins.standard.internal.discretization;

import java.util.List;
import org.taugrid.settings.Arguments;
import org.taugrid.settings.Parameter;
import org.taugrid.spi.Demand;
import org.taugrid.spi.Discretization;
import org.taugrid.spi.Site;
import org.taugrid.spi.Stencil;

/**
 * Central differences with the diffusion along each axis j raised to at least β hⱼ² maxₖ |bₖ|/hₖ, which on square cells
 * is β h max |bₖ| (Brandt 1981, equations 3.4 and 3.7). From β = ½ up, no neighbour has a weight of the wrong sign.
 */
public final class ArtificialViscosity implements Discretization.Weights {
    private static final Parameter<Double> BETA = Parameter.number(
                    "beta", "the least diffusion, in units of mesh size times speed")
            .atLeast(0)
            .orElse(0.5);

    private double beta = 0.5;

    @Override
    public String name() {
        return "artificial-viscosity";
    }

    @Override
    public String help() {
        return "central differences with enough diffusion added to be stable; first order";
    }

    @Override
    public List<Parameter<?>> parameters() {
        return List.of(BETA);
    }

    @Override
    public void configure(Arguments arguments) {
        beta = arguments.get(BETA);
    }

    @Override
    public int order() {
        return 1;
    }

    @Override
    public int bid(Demand demand) {
        return demand.needsStability() ? 10 : 0;
    }

    @Override
    public void stencil(Site site, Stencil stencil) {
        Terms.diffusion(site, stencil);
        Terms.mixedByCorners(site, stencil);
        Terms.centralConvection(site, stencil);
        Terms.reaction(site, stencil);
        double rate = 0;
        double speed = 0;
        for (int axis = 0; axis < site.dimension(); axis++) {
            rate = Math.max(rate, Math.abs(site.velocity(axis)) / site.spacing(axis));
            speed = Math.max(speed, Math.abs(site.velocity(axis)));
        }
        for (int axis = 0; axis < site.dimension(); axis++) {
            // Along thin cells the paper's amount would swamp the equation, and upwinding's is enough.
            double least = beta * Math.min(rate * site.spacing(axis), speed) * site.spacing(axis);
            Terms.viscosity(site, stencil, axis, Math.max(0, least - site.diffusion(axis, axis)));
        }
    }
}

package org.taugrid.plugins.standard.internal.discretization;

import org.taugrid.spi.Discretization;
import org.taugrid.spi.Site;
import org.taugrid.spi.SiteRow;
import org.taugrid.spi.Stencil;
import org.taugrid.spi.StencilRow;

/** Convection by one-sided differences from where the flow comes: stable on any grid, and of first order. */
public final class Upwind implements Discretization.Weights {
    @Override
    public String name() {
        return "upwind";
    }

    @Override
    public String help() {
        return "first-order upwind convection with central diffusion";
    }

    @Override
    public int order() {
        return 1;
    }

    @Override
    public void stencil(Site site, Stencil stencil) {
        Terms.diffusion(site, stencil);
        Terms.mixedByCorners(site, stencil);
        for (int axis = 0; axis < site.dimension(); axis++) {
            double rate = Math.abs(site.velocity(axis)) / site.spacing(axis);
            stencil.addAlong(axis, site.velocity(axis) > 0 ? -1 : 1, -rate);
            stencil.add(0, 0, 0, rate);
        }
        Terms.reaction(site, stencil);
    }

    @Override
    public boolean stencils(SiteRow sites, StencilRow stencils) {
        RowTerms.diffusion(sites, stencils);
        RowTerms.mixedByCorners(sites, stencils);
        double[] centre = stencils.weights(0, 0, 0);
        for (int axis = 0; axis < sites.dimension(); axis++) {
            double[] velocity = sites.velocities(axis);
            double[] before = stencils.along(axis, -1);
            double[] after = stencils.along(axis, 1);
            for (int n = 0; n < sites.count(); n++) {
                double rate = Math.abs(velocity[n]) / sites.spacing(axis);
                double[] upstream = velocity[n] > 0 ? before : after;
                upstream[n] -= rate;
                centre[n] += rate;
            }
        }
        RowTerms.reaction(sites, stencils);
        return true;
    }
}

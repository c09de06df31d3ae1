package org.taugrid.cluster;

import org.taugrid.spi.Discretization;
import org.taugrid.spi.Site;
import org.taugrid.spi.Stencil;

/** The five-point Laplacian, as a plugin that reaches Spark only in a jar of its own. */
public final class Outsider implements Discretization.Weights {
    @Override
    public String name() {
        return "outsider";
    }

    @Override
    public String help() {
        return "the five-point Laplacian";
    }

    @Override
    public int order() {
        return 2;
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

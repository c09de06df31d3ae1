package org.taugrid.plugins.standard.internal.discretization;

import java.util.List;
import java.util.stream.IntStream;
import org.taugrid.settings.Arguments;
import org.taugrid.settings.Parameter;
import org.taugrid.spi.Demand;
import org.taugrid.spi.Discretization;
import org.taugrid.spi.Site;
import org.taugrid.spi.SiteRow;
import org.taugrid.spi.Stencil;
import org.taugrid.spi.StencilRow;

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
            Terms.viscosity(site, stencil, axis, added(rate, speed, site.spacing(axis), site.diffusion(axis, axis)));
        }
    }

    @Override
    public boolean stencils(SiteRow sites, StencilRow stencils) {
        RowTerms.diffusion(sites, stencils);
        RowTerms.mixedByCorners(sites, stencils);
        RowTerms.centralConvection(sites, stencils);
        RowTerms.reaction(sites, stencils);
        int dimension = sites.dimension();
        double[][] velocities =
                IntStream.range(0, dimension).mapToObj(sites::velocities).toArray(double[][]::new);
        double[] spacings =
                IntStream.range(0, dimension).mapToDouble(sites::spacing).toArray();
        double[] centre = stencils.weights(0, 0, 0);
        for (int a = 0; a < dimension; a++) {
            int axis = a;
            double[][] cells = IntStream.range(0, 1 << dimension)
                    .mapToObj(cell -> sites.diffusions(axis, axis, cell))
                    .toArray(double[][]::new);
            double[] before = stencils.along(axis, -1);
            double[] after = stencils.along(axis, 1);
            double h = spacings[axis];
            for (int n = 0; n < sites.count(); n++) {
                double rate = 0;
                double speed = 0;
                for (int b = 0; b < dimension; b++) {
                    rate = Math.max(rate, Math.abs(velocities[b][n]) / spacings[b]);
                    speed = Math.max(speed, Math.abs(velocities[b][n]));
                }
                double sum = 0;
                for (int cell = 0; cell < cells.length; cell++) {
                    sum += cells[cell][n + (cell & 1)];
                }
                double weight = added(rate, speed, h, sum / cells.length) / (h * h);
                before[n] -= weight;
                after[n] -= weight;
                centre[n] += 2 * weight;
            }
        }
        return true;
    }

    /** Along thin cells the paper's amount would swamp the equation, and upwinding's is enough. */
    private double added(double rate, double speed, double h, double diffusion) {
        return Math.max(0, beta * Math.min(rate * h, speed) * h - diffusion);
    }
}

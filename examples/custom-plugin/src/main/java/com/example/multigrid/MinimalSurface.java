package com.example.multigrid;

import java.util.Optional;
import org.taugrid.spi.Demand;
import org.taugrid.spi.Discretization;
import org.taugrid.spi.Neighbourhood;
import org.taugrid.spi.Site;

/** A soap film under the pressure f: −div(k grad u / √(1 + |grad u|²)) = f, which no case file can state. */
public final class MinimalSurface implements Discretization.Residual {
    @Override
    public String name() {
        return "minimal-surface";
    }

    @Override
    public String help() {
        return "the equation of a soap film, in place of Poisson's";
    }

    @Override
    public int order() {
        return 2;
    }

    @Override
    public Optional<String> objection(Demand demand) {
        return demand.isPoisson() && demand.dimension() == 2
                ? Optional.empty()
                : Optional.of("it takes the place of Poisson's equation in 2D, and has no other terms");
    }

    @Override
    public double residual(Site site, Neighbourhood u) {
        double outflow = 0;
        for (int side = -1; side <= 1; side += 2) {
            outflow += flux(site, u, side, 0) / site.spacing(0) + flux(site, u, 0, side) / site.spacing(1);
        }
        return site.source() + site.diffusion(0, 0) * outflow;
    }

    /** Returns the outward part of grad u / √(1 + |grad u|²), halfway to the neighbour at (dx, dy). */
    private static double flux(Site site, Neighbourhood u, int dx, int dy) {
        int axis = dx != 0 ? 0 : 1;
        double normal = (u.at(dx, dy, 0) - u.at(0, 0, 0)) / site.spacing(axis);
        double across = u.at(dy, dx, 0) - u.at(-dy, -dx, 0) + u.at(dx + dy, dy + dx, 0) - u.at(dx - dy, dy - dx, 0);
        double tangential = across / (4 * site.spacing(1 - axis));
        return normal / Math.sqrt(1 + normal * normal + tangential * tangential);
    }
}
